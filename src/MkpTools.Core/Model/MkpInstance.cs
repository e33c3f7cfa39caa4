using System.Globalization;

namespace MkpTools.Model;

/// <summary>An immutable multiple knapsack instance. <see cref="MkpInstanceBuilder"/> makes one.</summary>
public sealed class MkpInstance
{
    /// <summary>Trusts that <paramref name="problem"/> keeps the limits of its type.</summary>
    internal MkpInstance(string name, Problem problem)
    {
        Name = name;
        Problem = problem;
    }

    /// <summary>The name that every result carries.</summary>
    public string Name { get; }

    /// <summary>The file that the instance was read from, if any.</summary>
    public string? Path { get; internal init; }

    /// <summary>The number of items, n.</summary>
    public int ItemCount => Problem.ItemCount;

    /// <summary>The number of knapsacks, m.</summary>
    public int KnapsackCount => Problem.KnapsackCount;

    /// <summary>The items, in the order given.</summary>
    public IReadOnlyList<MkpItem> Items => new ComputedList<MkpItem>(ItemCount, ItemAt);

    /// <summary>The knapsacks, in the order given.</summary>
    public IReadOnlyList<MkpKnapsack> Knapsacks => new ComputedList<MkpKnapsack>(KnapsackCount, KnapsackAt);

    internal Problem Problem { get; }

    /// <summary>Shared by weights and capacities.</summary>
    internal DecimalScale WeightScale { get; init; }

    internal DecimalScale ProfitScale { get; init; }

    /// <summary>Null, as a whole or in one place, where the default name applies.</summary>
    internal string?[]? ItemNames { get; init; }

    internal string?[]? KnapsackNames { get; init; }

    /// <summary>The instance's name.</summary>
    public override string ToString() => Name;

    internal static string DefaultItemName(int index) => "Item" + (index + 1).ToString(CultureInfo.InvariantCulture);

    internal static string DefaultKnapsackName(int index) => "Knapsack" + (index + 1).ToString(CultureInfo.InvariantCulture);

    internal string ItemName(int index) => ItemNames?[index] ?? DefaultItemName(index);

    internal string KnapsackName(int index) => KnapsackNames?[index] ?? DefaultKnapsackName(index);

    internal MkpItem ItemAt(int index) =>
        new(ItemName(index), WeightScale.ToDecimal(Problem.Weights[index]), ProfitScale.ToDecimal(Problem.Profits[index]));

    internal MkpKnapsack KnapsackAt(int index) => new(KnapsackName(index), WeightScale.ToDecimal(Problem.Capacities[index]));
}
