using MkpTools.Model;
using MkpTools.Patterns;
using MkpTools.SingleKnapsack;
using MkpTools.Solving.Plain.Beam;
using MkpTools.Solving.Plain.Exact;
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
        Tuning tuning = settings.Tuning;
        KnapsackResult? surrogate = packer.Surrogate;
        bool isPrelude = true;
        List<Strand> strands = surrogate is null ? [] : [.. new SurrogateSearch(problem, surrogate, incumbent, settings, cancellation).Strands()];
        bool isOnlySurrogate = problem.KnapsackCount == 1 && strands.Count > 0;
        if (!isOnlySurrogate && GroupedProblem.TryCreate(problem, tuning) is { } grouped)
        {
            var model = new SharedModel(grouped, incumbent, cancellation);
            bool hasTies = model.HasManyTies;
            var selections = new OpenSelections(model, cancellation);
            strands.Add(new Strand(selections.Run(), () => !selections.HasWork ? 0 : selections.IsPromising ? tuning.PromisingShare : tuning.SelectionsShare.For(hasTies)));
            if (surrogate is not null)
            {
                selections.Add(grouped.CountsOf(surrogate.Chosen), Stages.SurrogatePacking);
            }

            if (settings.Has(Stages.TargetSearch))
            {
                strands.Add(new Strand(new TargetSearch(model, Order.SmallestKnapsack, settings.Seed, cancellation).Run(), () => tuning.SmallestKnapsackShare.For(hasTies)));
                strands.Add(new Strand(new TargetSearch(model, Order.HeaviestItem, settings.Seed, cancellation).Run(), () => tuning.HeaviestItemShare.For(hasTies)));
            }

            if (settings.Has(Stages.ColumnGeneration))
            {
                strands.Add(new Strand(new SelectionTree(model, selections, settings, solvePart, cancellation).Run(), () => isPrelude ? 0 : tuning.TreeShare.For(hasTies)));
            }
        }

        if (packer.IsWalking && settings.Has(Stages.LocalSearch))
        {
            strands.Add(new Strand(packer.Walk(cancellation), () => packer.WalkWork < tuning.WalkPatience ? tuning.WalkShare : tuning.LongWalkShare));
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
}
