using MkpTools.Patterns;

namespace MkpTools.Solving.Plain.Beam;

/// <summary>The patterns that a state's knapsacks are most likely to draw: where tables are large, a far quicker space to search for an answer.</summary>
internal static class LikelyPatterns
{
    private const int LeastLikelyBits = 40;

    /// <summary>Lowers the threshold until there are about <paramref name="count"/> patterns.</summary>
    public static PatternList Find(Question question, IPatternSpace space, PartialPacking state, int count, CancellationToken cancellation)
    {
        GroupedProblem problem = question.Problem;
        var exact = new ExactPrices(question, space);
        List<int[]> found = [];
        for (int bits = exact.Apply(state) < 0 ? LeastLikelyBits : 6; bits < LeastLikelyBits && 2 * found.Count < count; bits += 2)
        {
            found.Clear();
            for (int bin = 0; bin < problem.BinCount; bin++)
            {
                cancellation.ThrowIfCancellationRequested();
                long lightest = bin == 0 ? 0 : problem.Capacities[bin - 1] + 1;
                long threshold = space.Best(bin) - (long)(bits * exact.PerBit);
                int most = found.Count + (4 * count / problem.BinCount);
                space.Visit(null, bin, threshold, (pattern, _) =>
                {
                    if (problem.WeightOf(pattern) >= lightest)
                    {
                        found.Add(pattern.ToArray());
                    }

                    return found.Count < most ? threshold : long.MaxValue;
                });
            }
        }

        return PatternList.Of(problem, found, long.MaxValue);
    }
}
