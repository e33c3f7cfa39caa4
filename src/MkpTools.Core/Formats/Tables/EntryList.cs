using MkpTools.Formats.Numbers;

namespace MkpTools.Formats.Tables;

/// <summary>One row's item or knapsack. Amount is the weight or the capacity.</summary>
internal readonly record struct Entry(int Line, string? Name, Numeral Amount, Numeral Profit, Numeral Quantity);

/// <summary>The items, or the knapsacks, under one header: reads their cells and keeps them until the numbers can be settled.</summary>
internal sealed class EntryList
{
    private static readonly Numeral One = new(1);

    private readonly NumberReader numbers;
    private readonly Func<Place> currentPlace;
    private readonly int name;
    private readonly int amount;
    private readonly int profit = Columns.None;
    private readonly int quantity;
    private int line;
    private int column;
    private decimal copies;

    public EntryList(RowKind kind, Columns columns, Table table, NumberReader numbers, ReadOptions options)
    {
        (Kind, Table, this.numbers, HeaderLine) = (kind, table, numbers, columns.Line);
        currentPlace = () => table.Locate(line, column);
        int Resolve(ColumnRole role) => columns.Resolve(role, table, options);

        if (kind == RowKind.Item)
        {
            (amount, profit, name, quantity) = (Resolve(ColumnRole.Weight), Resolve(ColumnRole.Profit), Resolve(ColumnRole.ItemName), Resolve(ColumnRole.ItemQuantity));
        }
        else
        {
            // Where items and knapsacks share a table, they also share the columns chosen for the items.
            bool shared = columns[ColumnRole.Type] != Columns.None;
            amount = Resolve(ColumnRole.Capacity);
            amount = amount != Columns.None ? amount : shared && options.WeightColumn is not null && columns[ColumnRole.Weight] != Columns.None ? Resolve(ColumnRole.Weight) : Resolve(ColumnRole.KnapsackSize);
            name = Resolve(ColumnRole.KnapsackName) is >= 0 and int own ? own : columns[ColumnRole.ItemName];
            quantity = Resolve(ColumnRole.KnapsackQuantity) is >= 0 and int count ? count : shared ? columns[ColumnRole.ItemQuantity] : Columns.None;
        }

        ColumnRole role = kind == RowKind.Item ? ColumnRole.Weight : ColumnRole.Capacity;
        AmountHeading = amount == Columns.None ? throw columns.Missing(role, table, options) : columns.Headings[amount];
        AmountNoun = role.Noun;
    }

    public RowKind Kind { get; }

    public Table Table { get; }

    public int HeaderLine { get; }

    public Heading AmountHeading { get; }

    public string AmountNoun { get; }

    public string Plural => Kind == RowKind.Item ? "items" : "knapsacks";

    public int AmountColumn => amount;

    public int NameColumn => name;

    public bool HasProfit => profit != Columns.None;

    public List<Entry> Entries { get; } = [];

    /// <summary>The lines whose text suggests a totals row.</summary>
    public Dictionary<int, TotalsLabel> Labels { get; } = [];

    /// <summary>Whether each row said what it is.</summary>
    public bool IsTyped { get; init; }

    public decimal Settle(Numeral numeral) => numbers.Settle(numeral);

    public int CopiesOf(Entry entry)
    {
        decimal count = Settle(entry.Quantity);
        return !decimal.IsInteger(count) ? throw Table.Locate(entry.Line, quantity).Error($"The quantity {count} is not a whole number.")
            : count > Limits.Count ? throw Limits.TooMany(Table.Locate(entry.Line, quantity), Plural)
            : (int)count;
    }

    /// <summary>With <paramref name="blanksAreZero"/>, as on a totals row, a number may be left out.</summary>
    public Entry Read(Row row, bool blanksAreZero = false)
    {
        Numeral Number(int at, string noun) => blanksAreZero && Row.IsBlankCell(row[at]) ? default : ReadNumber(row, at, noun);

        Numeral size = Number(amount, AmountNoun);
        string? label = row[name] switch
        {
            string text when Table.IsExact => text,
            var cell when Row.IsBlankCell(cell) => null,
            string text => Table.CleanName(text),
            _ => row.Text(name),
        };
        return new Entry(row.Line, label, size, HasProfit ? Number(profit, "profit") : size, Row.IsBlankCell(row[quantity]) ? One : ReadNumber(row, quantity, "quantity"));
    }

    public void Add(Entry entry)
    {
        // A totals row may double the count until it is taken out; the exact check comes when the instance is built.
        copies += Math.Min(entry.Quantity.Value, 4m * Limits.Count);
        if (Entries.Count > Limits.Count || copies > 3m * Limits.Count)
        {
            throw Limits.TooMany(Table.Locate(entry.Line, quantity), Plural);
        }

        Entries.Add(entry);
    }

    private Numeral ReadNumber(Row row, int at, string noun)
    {
        (line, column) = (row.Line, at);
        return row[at] switch
        {
            string text => numbers.Read(text, noun, currentPlace),
            decimal value and >= 0 => new Numeral(value),
            _ => NumberReader.ReadInvariant(row.Text(at), noun, currentPlace),
        };
    }
}
