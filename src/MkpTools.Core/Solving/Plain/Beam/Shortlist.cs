using MkpTools.Patterns;

namespace MkpTools.Solving.Plain.Beam;

/// <summary>The most promising next steps of a whole level of the beam.</summary>
internal sealed class Shortlist(int limit)
{
    private readonly PriorityQueue<(PartialPacking Parent, Placement Placement), double> steps = new();

    /// <summary>A step that promises less is of no interest.</summary>
    public double Cutoff { get; private set; } = double.NegativeInfinity;

    public bool IsFull => !double.IsNegativeInfinity(Cutoff);

    /// <summary>No step was turned away.</summary>
    public bool IsComplete { get; private set; } = true;

    public void MarkIncomplete() => IsComplete = false;

    public void Offer(PartialPacking parent, int bin, ReadOnlySpan<int> pattern, double promise)
    {
        steps.Enqueue((parent, new Placement(bin, pattern.ToArray())), promise);
        if (steps.Count > limit)
        {
            steps.TryDequeue(out _, out double lowest);
            (Cutoff, IsComplete) = (lowest, false);
        }
    }

    /// <summary>Empties the list, best first.</summary>
    public (PartialPacking Parent, Placement Placement)[] Take()
    {
        var taken = new (PartialPacking, Placement)[steps.Count];
        for (int index = taken.Length - 1; index >= 0; index--)
        {
            taken[index] = steps.Dequeue();
        }

        return taken;
    }
}
