using MkpTools.Patterns;

namespace MkpTools.Solving.Plain.Beam;

/// <summary>Offers the ways to fill one more knapsack, but for those that prices or dominance rule out.</summary>
internal sealed class Branching(Question question, Order order, IPatternSpace space)
{
    private readonly GroupedProblem problem = question.Problem;
    private readonly ExactPrices exact = new(question, space);
    private readonly Dominance dominance = new(question, order);

    /// <summary>In about nanoseconds, without that of the pattern space.</summary>
    public long Work { get; private set; }

    /// <summary>True if the state's prices prove that it cannot be finished.</summary>
    public bool Refutes(PartialPacking state) => exact.Apply(state) < 0;

    public void Expand(PartialPacking state, Shortlist shortlist)
    {
        long slack = exact.Apply(state);
        if (slack < 0)
        {
            return;
        }

        if (order == Order.SmallestKnapsack)
        {
            Offer(state, shortlist, new Branch(null, state.Bins.AsSpan().IndexOfAnyExcept(0), 0, slack, state.Promise));
            return;
        }

        double promise = state.Promise;
        for (int lead = 0; lead < problem.SizeCount && slack >= 0 && !(promise < shortlist.Cutoff); lead++)
        {
            long lightest = 0;
            for (int bin = problem.SmallestBinFor(problem.Weights[lead]); state.Copies[lead] > 0 && bin <= state.LargestBin; bin++)
            {
                if (state.Bins[bin] > 0)
                {
                    Offer(state, shortlist, new Branch(lead, bin, lightest, slack, promise));
                    lightest = problem.Capacities[bin] + 1;
                }
            }

            for (int most = question.Domain.Most[lead], copy = most - state.Copies[lead]; copy < most; copy++)
            {
                if (copy < question.Domain.Least[lead])
                {
                    return;
                }

                promise -= CompletionEstimate.SoftPlus(state.Odds(question, lead, copy));
                slack -= exact.Surplus(lead, copy);
            }
        }
    }

    private void Offer(PartialPacking state, Shortlist shortlist, Branch branch)
    {
        long capacity = problem.Capacities[branch.Bin];
        long least = space.Best(branch.Bin) - branch.Slack;

        // A step promises what its state does, times the chance that the knapsack draws its pattern.
        double offset = branch.Promise - state.BinLogs[branch.Bin] - (exact.PerWeight * capacity / exact.PerBit);
        long Threshold() => shortlist.IsFull ? Math.Max(least, (long)((shortlist.Cutoff - offset) * exact.PerBit)) : least;
        long Visit(ReadOnlySpan<int> pattern, long value)
        {
            Work += WorkCost.VisitPattern;
            long weight = problem.WeightOf(pattern);
            double promise = offset + (value / exact.PerBit) + ChoiceBits(state, pattern);
            if (weight >= branch.Lightest && !(promise < shortlist.Cutoff) && !dominance.Holds(state, pattern, capacity - weight))
            {
                shortlist.Offer(state, branch.Bin, pattern, promise);
            }

            return Threshold();
        }

        Work += WorkCost.Branch;
        if (!space.Visit(branch.Lead, branch.Bin, Threshold(), Visit))
        {
            shortlist.MarkIncomplete();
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
            bits -= copy < question.Domain.Least[size] ? 0 : CompletionEstimate.SoftPlus(-state.Odds(question, size, copy));
        }

        return bits;
    }

    /// <summary>The patterns of one bin that weigh at least Lightest and, if there is a lead, start with it.</summary>
    private readonly record struct Branch(int? Lead, int Bin, long Lightest, long Slack, double Promise);
}
