using MkpTools.Patterns;

namespace MkpTools.Solving.Plain.Beam;

/// <summary>A list of patterns. Its cost does not depend on the size of the numbers, and falls quickly as items are used up.</summary>
internal sealed class ListSpace(Question question, PatternList list) : IPatternSpace
{
    // A draw this many bits below the likeliest is lost in a float.
    private const float NegligibleBits = 24;
    private const float Ln2 = 0.6931472f;

    private readonly GroupedProblem problem = question.Problem;
    private readonly int[][] patterns = list.Patterns;

    // The focused state's patterns, lightest first. Each is filed under the smallest bin that still has a knapsack for it.
    private readonly int[] open = new int[list.Patterns.Length];
    private readonly int[] binEnd = new int[question.Problem.BinCount];
    private readonly float[] shares = new float[list.Patterns.Length];
    private readonly long[] values = new long[list.Patterns.Length];
    private readonly long[] best = new long[question.Problem.BinCount];
    private readonly (double Own, double Handed, long Step)[] chain = new (double, double, long)[question.Problem.BinCount];
    private int[] candidates = [.. Enumerable.Range(0, list.Patterns.Length)];
    private PartialPacking state = null!;

    public long Work { get; private set; }

    public bool IsComplete => list.CompleteFrom <= question.Target;

    public void KeepFor(IReadOnlyList<PartialPacking> states)
    {
        if (states.Count <= question.Tuning.FilteredStates)
        {
            Work += WorkCost.FilterPattern * candidates.Length * states.Count;
            candidates = Array.FindAll(candidates, candidate => states.Any(other => Allows(other, patterns[candidate])));
        }
    }

    public void Focus(PartialPacking state)
    {
        this.state = state;
        (int next, int count) = (0, 0);
        for (int bin = 0; bin <= state.LargestBin; bin++)
        {
            long capacity = problem.Capacities[bin];
            for (; state.Bins[bin] > 0 && next < candidates.Length && list.Weights[candidates[next]] <= capacity; next++)
            {
                int candidate = candidates[next];
                if (capacity - list.Weights[candidate] <= state.MaxWaste && Allows(state, patterns[candidate]))
                {
                    open[count++] = candidate;
                }
            }

            binEnd[bin] = count;
        }

        Work += WorkCost.ScanPattern * next;
    }

    public double Draw(ReadOnlySpan<double> prices, double wastePrice, Span<float> binLogs, Span<double> drawn)
    {
        // A bin draws from its own patterns, or hands the draw to the next smaller bin and wastes the difference.
        (double below, long belowCapacity) = (SoftKnapsack.Never, 0);
        for (int bin = 0; bin <= state.LargestBin; bin++)
        {
            if (state.Bins[bin] == 0)
            {
                continue;
            }

            long capacity = problem.Capacities[bin];
            double handed = capacity - belowCapacity > state.MaxWaste ? SoftKnapsack.Never : below - (wastePrice * (capacity - belowCapacity));
            double top = Math.Max(handed, SoftKnapsack.Never);
            for (int index = BinStart(bin); index < binEnd[bin]; index++)
            {
                double bits = -wastePrice * (capacity - list.Weights[open[index]]);
                foreach (int size in patterns[open[index]])
                {
                    bits += prices[size];
                }

                shares[index] = (float)bits;
                top = Math.Max(top, shares[index]);
            }

            double handedShare = double.Exp2(handed - top);
            double total = handedShare;
            for (int index = BinStart(bin); index < binEnd[bin]; index++)
            {
                float bits = shares[index] - (float)top;
                total += shares[index] = bits < -NegligibleBits ? 0 : MathF.Exp(bits * Ln2);
            }

            chain[bin] = total > 0 ? (1 / total, handedShare / total, capacity - belowCapacity) : default;
            (below, belowCapacity) = (total > 0 ? top + Math.Log2(total) : SoftKnapsack.Never, capacity);
            binLogs[bin] = (float)below;
        }

        Work += WorkCost.DrawPattern * binEnd[state.LargestBin];
        return Collect(drawn);
    }

    public void SetValues(long[] values)
    {
        (long below, long belowCapacity) = (PatternTable.Impossible, 0);
        for (int bin = 0; bin <= state.LargestBin; bin++)
        {
            if (state.Bins[bin] == 0)
            {
                continue;
            }

            long most = problem.Capacities[bin] - belowCapacity > state.MaxWaste ? PatternTable.Impossible : below;
            for (int index = BinStart(bin); index < binEnd[bin]; index++)
            {
                long value = 0;
                foreach (int size in patterns[open[index]])
                {
                    value += values[size];
                }

                most = Math.Max(most, this.values[index] = value);
            }

            (best[bin], below, belowCapacity) = (most, most, problem.Capacities[bin]);
        }

        Work += WorkCost.ScanPattern * binEnd[state.LargestBin];
    }

    public long Best(int bin) => best[bin];

    public bool Visit(int? lead, int bin, long threshold, PatternVisitor visitor)
    {
        for (int index = BinStart(bin); index < binEnd[bin]; index++)
        {
            if (values[index] >= threshold && patterns[open[index]] is var pattern && (lead is null || (pattern.Length > 0 && pattern[0] == lead)))
            {
                threshold = visitor(pattern, values[index]);
            }
        }

        Work += binEnd[bin] - BinStart(bin);
        return true;
    }

    private static bool Allows(PartialPacking state, int[] pattern)
    {
        for (int position = 0, repeat = 0; position < pattern.Length; position++)
        {
            repeat = position > 0 && pattern[position - 1] == pattern[position] ? repeat + 1 : 0;
            if (state.Copies[pattern[position]] <= repeat)
            {
                return false;
            }
        }

        return true;
    }

    private double Collect(Span<double> drawn)
    {
        drawn.Clear();
        (double draws, double waste) = (0, 0);
        for (int bin = state.LargestBin; bin >= 0; bin--)
        {
            if (state.Bins[bin] == 0)
            {
                continue;
            }

            draws += state.Bins[bin];
            for (int index = BinStart(bin); index < binEnd[bin]; index++)
            {
                double count = draws * chain[bin].Own * shares[index];
                waste += count * (problem.Capacities[bin] - list.Weights[open[index]]);
                foreach (int size in patterns[open[index]])
                {
                    drawn[size] += count;
                }
            }

            draws *= chain[bin].Handed;
            waste += draws * chain[bin].Step;
        }

        return waste;
    }

    private int BinStart(int bin) => bin == 0 ? 0 : binEnd[bin - 1];
}
