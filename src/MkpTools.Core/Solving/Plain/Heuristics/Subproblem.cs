using MkpTools.Model;
using MkpTools.Preprocessing;

namespace MkpTools.Solving.Plain.Heuristics;

/// <summary>Some of a problem's items and knapsacks, as a problem of their own.</summary>
internal static class Subproblem
{
    public static Problem Of(Problem problem, int[] items, int[] knapsacks) => new(
        Array.ConvertAll(items, item => problem.Weights[item]),
        Array.ConvertAll(items, item => problem.Profits[item]),
        Array.ConvertAll(knapsacks, knapsack => problem.Capacities[knapsack]));

    /// <summary>A rough figure in nanoseconds: subset sums take longer as the numbers grow.</summary>
    public static long WorkPerKnapsackSolve(Problem problem) =>
        1000L * problem.ItemCount * Math.Max(1, long.Log2(problem.Capacities.Max() + 1) - 9);

    /// <summary>Improves a packing of a small problem with the managed stages, within a limit on the work.</summary>
    public static (int[] KnapsackOf, long Work) Improve(Problem problem, int[] start, long workLimit, int seed, CancellationToken cancellation)
    {
        var incumbent = new Incumbent(problem);
        incumbent.OfferPacking(start, Stages.LocalSearch);
        var settings = new SearchSettings(Stages.SurrogatePacking | Stages.TargetSearch, 1, seed) { WorkLimit = workLimit };
        long work = Search.Improve(CapacityTightening.Tighten(problem, cancellation), incumbent, settings, cancellation);
        return (incumbent.Standing.KnapsackOf, work + (20 * WorkPerKnapsackSolve(problem)));
    }
}
