namespace MkpTools.Formats.Tables;

/// <summary>A header and the rows read under it so far.</summary>
internal sealed class Section
{
    public EntryList? Items;
    public EntryList? Knapsacks;

    public Section(Columns columns, RowKind expected, bool isAnother)
    {
        Columns = columns;
        (Type, Weight, Capacity) = (columns[ColumnRole.Type], columns[ColumnRole.Weight], columns[ColumnRole.Capacity]);
        Kind = expected == RowKind.Knapsack ? expected
            : Capacity == Columns.None ? RowKind.Item
            : Weight == Columns.None ? RowKind.Knapsack
            : Weight == Capacity && expected == RowKind.Unknown ? KindOfShared(columns, isAnother)
            : expected;
        Capacity = Capacity == Columns.None && Kind == RowKind.Knapsack ? columns[ColumnRole.KnapsackSize] : Capacity;
    }

    public Columns Columns { get; }

    public int Type { get; }

    public int Weight { get; }

    public int Capacity { get; }

    /// <summary>What all rows are if there is no type column; unknown if each row's filled cell decides.</summary>
    public RowKind Kind { get; }

    /// <summary>Null until the first row shows it.</summary>
    public bool? IsTyped { get; set; }

    /// <summary>Where one header serves both sides, as with -Resource Cpu, the items come first and a later table that starts with a header such as Host lists knapsacks.</summary>
    private static RowKind KindOfShared(Columns columns, bool isAnother) =>
        isAnother && columns[ColumnRole.KnapsackName] is int name && name == Array.FindIndex(columns.Headings, heading => heading.Text != "") && name != columns[ColumnRole.ItemName] ? RowKind.Knapsack : RowKind.Item;
}
