using MkpTools.Model;
using MkpTools.Patterns;
using MkpTools.SingleKnapsack;
using MkpTools.Solving.Plain.Beam;
using MkpTools.Solving.Plain.Exact;
using MkpTools.Solving.Plain.Fills;
using MkpTools.Solving.Plain.Grid;
using MkpTools.Solving.Plain.Heuristics;

namespace MkpTools.Solving.Plain;

/// <summary>The searches that run side by side and share packings and bounds, and how the time is divided among them.</summary>
internal static class Portfolio
{
    // A prime that keeps the local searches' seeds apart from those of neighbouring runs.
    private const int SeedStride = 7919;

    /// <summary>Returns the work done.</summary>
    public static long Run(
        Problem problem, Incumbent incumbent, SearchSettings settings, SurrogatePacker packer, PartSolver solvePart, CancellationToken cancellation)
    {
        bool hasLargeNumbers = FillStrands.Suit(problem, settings);
        settings = hasLargeNumbers ? settings with { Tuning = FillStrands.Beside(problem, settings.Tuning) } : settings;
        Tuning tuning = settings.Tuning;
        KnapsackResult? surrogate = packer.Surrogate;
        bool isPrelude = true;
        List<Strand> strands = surrogate is null ? [] : [.. new SurrogateSearch(problem, surrogate, incumbent, settings, cancellation).Strands()];
        bool isOnlySurrogate = problem.KnapsackCount == 1 && strands.Count > 0;
        strands.AddRange(hasLargeNumbers ? new FillStrands(problem, incumbent, settings, cancellation).Strands(() => !isPrelude) : []);
        GridDive? grid = settings.Has(Stages.ColumnGeneration) && GridDive.Suits(problem, tuning) ? new(problem, incumbent, settings, solvePart, cancellation) : null;
        Strand? dive = grid is null ? null : new Strand(grid.Run(), () => isPrelude ? 0 : tuning.GridShare);
        if (dive is not null)
        {
            strands.Add(dive);
        }

        if (!isOnlySurrogate && GroupedProblem.TryCreate(problem, tuning) is { } grouped)
        {
            // With many knapsacks and many sizes the exact searches seldom end, and their first steps are long.
            bool isLarge = dive is not null && grouped.SizeCount > tuning.FewSizes;
            double Scale() => !isLarge ? 1 : dive!.HasEnded ? Math.Pow((double)tuning.DiveKnapsacks / problem.KnapsackCount, 2) : 0;
            var model = new SharedModel(grouped, incumbent, cancellation);
            strands.AddRange(ExactSearches(model, settings, surrogate, solvePart, () => isPrelude, cancellation)
                .Select(search => new Strand(search.Steps, () => Scale() * search.Share())));
        }

        if (packer.IsWalking && settings.Has(Stages.LocalSearch))
        {
            strands.Add(new Strand(packer.Walk(cancellation), () => packer.WalkSteps < tuning.WalkPatience ? tuning.WalkShare : tuning.LongWalkShare));
        }

        int annealings = settings.Has(Stages.LocalSearch) && Annealing.Suits(problem, tuning) ? dive is null ? 1 : Math.Min(settings.Threads, tuning.MostLocalSearches) : 0;
        for (int index = 0; index < annealings; index++)
        {
            var annealing = new Annealing(problem, incumbent, tuning, () => grid?.Margins, settings.Seed + (SeedStride * index));
            strands.Add(new Strand(annealing.Run(), () => dive is { HasEnded: false } ? 0
                : annealing.IsStale ? tuning.StaleShare
                : dive is null ? tuning.AnnealingShare : tuning.LargeAnnealingShare));
        }

        int localSearches = settings.Has(Stages.LocalSearch) ? Math.Clamp(settings.Threads - strands.Count, 1, tuning.MostLocalSearches) : 0;
        for (int index = 0; index < localSearches; index++)
        {
            var search = new LocalSearch(problem, incumbent, tuning, solvePart, settings.Seed + (SeedStride * index), cancellation);
            strands.Add(new Strand(search.Run(), () => search.IsStale ? tuning.StaleShare : tuning.LocalSearchShare));
        }

        try
        {
            bool IsDone() => incumbent.IsGoodEnough || cancellation.IsCancellationRequested;
            long work = Scheduler.Run(strands, 1, Math.Min(tuning.PreludeWork, settings.WorkLimit), IsDone);
            isPrelude = false;
            return work + Scheduler.Run(strands, IsDone() ? 1 : settings.Threads, settings.WorkLimit - work, IsDone);
        }
        finally
        {
            strands.ForEach(strand => strand.Dispose());
        }
    }

    private static IEnumerable<(IEnumerable<long> Steps, Func<double> Share)> ExactSearches(
        SharedModel model, SearchSettings settings, KnapsackResult? surrogate, PartSolver solvePart, Func<bool> isPrelude, CancellationToken cancellation)
    {
        (Tuning tuning, bool hasTies) = (settings.Tuning, model.HasManyTies);
        Problem problem = model.Problem.Source;
        var selections = new OpenSelections(model, cancellation) { Trial = FillStrands.Suit(problem, settings) ? new(problem, model.Incumbent, settings, cancellation) : null };
        if (surrogate is not null)
        {
            selections.Add(model.Problem.CountsOf(surrogate.Chosen), Stages.SurrogatePacking);
        }

        yield return (selections.Run(), () => !selections.HasWork ? 0 : selections.IsPromising ? tuning.PromisingShare : tuning.SelectionsShare.For(hasTies));
        if (settings.Has(Stages.TargetSearch))
        {
            yield return (new TargetSearch(model, Order.SmallestKnapsack, settings.Seed, cancellation).Run(), () => tuning.SmallestKnapsackShare.For(hasTies));
            yield return (new TargetSearch(model, Order.HeaviestItem, settings.Seed, cancellation).Run(), () => tuning.HeaviestItemShare.For(hasTies));
        }

        if (settings.Has(Stages.ColumnGeneration))
        {
            yield return (new SelectionTree(model, selections, settings, solvePart, cancellation).Run(), () => isPrelude() ? 0 : tuning.TreeShare.For(hasTies));
        }
    }
}
