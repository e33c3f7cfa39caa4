using MkpTools.Model;
using MkpTools.Preprocessing;

namespace MkpTools.Bounds;

/// <summary>The least of the quick bounds, taken after the reduction.</summary>
internal static class BestBound
{
    public static long UpperBound(Problem problem, CancellationToken cancellation)
    {
        ReducedProblem reduced = Reduction.Apply(problem, cancellation);
        long surrogate = SurrogateBound.Solve(reduced.Rest, 2_000_000, cancellation).UpperBound;
        return reduced.FixedProfit + Math.Min(surrogate, FitBound.Value(reduced.Rest, cancellation).Floor);
    }
}
