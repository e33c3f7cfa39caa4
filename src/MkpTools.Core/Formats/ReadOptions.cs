using System.Globalization;
using System.Text;

namespace MkpTools.Formats;

/// <summary>Settles what a file leaves open. Whatever is not set is detected.</summary>
public sealed record ReadOptions
{
    internal static readonly ReadOptions Default = new();

    /// <summary>The file's format.</summary>
    public InstanceFormat Format { get; init; }

    /// <summary>The encoding of a file that has no byte-order mark.</summary>
    public Encoding? Encoding { get; init; }

    /// <summary>What separates a table's fields.</summary>
    public char? Delimiter { get; init; }

    /// <summary>Whose decimal mark the numbers use. The current culture is never consulted.</summary>
    public CultureInfo? Culture { get; init; }

    /// <summary>The knapsacks' capacities, in place of any in the file.</summary>
    public IReadOnlyList<decimal>? Capacities { get; init; }

    /// <summary>A file that holds the knapsacks, in place of any in the main file.</summary>
    public string? KnapsackPath { get; init; }

    /// <summary>The header of the items' names.</summary>
    public string? NameColumn { get; init; }

    /// <summary>The header of the weights.</summary>
    public string? WeightColumn { get; init; }

    /// <summary>The header of the profits.</summary>
    public string? ProfitColumn { get; init; }

    /// <summary>The header of the items' numbers of copies.</summary>
    public string? QuantityColumn { get; init; }

    /// <summary>The header of the knapsacks' names.</summary>
    public string? KnapsackNameColumn { get; init; }

    /// <summary>The header of the capacities.</summary>
    public string? CapacityColumn { get; init; }

    /// <summary>The header of the knapsacks' numbers of copies.</summary>
    public string? KnapsackQuantityColumn { get; init; }

    /// <summary>The header of the column that says whether a row is an item or a knapsack.</summary>
    public string? TypeColumn { get; init; }

    /// <summary>The worksheet that holds the items.</summary>
    public string? ItemSheet { get; init; }

    /// <summary>The worksheet that holds the knapsacks.</summary>
    public string? KnapsackSheet { get; init; }

    internal bool GivesKnapsacks => Capacities is not null || KnapsackPath is not null;
}
