namespace MkpTools.Model;

/// <summary>
/// The bare numbers that the algorithms work on: non-negative integers, with each array's total below 2^62.
/// The arrays are shared, so nobody writes to them.
/// </summary>
internal sealed class Problem(long[] weights, long[] profits, long[] capacities)
{
    /// <summary>Two totals up to this can be added without overflow.</summary>
    public const long MaxTotal = (1L << 62) - 1;

    /// <summary>In an array that gives each item's knapsack, the mark of an item that has none.</summary>
    public const int Unpacked = -1;

    public long[] Weights { get; } = weights;

    public long[] Profits { get; } = profits;

    public long[] Capacities { get; } = capacities;

    public int ItemCount => Weights.Length;

    public int KnapsackCount => Capacities.Length;

    public Problem WithCapacities(long[] capacities) => new(Weights, Profits, capacities);

    /// <summary>Each item's knapsack when nothing is packed.</summary>
    public int[] EmptyPacking()
    {
        int[] knapsackOf = new int[ItemCount];
        Array.Fill(knapsackOf, Unpacked);
        return knapsackOf;
    }
}
