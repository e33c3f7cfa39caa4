using MkpTools.Bounds;
using MkpTools.Model;
using MkpTools.Preprocessing;
using MkpTools.SingleKnapsack;

namespace MkpTools.Solving.Plain.Heuristics;

/// <summary>Solves the surrogate and tries to pack its items, which settles most problems with many items per knapsack.</summary>
internal static class SurrogatePacker
{
    /// <summary>Returns the surrogate's items.</summary>
    public static bool[] Run(Problem problem, Incumbent incumbent, SearchSettings settings, CancellationToken cancellation)
    {
        Tuning tuning = settings.Tuning;
        long budget = Math.Min(settings.WorkLimit / tuning.WorkPerBudget, problem.KnapsackCount == 1 ? tuning.SingleKnapsackBudget : tuning.SurrogateBudget);
        KnapsackResult surrogate = SurrogateBound.Solve(problem, budget, cancellation);
        incumbent.OfferBound(surrogate.UpperBound, Stages.SurrogatePacking);
        if (problem.KnapsackCount == 1)
        {
            incumbent.OfferPacking(Array.ConvertAll(surrogate.Chosen, isChosen => isChosen ? 0 : Problem.Unpacked), Stages.SurrogatePacking);
            return surrogate.Chosen;
        }

        var random = new Random(settings.Seed);
        for (int attempt = 0; attempt < tuning.FillAttempts && incumbent.Profit < surrogate.Profit && (attempt == 0 || problem.ItemCount < tuning.RefillItems); attempt++)
        {
            incumbent.OfferPacking(Pack(problem, surrogate.Chosen, random, cancellation), Stages.SurrogatePacking);
        }

        return surrogate.Chosen;
    }

    /// <summary>Other items may still fit in the room that the fill leaves.</summary>
    private static int[] Pack(Problem problem, bool[] isChosen, Random random, CancellationToken cancellation)
    {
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
