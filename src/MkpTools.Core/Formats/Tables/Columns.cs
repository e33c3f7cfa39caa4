using MkpTools.Formats.Numbers;

namespace MkpTools.Formats.Tables;

/// <summary>A header row, and which of its columns holds what.</summary>
internal sealed class Columns
{
    public const int None = -1;

    /// <summary>How far down a header is sought.</summary>
    public const int SearchedRows = 100;

    private readonly Dictionary<ColumnRole, int[]> found = [];

    public Columns(Row header, ReadOptions options)
    {
        Line = header.Line;
        Headings = Array.ConvertAll(header.Cells, cell => Heading.Of(Row.TextOf(cell)));
        Width = Array.FindLastIndex(Headings, heading => heading.Text != "") + 1;
        foreach (ColumnRole role in ColumnRole.All)
        {
            found[role] = role.Find(Headings, options);
        }
    }

    public int Line { get; }

    public Heading[] Headings { get; }

    public int Width { get; }

    /// <summary>How many columns have a known meaning.</summary>
    public int Recognised => found.Values.SelectMany(columns => columns).Distinct().Count();

    public bool HasWeightAndCapacity => this[ColumnRole.Weight] != None && this[ColumnRole.Capacity] != None;

    public string Listing => string.Join(", ", Headings.Where(heading => heading.Text != "").Take(20).Select(heading => $"'{Place.Excerpt(heading.Text)}'"));

    /// <summary>The first column that fits, or <see cref="None"/>.</summary>
    public int this[ColumnRole role] => found[role] is [int first, ..] ? first : None;

    /// <summary>The row as a header, if it names a weight or a capacity.</summary>
    public static Columns? TryHeader(Row row, RowKind expected, ReadOptions options)
    {
        var columns = new Columns(row, options);
        int amount = Math.Max(columns[ColumnRole.Weight], columns[ColumnRole.Capacity]);
        amount = amount == None && expected == RowKind.Knapsack ? columns[ColumnRole.KnapsackSize] : amount;

        // "Capacity,64" is a label and its value. Beside other known headers, a number is just a header such as 2024.
        bool isLabel = columns.Recognised < 2 && Array.Exists(columns.Headings, heading => Numeral.Parse(heading.Text, out _) is null);
        return amount == None || isLabel ? null : columns;
    }

    /// <summary>Like the indexer, but refuses a role that two columns claim, or whose chosen column is absent.</summary>
    public int Resolve(ColumnRole role, Table table, ReadOptions options)
    {
        if (found[role] is [int first, int second, ..] && role != ColumnRole.ItemName && role != ColumnRole.KnapsackName)
        {
            throw table.Locate(Line, second).Error(
                $"Both '{Place.Excerpt(Headings[first].Text)}' and '{Place.Excerpt(Headings[second].Text)}' could hold the {role.Noun}. Name one with {role.Parameter}, or rename the other.", Fault.Ambiguous);
        }

        return this[role] == None && role.Chosen(options) is not null ? throw Missing(role, table, options) : this[role];
    }

    public InstanceFormatException Missing(ColumnRole role, Table table, ReadOptions options) => role.Chosen(options) is string name
        ? table.Locate(Line, None).Error($"There is no column '{name}', which {role.Parameter} names. The columns are {Listing}.")
        : table.Locate(Line, None).Error($"No column holds the {role.Noun}. The columns are {Listing}; name the right one with {role.Parameter}.");
}
