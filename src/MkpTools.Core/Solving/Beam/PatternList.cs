using MkpTools.Bounds.Lagrangian;

namespace MkpTools.Solving.Beam;

/// <summary>
/// The patterns that can be part of an answer, lightest first. What each knapsack's pattern falls short of the best for
/// its bin comes off the bound of <see cref="Multipliers"/>, so none falls shorter than that bound exceeds the target.
/// </summary>
internal sealed record PatternList(int[][] Patterns, long[] Weights, bool IsComplete)
{
    private const int StepsPerPattern = 300;

    /// <summary>Null if there are more than the limit; with <paramref name="mayBePartial"/>, only if even the very best are more.</summary>
    public static PatternList? Find(Question question, Pricer pricer, int limit, bool mayBePartial, CancellationToken cancellation)
    {
        Multipliers multipliers = pricer.Evaluate(question.Domain, [.. question.Prices.Select(price => (double)price)], cancellation);
        long gap = multipliers.Bound - question.Problem.ScoreOf(question.Target);
        long steps = (long)limit * (mayBePartial ? StepsPerPattern : 10);
        for (int attempt = 0; attempt < (mayBePartial ? 5 : 1); attempt++)
        {
            if (Within(question, pricer.Walk, multipliers, gap >> (2 * attempt), limit, steps, cancellation) is { } found)
            {
                int[][] patterns = [.. found.OrderBy(pattern => question.Problem.WeightOf(pattern))];
                return new PatternList(patterns, [.. patterns.Select(pattern => question.Problem.WeightOf(pattern))], attempt == 0);
            }
        }

        return null;
    }

    private static List<int[]>? Within(
        Question question, PatternWalk walk, Multipliers multipliers, long gap, int limit, long steps, CancellationToken cancellation)
    {
        GroupedProblem problem = question.Problem;
        List<int[]> found = [];
        long lastStep = walk.Steps + steps;
        for (int bin = problem.BinCount - 1; bin >= 0; bin--)
        {
            cancellation.ThrowIfCancellationRequested();

            // A lighter pattern is listed with the smaller bin that it fits, where it falls short by less.
            long lightest = Math.Max(bin == 0 ? 0 : problem.Capacities[bin - 1] + 1, problem.Capacities[bin] - question.MaxWaste);
            bool finished = walk.Run(problem.Capacities[bin], multipliers.BinValues[bin] - gap, lastStep - walk.Steps, (pattern, _) =>
            {
                if (problem.WeightOf(pattern) >= lightest)
                {
                    found.Add(pattern.ToArray());
                }

                return found.Count <= limit;
            });
            if (!finished)
            {
                return null;
            }
        }

        return found;
    }
}
