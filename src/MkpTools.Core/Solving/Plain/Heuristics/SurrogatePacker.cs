using MkpTools.Bounds;
using MkpTools.Model;
using MkpTools.Preprocessing;
using MkpTools.SingleKnapsack;

namespace MkpTools.Solving.Plain.Heuristics;

/// <summary>Solves the surrogate and tries to pack its items, which settles most problems with many items per knapsack.</summary>
internal static class SurrogatePacker
{
    /// <summary>Returns the surrogate's solution.</summary>
    public static KnapsackResult Run(Problem problem, Incumbent incumbent, SearchSettings settings, CancellationToken cancellation)
    {
        Tuning tuning = settings.Tuning;
        KnapsackResult surrogate = SurrogateBound.Solve(problem, Budget(problem, settings), cancellation);
        incumbent.OfferBound(surrogate.UpperBound, Stages.SurrogatePacking);
        var random = new Random(settings.Seed);
        for (int attempt = 0; attempt < tuning.FillAttempts && incumbent.Profit < surrogate.Profit && (attempt == 0 || problem.ItemCount < tuning.RefillItems); attempt++)
        {
            incumbent.OfferPacking(Pack(problem, surrogate.Chosen, random, cancellation), Stages.SurrogatePacking);
        }

        return surrogate;
    }

    public static long Budget(Problem problem, SearchSettings settings) => Math.Min(
        settings.WorkLimit / settings.Tuning.WorkPerBudget,
        problem.KnapsackCount <= SurrogateTuning.MostKnapsacks ? settings.Tuning.Surrogate.FirstBudget : settings.Tuning.SurrogateBudget);

    /// <summary>Other items may still fit in the room that the fill leaves.</summary>
    public static int[] Pack(Problem problem, bool[] isChosen, Random random, CancellationToken cancellation)
    {
        if (problem.KnapsackCount == 1)
        {
            return Array.ConvertAll(isChosen, isPacked => isPacked ? 0 : Problem.Unpacked);
        }

        (int[] knapsackOf, long[] room) = SubsetSumFill.Pack(problem, isChosen, random, cancellation);
        int[] rest = [.. Enumerable.Range(0, problem.ItemCount).Where(item => knapsackOf[item] == Problem.Unpacked)];
        int[] restKnapsackOf = GreedyPacker.Pack(Subproblem.Of(problem, rest, []).WithCapacities(room), cancellation);
        for (int index = 0; index < rest.Length; index++)
        {
            knapsackOf[rest[index]] = restKnapsackOf[index];
        }

        return knapsackOf;
    }
}
