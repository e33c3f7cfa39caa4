using MkpTools.Bounds.Lagrangian;

namespace MkpTools.Solving.Beam;

/// <summary>
/// Lists the ways to fill one more knapsack: the patterns that hold the heaviest item still to be packed, each in the
/// smallest knapsack that takes it. Every answer can be brought into that form by swapping the contents of two knapsacks.
/// </summary>
internal sealed class Branching(Question question, IPatternSpace space, CompletionEstimate estimate)
{
    private readonly GroupedProblem problem = question.Problem;
    private readonly ExactPrices exact = new(question, space);
    private readonly Dominance dominance = new(question);

    /// <summary>In about nanoseconds, without that of the pattern space.</summary>
    public long Work { get; private set; }

    /// <summary>True if the state's prices prove that it cannot be finished.</summary>
    public bool Refutes(PartialPacking state) => exact.Apply(state) < 0;

    public void Expand(PartialPacking state, Shortlist shortlist)
    {
        long slack = exact.Apply(state);
        double promise = state.Promise;
        for (int lead = 0; lead < problem.SizeCount && slack >= 0 && !(promise < shortlist.Cutoff); lead++)
        {
            if (state.Copies[lead] == 0)
            {
                continue;
            }

            ExpandLead(state, lead, slack, promise, shortlist);
            int most = question.Domain.Most[lead];
            if (most - state.Copies[lead] < question.Domain.Least[lead])
            {
                return;
            }

            for (int copy = most - state.Copies[lead]; copy < most; copy++)
            {
                promise -= CompletionEstimate.SoftPlus(estimate.Odds(state, lead, copy));
                slack -= exact.Surplus(lead, copy);
            }
        }
    }

    private void ExpandLead(PartialPacking state, int lead, long slack, double promise, Shortlist shortlist)
    {
        (int bin, long smallerCapacity, long capacity, double offset) = (0, 0, 0, 0);
        long Threshold() => shortlist.IsFull
            ? Math.Max(space.Best(bin) - slack, (long)((shortlist.Cutoff - offset) * exact.PerBit))
            : space.Best(bin) - slack;
        PatternVisitor visit = (pattern, value) =>
        {
            Work += 100;
            long weight = problem.WeightOf(pattern);
            double stepPromise = offset + (value / exact.PerBit) + ChoiceBits(state, pattern);
            if (weight > smallerCapacity && !(stepPromise < shortlist.Cutoff) && !dominance.Holds(state, pattern, capacity - weight))
            {
                shortlist.Offer(state, bin, pattern, stepPromise);
            }

            return Threshold();
        };

        for (bin = problem.SmallestBinFor(problem.Weights[lead]); bin <= state.LargestBin; bin++)
        {
            if (state.Bins[bin] > 0)
            {
                Work += 30;
                capacity = problem.Capacities[bin];
                offset = promise - state.BinLogs[bin] - (exact.PerWeight * capacity / exact.PerBit);
                if (!space.Visit(lead, bin, Threshold(), visit))
                {
                    shortlist.MarkIncomplete();
                }

                smallerCapacity = capacity;
            }
        }
    }

    /// <summary>The logarithm of the chance that the pattern's optional items are packed at all.</summary>
    private double ChoiceBits(PartialPacking state, ReadOnlySpan<int> pattern)
    {
        double bits = 0;
        for (int position = 0, repeat = 0; position < pattern.Length; position++)
        {
            int size = pattern[position];
            repeat = position > 0 && pattern[position - 1] == size ? repeat + 1 : 0;
            int copy = question.Domain.Most[size] - state.Copies[size] + repeat;
            bits -= copy < question.Domain.Least[size] ? 0 : CompletionEstimate.SoftPlus(-estimate.Odds(state, size, copy));
        }

        return bits;
    }
}
