namespace MkpTools.SingleKnapsack;

/// <summary>The knapsack whose items may be cut, in expected linear time: it selects the break item and sorts nothing.</summary>
internal static class FractionalKnapsack
{
    /// <summary>The optimum, and how many items it holds whole. Every profit is first lowered by <paramref name="toll"/>.</summary>
    public static (FixedPoint Value, int WholeItems, bool CutsAnItem) Solve(
        ReadOnlySpan<long> weights, ReadOnlySpan<long> profits, long capacity, long toll = 0)
    {
        using var open = new Pooled<int>(weights.Length);
        using var worse = new Pooled<int>(weights.Length);
        int count = 0, wholeItems = 0;
        long profit = 0;
        for (int item = 0; item < weights.Length; item++)
        {
            if (profits[item] > toll && weights[item] == 0)
            {
                profit += profits[item] - toll;
                wholeItems++;
            }
            else
            {
                open[count] = item;
                count += profits[item] > toll ? 1 : 0;
            }
        }

        for (ulong state = 1; count > 0;)
        {
            int pivot = open[FixedRandom.Below(count, ref state)];
            long pivotWeight = weights[pivot], pivotProfit = profits[pivot] - toll;
            Split split = Partition(weights, profits, toll, pivot, open.Span[..count], worse.Span);
            if (split.BetterWeight > capacity)
            {
                count = split.BetterCount;
                continue;
            }

            capacity -= split.BetterWeight;
            profit += split.BetterProfit;
            wholeItems += split.BetterCount;
            int restCount = count - split.BetterCount;
            count = 0;
            foreach (int item in worse.Span[..restCount])
            {
                if (ExactMath.ProductLess(profits[item] - toll, pivotWeight, pivotProfit, weights[item]))
                {
                    open[count++] = item;
                }
                else if (weights[item] <= capacity)
                {
                    capacity -= weights[item];
                    profit += profits[item] - toll;
                    wholeItems++;
                }
                else
                {
                    return (FixedPoint.Of(profit) + FixedPoint.Share(profits[item] - toll, capacity, weights[item]), wholeItems, capacity > 0);
                }
            }
        }

        return (FixedPoint.Of(profit), wholeItems, false);
    }

    /// <summary>Moves the items that beat the pivot to the front, and the others to <paramref name="rest"/>, without a branch.</summary>
    private static Split Partition(ReadOnlySpan<long> weights, ReadOnlySpan<long> profits, long toll, int pivot, Span<int> items, Span<int> rest)
    {
        long pivotWeight = weights[pivot], pivotProfit = profits[pivot] - toll;
        long betterWeight = 0, betterProfit = 0;
        int betterCount = 0;
        for (int index = 0; index < items.Length; index++)
        {
            int item = items[index];
            long weight = weights[item], profit = profits[item] - toll;
            long better = ExactMath.ProductLessMask(pivotProfit, weight, profit, pivotWeight);
            items[betterCount] = item;
            rest[index - betterCount] = item;
            betterCount -= (int)better;
            betterWeight += weight & better;
            betterProfit += profit & better;
        }

        return new Split(betterCount, betterWeight, betterProfit);
    }

    private readonly record struct Split(int BetterCount, long BetterWeight, long BetterProfit);
}
