namespace MkpTools.Formats.Tables;

/// <summary>A thing that a column can hold, with the parameter that names it and its usual headers, best first.</summary>
internal sealed class ColumnRole(string noun, string parameter, Func<ReadOptions, string?> chosen, params string[] ranks)
{
    public static readonly ColumnRole Weight = new("weight", "-WeightColumn", options => options.WeightColumn,
        "weight weights itemweight itemweights", "size sizes itemsize itemsizes jobsize", "demand demands", "w");

    public static readonly ColumnRole Profit = new("profit", "-ProfitColumn", options => options.ProfitColumn,
        "profit profits itemprofit itemprofits", "value values itemvalue itemvalues", "benefit benefits reward rewards utility worth", "p v");

    public static readonly ColumnRole Capacity = new("capacity", "-CapacityColumn", options => options.CapacityColumn,
        "capacity capacities bincapacity bincapacities knapsackcapacity knapsackcapacities hostcapacity", "cap caps maxweight maxsize maxcapacity");

    /// <summary>Stands in for the capacity in a table that is known to list knapsacks.</summary>
    public static readonly ColumnRole KnapsackSize = new("capacity", "-CapacityColumn", options => options.CapacityColumn, "size sizes", "weight weights limit", "c");

    public static readonly ColumnRole ItemName = new("name", "-NameColumn", options => options.NameColumn,
        "itemname itemnames jobname taskname", "name names", "item job task label", "id ids itemid jobid taskid sku");

    public static readonly ColumnRole KnapsackName = new("name", "-KnapsackNameColumn", options => options.KnapsackNameColumn,
        "knapsackname knapsacknames binname binnames hostname hostnames servername nodename", "name names",
        "knapsack bin host server node machine label", "id ids knapsackid binid hostid");

    public static readonly ColumnRole ItemQuantity = new("quantity", "-QuantityColumn", options => options.QuantityColumn,
        "quantity quantities qty", "copies", "count counts");

    public static readonly ColumnRole KnapsackQuantity = new("quantity", "-KnapsackQuantityColumn", options => options.KnapsackQuantityColumn,
        "quantity quantities qty", "copies", "count counts");

    public static readonly ColumnRole Type = new("type", "-TypeColumn", options => options.TypeColumn, "type", "kind");

    public static readonly ColumnRole[] All = [Weight, Profit, Capacity, KnapsackSize, ItemName, KnapsackName, ItemQuantity, KnapsackQuantity, Type];

    private static readonly string[] ItemWords = ["item", "items", "job", "jobs", "task", "tasks"];

    private static readonly string[] KnapsackWords =
        ["knapsack", "knapsacks", "bin", "bins", "host", "hosts", "server", "servers", "node", "nodes", "machine", "machines"];

    private readonly string[][] synonyms = Array.ConvertAll(ranks, rank => rank.Split(' '));

    public string Noun => noun;

    public string Parameter => parameter;

    /// <summary>What a type cell, a sheet's name or a JSON key says its rows are.</summary>
    public static RowKind KindOf(string word)
    {
        if (word is "item" or "knapsack")
        {
            return word is "item" ? RowKind.Item : RowKind.Knapsack;
        }

        string key = Heading.KeyOf(word);
        return ItemWords.Contains(key) ? RowKind.Item : KnapsackWords.Contains(key) ? RowKind.Knapsack : RowKind.Unknown;
    }

    public string? Chosen(ReadOptions options) => chosen(options);

    /// <summary>The columns that fit best: none, one, or several that fit equally.</summary>
    public int[] Find(Heading[] headings, ReadOptions options)
    {
        int[] Where(Func<Heading, bool> fits) => [.. Enumerable.Range(0, headings.Length).Where(column => fits(headings[column]))];

        if (chosen(options)?.Trim() is string name)
        {
            string key = Heading.KeyOf(name);
            int[] exact = Where(heading => name.Equals(heading.Text, StringComparison.OrdinalIgnoreCase));
            return exact.Length > 0 ? exact : Where(heading => key != "" && (heading.Key == key || Heading.KeyOf(heading.Text) == key));
        }

        // A column that the user gave another role, as with -WeightColumn Count, is taken.
        bool IsFree(Heading heading) => !Array.Exists(All, role => !role.IsOfOtherKind(this) && heading.Text.Equals(role.Chosen(options)?.Trim(), StringComparison.OrdinalIgnoreCase));
        return synonyms.Select(rank => Where(heading => Array.Exists(rank, heading.Matches) && IsFree(heading))).FirstOrDefault(found => found.Length > 0, []);
    }

    private bool IsOfOtherKind(ColumnRole other) => this != Type && other != Type && IsOfItems != other.IsOfItems;

    private bool IsOfItems => this == Weight || this == Profit || this == ItemName || this == ItemQuantity;
}
