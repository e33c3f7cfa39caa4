namespace MkpTools.Model;

/// <summary>A packing, with the bound that says how much better any other could be.</summary>
public sealed class MkpSolution
{
    internal MkpSolution(MkpInstance instance, int[] knapsackOf, long scaledProfit, long scaledUpperBound)
    {
        Instance = instance;
        KnapsackOf = knapsackOf;
        ScaledProfit = scaledProfit;
        ScaledUpperBound = scaledUpperBound;
    }

    /// <summary>The instance's name.</summary>
    public string Name => Instance.Name;

    /// <summary>Optimal exactly when <see cref="Profit"/> equals <see cref="UpperBound"/>.</summary>
    public SolutionStatus Status => ScaledProfit == ScaledUpperBound ? SolutionStatus.Optimal : SolutionStatus.Feasible;

    /// <summary>Why the solver stopped.</summary>
    public StopReason StopReason { get; internal init; }

    /// <summary>The profit of the packed items.</summary>
    public decimal Profit => Instance.ProfitScale.ToDecimal(ScaledProfit);

    /// <summary>No packing earns more than this.</summary>
    public decimal UpperBound => Instance.ProfitScale.ToDecimal(ScaledUpperBound);

    /// <summary>How far the bound is above the profit, in percent of the profit; 100 if only the profit is zero.</summary>
    public double Gap => GapPercent(ScaledProfit, ScaledUpperBound);

    /// <summary>The time that the solver took.</summary>
    public TimeSpan Elapsed { get; internal init; }

    /// <summary>The solver stage that last improved the packing or the bound.</summary>
    public string Stage { get; internal init; } = "";

    /// <summary>A row per packed item, in the order of the items.</summary>
    public IReadOnlyList<MkpAssignment> Assignments => field ??= ListItems(packed: true, AssignmentOf);

    /// <summary>A row per knapsack, empty ones too.</summary>
    public IReadOnlyList<MkpKnapsackLoad> Knapsacks => field ??= ListLoads();

    /// <summary>A row per item that is left out.</summary>
    public IReadOnlyList<MkpUnpackedItem> Unpacked => field ??= ListItems(packed: false, UnpackedItemOf);

    /// <summary>The instance that was solved.</summary>
    public MkpInstance Instance { get; }

    /// <summary>Each item's knapsack, or <see cref="Problem.Unpacked"/>.</summary>
    internal int[] KnapsackOf { get; }

    internal long ScaledProfit { get; }

    internal long ScaledUpperBound { get; }

    /// <summary>The instance's name.</summary>
    public override string ToString() => Name;

    internal static double GapPercent(long profit, long upperBound) =>
        upperBound == profit ? 0 : profit == 0 ? 100 : 100.0 * (upperBound - profit) / profit;

    private ComputedList<T> ListItems<T>(bool packed, Func<int, T> rowOf)
    {
        int[] items = [.. Enumerable.Range(0, KnapsackOf.Length).Where(item => (KnapsackOf[item] != Problem.Unpacked) == packed)];
        return new ComputedList<T>(items.Length, position => rowOf(items[position]));
    }

    private MkpAssignment AssignmentOf(int index)
    {
        MkpItem item = Instance.ItemAt(index);
        return new MkpAssignment(item.Name, Instance.KnapsackName(KnapsackOf[index]), index, KnapsackOf[index], item.Weight, item.Profit);
    }

    private MkpUnpackedItem UnpackedItemOf(int index)
    {
        MkpItem item = Instance.ItemAt(index);
        return new MkpUnpackedItem(item.Name, index, item.Weight, item.Profit);
    }

    private ComputedList<MkpKnapsackLoad> ListLoads()
    {
        Problem problem = Instance.Problem;
        var totals = new (long Weight, long Profit, int Count)[problem.KnapsackCount];
        for (int item = 0; item < KnapsackOf.Length; item++)
        {
            if (KnapsackOf[item] != Problem.Unpacked)
            {
                ref var total = ref totals[KnapsackOf[item]];
                total = (total.Weight + problem.Weights[item], total.Profit + problem.Profits[item], total.Count + 1);
            }
        }

        return new ComputedList<MkpKnapsackLoad>(totals.Length, knapsack => new MkpKnapsackLoad(
            Instance.KnapsackName(knapsack),
            knapsack,
            Instance.WeightScale.ToDecimal(problem.Capacities[knapsack]),
            Instance.WeightScale.ToDecimal(totals[knapsack].Weight),
            Instance.ProfitScale.ToDecimal(totals[knapsack].Profit),
            totals[knapsack].Count));
    }
}
