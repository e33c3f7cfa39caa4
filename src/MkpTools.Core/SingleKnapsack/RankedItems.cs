using System.Numerics;

namespace MkpTools.SingleKnapsack;

/// <summary>The items that have both weight and profit, by falling profit per weight. The order is exact and stable.</summary>
internal sealed class RankedItems : IDisposable
{
    private const int LongestInsertionSort = 24;

    /// <summary>Leaves out the items heavier than <paramref name="maxWeight"/>.</summary>
    public RankedItems(ReadOnlySpan<long> weights, ReadOnlySpan<long> profits, long maxWeight = long.MaxValue)
    {
        using var kept = new Pooled<int>(weights.Length);
        int count = 0;
        for (int item = 0; item < weights.Length; item++)
        {
            if (weights[item] == 0)
            {
                WeightlessProfit += profits[item];
            }
            else if (profits[item] > 0 && weights[item] <= maxWeight)
            {
                kept[count++] = item;
            }
        }

        using var keys = new Pooled<long>(count);
        (Weights, Profits, Origins) = (new(count), new(count), new(count));
        FillCoarseKeys(keys.Span, weights, profits, kept.Span);
        RadixSort.Sort(keys.Span, Origins.Span);
        for (int rank = 0; rank < count; rank++)
        {
            int item = Origins[rank] = kept[Origins[rank]];
            Weights[rank] = weights[item];
            Profits[rank] = profits[item];
        }

        SettleEqualKeys(keys.Span);
    }

    public Pooled<long> Weights { get; }

    public Pooled<long> Profits { get; }

    /// <summary>Each item's position in the input.</summary>
    public Pooled<int> Origins { get; }

    /// <summary>The total profit of the items that weigh nothing.</summary>
    public long WeightlessProfit { get; }

    public int Count => Origins.Length;

    public void Dispose()
    {
        Weights.Dispose();
        Profits.Dispose();
        Origins.Dispose();
    }

    /// <summary>From outside, only for two items of equal ratio.</summary>
    public void Swap(int rank, int other)
    {
        (Weights[rank], Weights[other]) = (Weights[other], Weights[rank]);
        (Profits[rank], Profits[other]) = (Profits[other], Profits[rank]);
        (Origins[rank], Origins[other]) = (Origins[other], Origins[rank]);
    }

    /// <summary>Short keys that may tie two different ratios, but never put them the wrong way round.</summary>
    private static void FillCoarseKeys(Span<long> keys, ReadOnlySpan<long> weights, ReadOnlySpan<long> profits, ReadOnlySpan<int> items)
    {
        long lowest = long.MaxValue, highest = 0, used = 0;
        for (int index = 0; index < keys.Length; index++)
        {
            long weight = weights[items[index]], profit = profits[items[index]];
            long key = keys[index] = BitConverter.DoubleToInt64Bits((double)profit / weight);
            lowest = Math.Min(lowest, key);
            highest = Math.Max(highest, key);
            used |= weight | profit;
        }

        // A rounded quotient keeps the order only if its operands were not rounded first. Otherwise all keys tie.
        int spread = BitOperations.Log2((ulong)(highest - lowest)) + 1;
        int shift = used >> 53 != 0 ? 63 : Math.Max(0, spread - (3 * RadixSort.DigitBits(keys.Length)));
        for (int index = 0; index < keys.Length; index++)
        {
            keys[index] = (highest - keys[index]) >> shift;
        }
    }

    private void SettleEqualKeys(Span<long> keys)
    {
        for (int rank = 1; rank < keys.Length; rank++)
        {
            if (!Beats(rank, rank - 1))
            {
                continue;
            }

            int start = rank - 1, end = rank + 1;
            while (start > 0 && keys[start - 1] == keys[rank])
            {
                start--;
            }

            while (end < keys.Length && keys[end] == keys[rank])
            {
                end++;
            }

            if (end - start <= LongestInsertionSort)
            {
                InsertionSort(start, end);
            }
            else
            {
                ComparisonSort(start, end);
            }

            rank = end;
        }
    }

    private bool Beats(int rank, int other) => ExactMath.ProductLess(Profits[other], Weights[rank], Profits[rank], Weights[other]);

    private void InsertionSort(int start, int end)
    {
        for (int next = start + 1; next < end; next++)
        {
            for (int rank = next; rank > start && Beats(rank, rank - 1); rank--)
            {
                Swap(rank, rank - 1);
            }
        }
    }

    private void ComparisonSort(int start, int end)
    {
        int[] ranks = [.. Enumerable.Range(start, end - start)];
        Array.Sort(ranks, (left, right) => Beats(left, right) ? -1 : Beats(right, left) ? 1 : left - right);
        Array.ConvertAll(ranks, rank => Weights[rank]).CopyTo(Weights.Span[start..]);
        Array.ConvertAll(ranks, rank => Profits[rank]).CopyTo(Profits.Span[start..]);
        Array.ConvertAll(ranks, rank => Origins[rank]).CopyTo(Origins.Span[start..]);
    }
}
