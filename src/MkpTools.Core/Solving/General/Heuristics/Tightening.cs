using System.Numerics;
using MkpTools.Solving.General.Modelling;

namespace MkpTools.Solving.General.Heuristics;

/// <summary>Improves a plan under any goal in the same way: it demands a lower loss, and repairs what that breaks.</summary>
internal sealed class Tightening
{
    private const long Slice = 500_000;

    private readonly PlanContext context;
    private readonly PlanModel model;
    private readonly PlanIncumbent incumbent;
    private readonly Random random;
    private readonly Layout layout;
    private readonly Repair repair;
    private readonly BinChooser chooser;

    public Tightening(PlanContext context, int seed)
    {
        (this.context, model, incumbent, random) = (context, context.Model, context.Incumbent, new Random(seed));
        layout = new Layout(model);
        repair = new Repair(layout, context.Scarcity, context.Tuning, random);
        chooser = new BinChooser(layout, context.Scarcity, context.Tuning, random);
    }

    /// <summary>Starts from the best plan again and again, with a longer step after a success and more patience after failures.</summary>
    public IEnumerable<long> Run()
    {
        long step = 1;
        for (int failures = 0, attempts = 0; ;)
        {
            (PlanStanding standing, long target) = (incumbent.Standing, incumbent.Target);
            long aim = standing.Plan is null || model.Goal == Goal.Cost ? target : Math.Max(standing.Bound, target + 1 - step);
            long patience = context.Tuning.RepairWorkFor(model.UnitCount) * (aim < target ? 1 : Luby.Term(failures + 1));

            // The best plan may have been found with no regard for moves, while the draft has most units at home.
            bool startsAnew = model.Goal == Goal.Moves && BitOperations.IsPow2(++attempts);
            foreach (long work in Mend(startsAnew ? context.Draft : standing.Plan ?? context.Draft, startsAnew ? target : aim, patience, GeneralStages.Repair))
            {
                yield return work;
            }

            bool hasGained = incumbent.Standing.Loss < standing.Loss;
            (step, failures) = hasGained ? (Math.Min(step, target / 2) * 2 + 1, 0) : (Math.Max(1, step / 4), aim < target ? failures : failures + 1);
        }
    }

    /// <summary>One attempt at a better plan from a draft, outside the scheduler. Returns the work.</summary>
    public long MendNow(int[] draft, long patience) => Mend(draft, incumbent.Target, patience, GeneralStages.Greedy).Sum();

    /// <summary>Tries to turn a draft, which may break rules and lack units, into a plan with at most this loss.</summary>
    public IEnumerable<long> Mend(int[] draft, long loss, long patience, GeneralStages stage)
    {
        layout.Load(draft);
        Totals limits = model.Limits.Capping(model.Goal, loss);
        int[]? bins = limits.Cost == Totals.NoLimit ? [.. Enumerable.Range(0, model.BinCount)] : chooser.Choose(limits, mayKeep: stage != GeneralStages.Repair);
        long counted = repair.Work;
        bool isPossible = bins is not null && repair.Begin(bins, limits, context.Cancellation);
        yield return (30L * model.UnitCount) + (40L * model.BinCount) + (limits.Cost == Totals.NoLimit ? 0 : 500L * context.Tuning.BinChoices);
        for (long end = counted + patience; isPossible && !repair.IsMended && repair.Work < end && loss <= incumbent.Target; counted = repair.Work)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            repair.Run(Slice);
            yield return repair.Work - counted;
        }

        if (isPossible && repair.IsMended)
        {
            incumbent.OfferPlan(layout.ToPlan(), stage);
        }
    }
}
