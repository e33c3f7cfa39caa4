using MkpTools.Patterns;

namespace MkpTools.Solving.Plain.Beam;

/// <summary>Patterns, lightest first, among which are all that a packing can use if it earns at least <paramref name="CompleteFrom"/>.</summary>
internal sealed record PatternList(int[][] Patterns, long[] Weights, long CompleteFrom)
{
    /// <summary>The <see cref="CompleteFrom"/> of a list that makes no promise.</summary>
    public const long NeverComplete = long.MaxValue;

    public static PatternList Of(GroupedProblem problem, IEnumerable<int[]> patterns, long completeFrom)
    {
        int[][] sorted = [.. patterns.OrderBy(pattern => problem.WeightOf(pattern))];
        return new PatternList(sorted, Array.ConvertAll(sorted, pattern => problem.WeightOf(pattern)), completeFrom);
    }
}
