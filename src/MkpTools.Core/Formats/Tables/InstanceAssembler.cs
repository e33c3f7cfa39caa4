using System.Globalization;
using MkpTools.Model;

namespace MkpTools.Formats.Tables;

/// <summary>Makes an instance from the lists that one or two sources gave.</summary>
internal static class InstanceAssembler
{
    /// <summary>Knapsacks from the options, or else <paramref name="otherKnapsacks"/>, take the place of those among <paramref name="lists"/>.</summary>
    public static MkpInstance Build(string name, string? path, List<EntryList> lists, List<EntryList>? otherKnapsacks, ReadContext context, string knapsackParameter = "-KnapsackPath")
    {
        List<EntryList> items = lists.FindAll(list => list.Kind == RowKind.Item);
        List<EntryList> knapsacks = lists.FindAll(list => list.Kind == RowKind.Knapsack);
        IReadOnlyList<decimal>? capacities = context.Options.Capacities;
        if (items.Count == 0)
        {
            throw context.File.Error($"There are no items here, only knapsacks. Name the items' weights with -WeightColumn, or give this as {knapsackParameter} beside the items.");
        }

        if (capacities is not null || otherKnapsacks is not null)
        {
            if (knapsacks.Exists(list => list.Entries.Count > 0))
            {
                context.Warn(context.File, $"Its own knapsacks are replaced by those of {(capacities is null ? knapsackParameter : "-Capacity")}.");
            }

            knapsacks = capacities is null ? otherKnapsacks!.FindAll(list => list.Kind == RowKind.Knapsack) : [];
        }

        if (knapsacks.Count == 0 && capacities is null)
        {
            string sheet = items[0].Table.Locate(0, Columns.None).Sheet is null ? "" : " If they are on another sheet, name it with -KnapsackSheet.";
            throw context.File.Error($"There are items but no knapsacks. Give their capacities with -Capacity or {knapsackParameter}, or list them beside the items.{sheet}");
        }

        var builder = new MkpInstanceBuilder();
        int itemCount = Prepare(items, context);
        Prepare(knapsacks, context);
        builder.ReserveItems(itemCount);
        CheckUnits(items, knapsacks, context);
        items.Concat(knapsacks).ToList().ForEach(list => AddTo(builder, list, context.Cancellation));
        foreach (decimal capacity in capacities ?? [])
        {
            builder.AddKnapsack(capacity);
        }

        if (items.Find(list => !list.HasProfit && list.Entries.Count > 0) is EntryList unpriced)
        {
            context.Warn(unpriced.Table.Locate(0, Columns.None), $"There is no profit column, so each item's profit is its weight. If a column holds profits, name it with -ProfitColumn.");
        }

        return builder.Build(name, path);
    }

    /// <summary>Adds lists of one kind.</summary>
    public static void AddAll(MkpInstanceBuilder builder, List<EntryList> lists, ReadContext context)
    {
        Prepare(lists, context);
        lists.ForEach(list => AddTo(builder, list, context.Cancellation));
    }

    /// <summary>Takes out totals, and checks the limits before any quantity is expanded. Gives the number of copies.</summary>
    private static int Prepare(List<EntryList> lists, ReadContext context)
    {
        long count = 0;
        long nameCharacters = 0;
        foreach (EntryList list in lists)
        {
            if (!list.Table.IsExact)
            {
                TotalsRows.Remove(list, context);
            }

            foreach (Entry entry in list.Entries)
            {
                int copies = list.CopiesOf(entry);
                if ((count += copies) > Limits.Count)
                {
                    throw Limits.TooMany(list.Table.Locate(entry.Line, Columns.None), list.Plural);
                }

                if ((nameCharacters += (long)copies * (entry.Name?.Length ?? 0)) > Limits.FileBytes)
                {
                    throw list.Table.Locate(entry.Line, list.NameColumn).Error($"The names of all copies are longer than the limit of {Limits.FileBytes:N0} characters.", Fault.Limit);
                }
            }
        }

        return (int)count;
    }

    /// <summary>Numbers are never converted, so megabytes against gigabytes would give a plausible and wrong answer.</summary>
    private static void CheckUnits(List<EntryList> items, List<EntryList> knapsacks, ReadContext context)
    {
        EntryList[] lists = [.. items.Concat(knapsacks).Where(list => list.Entries.Count > 0)];
        EntryList[] withUnit = Array.FindAll(lists, list => list.AmountHeading.AnyUnit() is not null);
        static string UnitOf(EntryList list) => list.AmountHeading.AnyUnit()!.Replace("ib", "b", StringComparison.Ordinal).TrimEnd('s');
        if (Array.Find(withUnit, list => UnitOf(list) != UnitOf(withUnit[0])) is EntryList other)
        {
            throw other.Table.Locate(other.HeaderLine, other.AmountColumn).Error(
                $"'{Place.Excerpt(other.AmountHeading.Text)}' and '{Place.Excerpt(withUnit[0].AmountHeading.Text)}' name different units. Bring both columns to one unit.", Fault.Ambiguous);
        }

        // A bare number is a count of bytes, which is rarely meant when it is small and others are in GB.
        const decimal Megabyte = 1 << 20;
        static bool IsSmallAndBare(Entry entry) => !entry.Amount.HasUnit && entry.Amount.Value is > 0 and < Megabyte;
        bool anySuffix = Array.Exists(lists, list => list.Entries.Exists(entry => entry.Amount.HasUnit));
        bool hugeCapacities = context.Options.Capacities is [_, ..] given && given.All(capacity => capacity % (1024 * Megabyte) == 0 && capacity > 0);
        if (Array.Find(lists, list => anySuffix ? list.Entries.Exists(IsSmallAndBare) : hugeCapacities && list.Entries.TrueForAll(IsSmallAndBare)) is EntryList bare)
        {
            Entry entry = bare.Entries.Find(IsSmallAndBare);
            context.Warn(bare.Table.Locate(entry.Line, bare.AmountColumn),
                $"The {bare.AmountNoun} {bare.Settle(entry.Amount)} has no unit and counts as bytes beside sizes such as 1GB, which is 1,073,741,824. Check that all sizes use one unit.");
        }
    }

    private static void AddTo(MkpInstanceBuilder builder, EntryList list, CancellationToken cancellation)
    {
        foreach (Entry entry in list.Entries)
        {
            (decimal amount, decimal profit, int copies) = (list.Settle(entry.Amount), list.Settle(entry.Profit), list.CopiesOf(entry));
            for (int copy = 1; copy <= copies; copy++)
            {
                cancellation.ThrowIfCancellationRequested();
                string? name = copies == 1 || entry.Name is null ? entry.Name : string.Create(CultureInfo.InvariantCulture, $"{entry.Name}#{copy}");
                _ = list.Kind == RowKind.Item ? builder.AddItem(amount, profit, name) : builder.AddKnapsack(amount, name);
            }
        }
    }
}
