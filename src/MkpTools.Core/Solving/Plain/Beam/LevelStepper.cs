namespace MkpTools.Solving.Plain.Beam;

/// <summary>Takes the beam from one level to the next.</summary>
internal sealed class LevelStepper(Question question, Order order, IPatternSpace space, CancellationToken cancellation)
{
    private readonly Tuning tuning = question.Tuning;
    private readonly CompletionEstimate estimate = new(question, space);
    private readonly Branching branching = new(question, order, space);
    private readonly WasteLimit wasteLimit = new(question);
    private long reported;

    public Order Order => order;

    public bool HasAllPatterns => space.IsComplete;

    /// <summary>The result of the last <see cref="Step"/>.</summary>
    public Level Next { get; private set; } = null!;

    public double Estimate(PartialPacking state, int evaluations) => estimate.Update(state, evaluations, cancellation);

    /// <summary>The work since the last call.</summary>
    public long TakeWork()
    {
        long before = reported;
        reported = space.Work + estimate.Work + branching.Work + wasteLimit.Work;
        return reported - before;
    }

    public IEnumerable<long> Step(Level level, int fullWidth)
    {
        int width = WidthFor(level, fullWidth);
        int estimated = tuning.Fan * width;
        var steps = new Shortlist(question.IsSelection ? estimated + 1 : (2 * estimated) + tuning.SpareSteps);
        space.KeepFor(level.States);
        foreach (PartialPacking state in level.States)
        {
            cancellation.ThrowIfCancellationRequested();
            branching.Expand(state, steps);
            yield return TakeWork();
        }

        bool mayRefute = level.IsCoveredBy(space, steps);
        bool droppedOpenState = false;
        List<PartialPacking> children = [];
        foreach (PartialPacking child in Children(steps))
        {
            if (child.IsAnswer || children.Count > estimated)
            {
                (children, droppedOpenState) = (child.IsAnswer ? [child] : children, true);
                break;
            }

            // Less than one completion ends a state, but a proof needs the exact check to agree.
            if (Estimate(child, tuning.ChildEvaluations) >= CompletionEstimate.Hopeless || (mayRefute && !branching.Refutes(child)))
            {
                children.Add(child);
            }

            yield return TakeWork();
        }

        children = [.. children.OrderByDescending(state => state.Promise)];
        droppedOpenState = droppedOpenState || !mayRefute || !children.Skip(width).All(branching.Refutes);
        Next = level.Next([.. children.Take(width)], space, steps, droppedOpenState);
    }

    /// <summary>While answers abound any good step will do, so the width is saved for the levels where they get scarce.</summary>
    private int WidthFor(Level level, int fullWidth)
    {
        double surplusBits = level.States[0].Promise - tuning.AmplePromise;
        return surplusBits > 0 ? Math.Max(1, (int)(fullWidth / double.Exp2(Math.Min(tuning.MostHalvings, surplusBits / tuning.BitsPerHalving)))) : fullWidth;
    }

    /// <summary>The listed steps' states, best first, without repeats and plain dead ends.</summary>
    private IEnumerable<PartialPacking> Children(Shortlist shortlist)
    {
        HashSet<PartialPacking> seen = new(PartialPacking.SameRest);
        wasteLimit.StartLevel();
        foreach ((PartialPacking parent, var placement) in shortlist.Take())
        {
            cancellation.ThrowIfCancellationRequested();
            var child = new PartialPacking(question, parent, placement, order == Order.HeaviestItem ? placement.Pattern[0] : 0);
            if (child.IsAnswer || (child.LargestBin >= 0 && seen.Add(child) && wasteLimit.Tighten(child, cancellation)))
            {
                yield return child;
            }
        }
    }
}
