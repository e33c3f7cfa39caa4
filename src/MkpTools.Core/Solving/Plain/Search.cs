using MkpTools.Bounds;
using MkpTools.Model;
using MkpTools.Preprocessing;
using MkpTools.SingleKnapsack;
using MkpTools.Solving.Plain.Heuristics;
using MkpTools.Utilities;

namespace MkpTools.Solving.Plain;

/// <summary>Runs the stages in order, from the cheapest to the strongest, until the incumbent is good enough.</summary>
internal static class Search
{
    /// <param name="problem">Any problem.</param>
    /// <param name="incumbent">Receives the results.</param>
    /// <param name="settings">What may be used.</param>
    /// <param name="firstCancellation">Ends the work on the first packing and bound.</param>
    /// <param name="cancellation">Ends all the rest.</param>
    public static long Run(
        Problem problem, Incumbent incumbent, SearchSettings settings, CancellationToken firstCancellation, CancellationToken cancellation)
    {
        ReducedProblem reduced = settings.Has(Stages.Reduction) ? Reduction.Apply(problem, firstCancellation) : Unreduced(problem);
        incumbent.OfferPacking(reduced.Expand([]), Stages.Reduction);
        if (reduced.Rest.ItemCount == 0 || reduced.Rest.KnapsackCount == 0)
        {
            incumbent.OfferBound(reduced.FixedProfit, Stages.Reduction);
            return 0;
        }

        // With their common divisor gone, every bound rounds down to a profit that can occur.
        long unit = ExactMath.Gcd(reduced.Rest.Profits);
        var rest = new Problem(reduced.Rest.Weights, Array.ConvertAll(reduced.Rest.Profits, profit => profit / unit), reduced.Rest.Capacities);
        var restIncumbent = new Incumbent(rest) { Whole = incumbent };
        restIncumbent.Improved += (before, now) =>
        {
            if (now.Profit > before.Profit)
            {
                incumbent.OfferPacking(reduced.Expand(now.KnapsackOf), now.Stage);
            }

            incumbent.OfferBound(reduced.FixedProfit + (now.Bound * unit), now.Stage);
        };

        if (settings.Has(Stages.FastBounds))
        {
            restIncumbent.OfferBound(LinearBound.Value(rest).Floor, Stages.FastBounds);
        }

        if (settings.Has(Stages.Greedy))
        {
            restIncumbent.OfferPacking(GreedyPacker.Pack(rest, firstCancellation), Stages.Greedy);
        }

        return Improve(rest, restIncumbent, settings, cancellation);
    }

    /// <summary>The stages after the first packing. Weights and profits must be positive, with an item and a knapsack at least. Returns the strands' work.</summary>
    public static long Improve(Problem problem, Incumbent incumbent, SearchSettings settings, CancellationToken cancellation)
    {
        KnapsackResult? surrogate = null;
        if (!incumbent.IsGoodEnough && settings.Has(Stages.SurrogatePacking))
        {
            surrogate = SurrogatePacker.Run(problem, incumbent, settings, cancellation);
        }

        if (!incumbent.IsGoodEnough && settings.Has(Stages.FastBounds))
        {
            incumbent.OfferBound(BestBound.UpperBound(problem, cancellation), Stages.FastBounds);
        }

        return incumbent.IsGoodEnough ? 0 : Portfolio.Run(problem, incumbent, settings, surrogate, PartSolverFor(settings.Tuning, cancellation), cancellation);
    }

    private static PartSolver PartSolverFor(Tuning tuning, CancellationToken cancellation) => (part, start, workLimit, seed) =>
    {
        var incumbent = new Incumbent(part);
        incumbent.OfferPacking(start, Stages.LocalSearch);
        var settings = new SearchSettings(Stages.SurrogatePacking | Stages.TargetSearch, 1, seed) { WorkLimit = workLimit, Tuning = tuning };
        long work = Improve(CapacityTightening.Tighten(part, cancellation), incumbent, settings, cancellation);
        return (incumbent.Standing.KnapsackOf, work + (WorkCost.KnapsacksPerPart * WorkCost.Knapsack(part.ItemCount, part.Capacities.Max())));
    };

    /// <summary>Settles only the items without weight or profit, which the later stages cannot take.</summary>
    private static ReducedProblem Unreduced(Problem problem)
    {
        int[] knapsackOf = [.. problem.Weights.Select(weight => weight == 0 && problem.KnapsackCount > 0 ? 0 : Problem.Unpacked)];
        int[] items = [.. Enumerable.Range(0, problem.ItemCount).Where(item => problem.Weights[item] > 0 && problem.Profits[item] > 0)];
        int[] knapsacks = [.. Enumerable.Range(0, problem.KnapsackCount)];
        long fixedProfit = problem.Profits.Where((_, item) => knapsackOf[item] != Problem.Unpacked).Sum();
        return new ReducedProblem(Subproblem.Of(problem, items, knapsacks), fixedProfit, knapsackOf, items, knapsacks);
    }
}
