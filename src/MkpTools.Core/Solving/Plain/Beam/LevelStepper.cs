namespace MkpTools.Solving.Plain.Beam;

/// <summary>Partial packings with equally many knapsacks filled, the most promising first.</summary>
/// <param name="States">The states, or one answer alone.</param>
/// <param name="IsExhaustive">If the question has an answer, one of the states leads to one.</param>
internal sealed record Level(List<PartialPacking> States, bool IsExhaustive);

/// <summary>Takes the beam from one level to the next.</summary>
internal sealed class LevelStepper(Question question, Order order, IPatternSpace space, CancellationToken cancellation)
{
    private const int Evaluations = 12;

    // So many children are estimated for each that is kept.
    private const int Fan = 2;

    private readonly CompletionEstimate estimate = new(question, space);
    private readonly Branching branching = new(question, order, space);
    private readonly WasteLimit wasteLimit = new(question);
    private long reported;

    public Order Order => order;

    /// <summary>The result of the last <see cref="Step"/>.</summary>
    public Level Next { get; private set; } = new([], false);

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
        // While answers abound any good step will do, so the width is saved for the levels where they get scarce.
        double surplusBits = level.States[0].Promise - 15;
        int width = surplusBits > 0 ? Math.Max(1, (int)(fullWidth / double.Exp2(Math.Min(5, surplusBits / 10)))) : fullWidth;

        // Where there is a choice of items, many steps fail the waste limit, so more are listed.
        var shortlist = new Shortlist(question.IsSelection ? (Fan * width) + 1 : (2 * Fan * width) + 16);
        space.KeepFor(level.States);
        foreach (PartialPacking state in level.States)
        {
            cancellation.ThrowIfCancellationRequested();
            branching.Expand(state, shortlist);
            yield return TakeWork();
        }

        bool isExhaustive = level.IsExhaustive && shortlist.IsComplete;
        List<PartialPacking> children = [];
        foreach (PartialPacking child in Children(shortlist))
        {
            if (child.IsAnswer)
            {
                Next = new Level([child], isExhaustive);
                yield break;
            }

            if (children.Count > Fan * width)
            {
                isExhaustive = false;
                break;
            }

            // Less than one completion ends a state, but a proof needs the exact check to agree.
            if (Estimate(child, Evaluations) >= -1 || (isExhaustive && !branching.Refutes(child)))
            {
                children.Add(child);
            }

            yield return TakeWork();
        }

        children = [.. children.OrderByDescending(state => state.Promise)];
        Next = new Level([.. children.Take(width)], isExhaustive && children.Skip(width).All(branching.Refutes));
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
