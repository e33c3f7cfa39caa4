using System.Numerics;
using MkpTools.Model;

namespace MkpTools.Bounds.Lagrangian;

/// <summary>
/// A problem without its symmetry. Items of one weight form a <em>size</em>, of which a packing takes the most
/// profitable; knapsacks of one capacity form a <em>bin</em> with a count. Weights must be positive.
/// </summary>
internal sealed class GroupedProblem
{
    // Leaves ten bits for multipliers that exceed the profits.
    private const int ScoreBits = 52;

    private readonly int scoreShift;

    public GroupedProblem(Problem source)
    {
        Source = source;
        Items = [.. Enumerable.Range(0, source.ItemCount)
            .OrderByDescending(item => source.Profits[item])
            .GroupBy(item => source.Weights[item])
            .OrderByDescending(size => size.Key)
            .Select(size => size.ToArray())];
        Knapsacks = [.. Enumerable.Range(0, source.KnapsackCount)
            .GroupBy(knapsack => source.Capacities[knapsack])
            .OrderBy(bin => bin.Key)
            .Select(bin => bin.ToArray())];
        Weights = [.. Items.Select(size => source.Weights[size[0]])];
        Capacities = [.. Knapsacks.Select(bin => source.Capacities[bin[0]])];
        scoreShift = ScoreBits - 1 - BitOperations.Log2((ulong)source.Profits.Sum());
        Scores = [.. Items.Select(size => size.Select(item => ScoreOf(source.Profits[item])).ToArray())];
    }

    public Problem Source { get; }

    /// <summary>Each size's weight, heaviest first.</summary>
    public long[] Weights { get; }

    /// <summary>Each size's items, most profitable first.</summary>
    public int[][] Items { get; }

    /// <summary>The profits of <see cref="Items"/> in fixed point, rounded up. Multipliers are in the same unit.</summary>
    public long[][] Scores { get; }

    /// <summary>Each bin's capacity, smallest first.</summary>
    public long[] Capacities { get; }

    /// <summary>Each bin's knapsacks.</summary>
    public int[][] Knapsacks { get; }

    public int SizeCount => Weights.Length;

    public int BinCount => Capacities.Length;

    /// <summary>The score that one unit of profit is worth.</summary>
    public double ScorePerProfit => Math.ScaleB(1, scoreShift);

    public long ProfitOfItem(int size, int copy) => Source.Profits[Items[size][copy]];

    /// <summary>Any packing that earns <paramref name="profit"/> scores at least this.</summary>
    public long ScoreOf(long profit) => scoreShift >= 0 ? profit << scoreShift : ((profit - 1) >> -scoreShift) + 1;

    /// <summary>No packing that scores at most <paramref name="score"/> earns more than this.</summary>
    public long ProfitOf(long score) =>
        scoreShift >= 0 ? score >> scoreShift : long.CreateSaturating(Int128.Min((Int128)score << -scoreShift, Problem.MaxTotal));

    /// <summary>The smallest bin that holds <paramref name="weight"/>, or the bin count if none does.</summary>
    public int SmallestBinFor(long weight)
    {
        int position = Array.BinarySearch(Capacities, weight);
        return position >= 0 ? position : ~position;
    }

    public long WeightOf(ReadOnlySpan<int> pattern)
    {
        long weight = 0;
        foreach (int size in pattern)
        {
            weight += Weights[size];
        }

        return weight;
    }

    /// <summary>Turns patterns into each item's knapsack. Copies beyond a size's items are dropped.</summary>
    public int[] Unfold(IEnumerable<Placement> placements)
    {
        int[] knapsackOf = new int[Source.ItemCount];
        Array.Fill(knapsackOf, Problem.Unpacked);
        int[] itemsUsed = new int[SizeCount];
        int[] knapsacksUsed = new int[BinCount];
        foreach ((int bin, int[] pattern) in placements)
        {
            int knapsack = Knapsacks[bin][knapsacksUsed[bin]++];
            foreach (int size in pattern)
            {
                if (itemsUsed[size] < Items[size].Length)
                {
                    knapsackOf[Items[size][itemsUsed[size]++]] = knapsack;
                }
            }
        }

        return knapsackOf;
    }
}

/// <summary>One knapsack of a bin, with its pattern: the sizes of its items in ascending order, a size once per copy.</summary>
internal readonly record struct Placement(int Bin, int[] Pattern);
