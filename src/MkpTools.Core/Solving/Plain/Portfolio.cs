using MkpTools.Model;
using MkpTools.Patterns;
using MkpTools.Solving.Plain.Beam;
using MkpTools.Solving.Plain.Exact;
using MkpTools.Solving.Plain.Heuristics;

namespace MkpTools.Solving.Plain;

/// <summary>The searches that run side by side and share packings and bounds, and how the time is divided among them.</summary>
internal static class Portfolio
{
    // Easy instances end within this, on one thread and without the native engine.
    private const long PreludeWork = 40_000_000;
    private const int MostLocalSearches = 8;

    /// <summary>Returns the work done.</summary>
    public static long Run(Problem problem, Incumbent incumbent, SearchSettings settings, bool[]? surrogateItems, CancellationToken cancellation)
    {
        bool isPrelude = true;
        List<Strand> strands = [];
        if (GroupedProblem.TryCreate(problem) is { } grouped)
        {
            var model = new SharedModel(grouped, incumbent, cancellation);

            // Where many items are about equally good, branching on them gains little and the beam should choose them.
            var selections = new OpenSelections(model, cancellation);
            strands.Add(new Strand(selections.Run(), () => !selections.HasWork ? 0 : selections.IsPromising ? 20 : model.HasManyTies ? 1 : 4));
            if (surrogateItems is not null)
            {
                selections.Add(grouped.CountsOf(surrogateItems), Stages.SurrogatePacking);
            }

            if (settings.Has(Stages.TargetSearch))
            {
                strands.Add(new Strand(new TargetSearch(model, Order.SmallestKnapsack, settings.Seed, cancellation).Run(), () => model.HasManyTies ? 4 : 0.4));
                strands.Add(new Strand(new TargetSearch(model, Order.HeaviestItem, settings.Seed, cancellation).Run(), () => model.HasManyTies ? 2 : 0.6));
            }

            if (settings.Has(Stages.ColumnGeneration))
            {
                strands.Add(new Strand(new SelectionTree(model, selections, settings, cancellation).Run(), () => isPrelude ? 0 : model.HasManyTies ? 1 : 4));
            }
        }

        int localSearches = settings.Has(Stages.LocalSearch) ? Math.Clamp(settings.Threads - strands.Count, 1, MostLocalSearches) : 0;
        foreach (LocalSearch search in Enumerable.Range(0, localSearches).Select(index => new LocalSearch(problem, incumbent, settings.Seed + (7919 * index), cancellation)))
        {
            strands.Add(new Strand(search.Run(), () => search.IsStale ? 0.2 : 2));
        }

        try
        {
            bool IsDone() => incumbent.IsGoodEnough || cancellation.IsCancellationRequested;
            long work = Scheduler.Run(strands, 1, Math.Min(PreludeWork, settings.WorkLimit), IsDone);
            isPrelude = false;
            return work + Scheduler.Run(strands, IsDone() ? 1 : settings.Threads, settings.WorkLimit - work, IsDone);
        }
        finally
        {
            strands.ForEach(strand => strand.Dispose());
        }
    }
}
