using MkpTools.Bounds;
using MkpTools.Model;
using MkpTools.Preprocessing;
using MkpTools.SingleKnapsack;
using MkpTools.Solving.Exact;
using MkpTools.Solving.Heuristics;

namespace MkpTools.Solving;

internal sealed record SearchSettings(Stages Stages, int Threads, int Seed)
{
    /// <summary>In about nanoseconds.</summary>
    public long WorkLimit { get; init; } = long.MaxValue;

    public Action<string>? Warn { get; init; }

    public bool Has(Stages stage) => (Stages & stage) != 0;
}

/// <summary>Runs the stages in order, from the cheapest to the strongest, until the incumbent is good enough.</summary>
internal static class Search
{
    // Easy instances end within this, on one thread and without the native engine.
    private const long PreludeWork = 30_000_000;
    private const int MostLocalSearches = 6;

    /// <param name="problem">Any problem.</param>
    /// <param name="incumbent">Receives the results.</param>
    /// <param name="settings">What may be used.</param>
    /// <param name="firstCancellation">Ends the work on the first packing and bound.</param>
    /// <param name="cancellation">Ends all the rest.</param>
    public static void Run(
        Problem problem, Incumbent incumbent, SearchSettings settings, CancellationToken firstCancellation, CancellationToken cancellation)
    {
        ReducedProblem reduced = settings.Has(Stages.Reduction) ? Reduction.Apply(problem, firstCancellation) : Unreduced(problem);
        incumbent.OfferPacking(reduced.Expand([]), Stages.Reduction);
        if (reduced.Rest.ItemCount == 0 || reduced.Rest.KnapsackCount == 0)
        {
            incumbent.OfferBound(reduced.FixedProfit, Stages.Reduction);
            return;
        }

        // With their common divisor gone, every bound rounds down to a profit that can occur.
        long unit = ExactMath.Gcd(reduced.Rest.Profits);
        var rest = new Problem(reduced.Rest.Weights, Array.ConvertAll(reduced.Rest.Profits, profit => profit / unit), reduced.Rest.Capacities);
        var restIncumbent = new Incumbent(rest);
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

        Improve(rest, restIncumbent, settings, cancellation);
    }

    /// <summary>The stages after the first packing. Weights and profits must be positive, with an item and a knapsack at least.</summary>
    public static void Improve(Problem problem, Incumbent incumbent, SearchSettings settings, CancellationToken cancellation)
    {
        bool[]? surrogateItems = null;
        if (!incumbent.IsGoodEnough && settings.Has(Stages.SurrogatePacking))
        {
            surrogateItems = SurrogatePacker.Run(problem, incumbent, settings, cancellation);
        }

        if (!incumbent.IsGoodEnough && settings.Has(Stages.FastBounds))
        {
            incumbent.OfferBound(BestBound.UpperBound(problem, cancellation), Stages.FastBounds);
        }

        if (!incumbent.IsGoodEnough)
        {
            RunStrands(problem, incumbent, settings, surrogateItems, cancellation);
        }
    }

    private static void RunStrands(Problem problem, Incumbent incumbent, SearchSettings settings, bool[]? surrogateItems, CancellationToken cancellation)
    {
        SharedModel? model = SharedModel.TryCreate(problem, incumbent, cancellation);
        OpenSelections? selections = model is null ? null : new OpenSelections(model, cancellation);
        using var surrogate = new Strand(selections is null || surrogateItems is null ? [] : selections.AskFirst(surrogateItems), 3);
        using var targets = new Strand(model is not null && settings.Has(Stages.TargetSearch) ? new TargetSearch(model, cancellation).Run() : [], 1);
        using var tree = new Strand(
            surrogate.Remainder().Concat(model is not null && settings.Has(Stages.ColumnGeneration) ? new SelectionTree(model, selections!, settings, cancellation).Run() : []),
            1);
        Strand[] localSearches = [.. Enumerable
            .Range(0, settings.Has(Stages.LocalSearch) ? Math.Clamp(settings.Threads - 2, 1, MostLocalSearches) : 0)
            .Select(index => new Strand(new LocalSearch(problem, incumbent, settings.Seed + (7919 * index), cancellation).Run(), Beam.Tune.D("LSS", 0.2)))];

        Scheduler.Run([surrogate, targets, .. localSearches.Take(1)], 1, Math.Min(PreludeWork, settings.WorkLimit), incumbent, cancellation);
        Scheduler.Run([tree, targets, .. localSearches], settings.Threads, settings.WorkLimit - PreludeWork, incumbent, cancellation);
    }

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
