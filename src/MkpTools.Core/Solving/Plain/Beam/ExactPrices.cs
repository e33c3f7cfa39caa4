using MkpTools.Patterns;

namespace MkpTools.Solving.Plain.Beam;

/// <summary>
/// A state's prices as integers, and what they prove. As in <see cref="Multipliers"/>, knapsacks buy the packed items.
/// An answer also earns the profit needed and packs all the capacity but the waste allowed; both conditions enter with
/// a price of zero or more. The best that knapsacks and items can get, less what an answer must reach, is the slack:
/// no answer exists if it is negative, and none has a pattern that falls further short of its bin's best. Those two
/// conditions and the negative prices are why this is not <see cref="Multipliers"/> itself.
/// </summary>
internal sealed class ExactPrices(Question question, IPatternSpace space)
{
    private readonly GroupedProblem problem = question.Problem;
    private readonly long[] values = new long[question.Problem.SizeCount];
    private readonly double totalWeight = (double)question.Problem.Source.Weights.Sum() + question.Problem.TotalCapacity;
    private readonly double totalProfit = question.Problem.Source.Profits.Sum();
    private long perWaste;
    private long perProfit;

    /// <summary>The integer that stands for one bit of the estimate.</summary>
    public double PerBit { get; private set; }

    /// <summary>What a pattern's value holds for each unit of its weight, on top of its prices.</summary>
    public long PerWeight { get; private set; }

    /// <summary>Focuses the pattern space on the state, sets its values, and returns the slack.</summary>
    public long Apply(PartialPacking state)
    {
        Round(state);
        space.Focus(state);
        space.SetValues(values);
        Int128 slack = ((Int128)perWaste * state.MaxWaste) - ((Int128)perProfit * state.Need);
        for (int bin = 0; bin <= state.LargestBin; bin++)
        {
            if (state.Bins[bin] == 0)
            {
                continue;
            }

            if (space.Best(bin) < PatternTable.Impossible / 2)
            {
                return -1;
            }

            slack += (Int128)state.Bins[bin] * (space.Best(bin) - (perWaste * problem.Capacities[bin]));
        }

        for (int size = 0; size < values.Length; size++)
        {
            for (int most = question.Domain.Most[size], copy = most - state.Copies[size]; copy < most; copy++)
            {
                slack += copy < question.Domain.Least[size] ? (perWaste * problem.Weights[size]) - values[size] : Surplus(size, copy);
            }
        }

        // No two patterns differ by this much, so the cap rules none out.
        return (long)Int128.Clamp(slack, -1, 1L << 59);
    }

    /// <summary>What an optional item adds to the slack; giving it up takes that off again.</summary>
    public long Surplus(int size, int copy) =>
        Math.Max(0, (perProfit * question.ProfitOf(size, copy)) + (perWaste * problem.Weights[size]) - values[size]);

    /// <summary>Any integers give a valid proof. These are as fine as they can be with every sum below 2^57.</summary>
    private void Round(PartialPacking state)
    {
        (double lossPrice, double wastePrice) = (state.LossPrice, state.WastePrice);
        double magnitude = 1 + ((lossPrice + wastePrice) * totalWeight) + (lossPrice * question.WeightPerProfit * totalProfit);
        for (int size = 0; size < values.Length; size++)
        {
            magnitude += Math.Abs((double)state.Prices[size]) * state.Copies[size];
        }

        PerBit = (1L << 56) / magnitude;
        long Whole(double price) => double.IsFinite(magnitude) ? (long)(price * PerBit) : 0;
        perWaste = Whole(wastePrice);
        perProfit = Whole(lossPrice * question.WeightPerProfit);
        PerWeight = perWaste + Whole(lossPrice);
        for (int size = 0; size < values.Length; size++)
        {
            values[size] = state.Copies[size] == 0 ? 0 : Whole(state.Prices[size]) + (PerWeight * problem.Weights[size]);
        }
    }
}
