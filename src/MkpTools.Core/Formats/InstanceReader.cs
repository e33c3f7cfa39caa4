using MkpTools.Formats.Csv;
using MkpTools.Formats.Json;
using MkpTools.Formats.Tables;
using MkpTools.Formats.Text;
using MkpTools.Formats.Xlsx;
using MkpTools.Model;

namespace MkpTools.Formats;

/// <summary>Sends a file to the reader of its format, and joins it with knapsacks that are given apart.</summary>
internal sealed class InstanceReader : IDisposable
{
    private readonly List<IDisposable> open = [];
    private string? name;

    public static MkpInstance Read(ArraySegment<byte> bytes, ReadContext context)
    {
        using var reader = new InstanceReader();
        try
        {
            List<EntryList>? lists = reader.ReadLists(bytes, context.Options.GivesKnapsacks ? RowKind.Item : RowKind.Unknown, context, out MkpInstance? whole);
            string name = reader.name ?? context.InstanceName;
            if (whole is not null && !context.Options.GivesKnapsacks)
            {
                return whole;
            }

            return InstanceAssembler.Build(name, context.Path, lists ?? ListsOf(whole!, context), reader.ReadKnapsackFile(context), context);
        }
        catch (InvalidInstanceException invalid)
        {
            throw context.File.Error($"{invalid.Message}", Fault.Limit);
        }
    }

    public void Dispose() => open.ForEach(resource => resource.Dispose());

    /// <summary>A benchmark file as tables, for the rare case that only half of it is wanted.</summary>
    private static List<EntryList> ListsOf(MkpInstance instance, ReadContext context)
    {
        IEnumerable<object?[]> rows = [
            ["type", "weight", "profit", "capacity"],
            .. instance.Items.Select(object?[] (item) => ["item", item.Weight, item.Profit]),
            .. instance.Knapsacks.Select(object?[] (knapsack) => ["knapsack", null, null, knapsack.Capacity])];
        var table = new Table(rows.Select(cells => new Row(0, cells)), (_, _) => context.File) { IsKeyed = true, IsExact = true };
        return new TableReader(table, RowKind.Unknown, new Numbers.NumberReader(null), context with { Options = ReadOptions.Default }).Read();
    }

    private List<EntryList>? ReadKnapsackFile(ReadContext main)
    {
        if (main.Options.KnapsackPath is not string path || main.Options.Capacities is not null)
        {
            return null;
        }

        // The two files may come from different tools, so the second one's format is detected anew.
        ReadContext context = main with { Path = Path.GetFullPath(path), Options = main.Options with { Format = InstanceFormat.Auto } };
        FileBytes file = FileBytes.Read(context.Path, context.Cancellation);
        open.Add(file);
        List<EntryList> lists = ReadLists(file.Content, RowKind.Knapsack, context, out MkpInstance? whole) ?? ListsOf(whole!, context);
        return lists.Exists(list => list.Kind == RowKind.Knapsack) ? lists : throw context.File.Error($"The file holds no knapsacks. Name their column with -CapacityColumn, or their sheet with -KnapsackSheet.");
    }

    /// <summary>Gives either lists or, for the text format, a whole instance.</summary>
    private List<EntryList>? ReadLists(ArraySegment<byte> bytes, RowKind expected, ReadContext context, out MkpInstance? whole)
    {
        whole = null;
        if (FormatDetector.IsWorkbook(bytes, context))
        {
            return XlsxReader.Read(bytes, expected, context);
        }

        ArraySegment<byte> utf8 = TextDecoder.ToUtf8(bytes, context);
        if (utf8.AsSpan().Trim(" \t\r\n"u8).IsEmpty)
        {
            throw new Place(context.Path, 1, 1).Error($"The file is empty.");
        }

        switch (FormatDetector.OfText(utf8, expected, context))
        {
            case InstanceFormat.Text when expected == RowKind.Knapsack && !GeneralTextReader.HasFittingCount(utf8):
                throw new Place(context.Path, 1).Error($"The file lists no knapsacks that can be read. If it is a list of capacities, add a first line that says Capacity.");
            case InstanceFormat.Text:
                whole = PlainTextReader.TryRead(utf8) is Problem problem
                    ? new MkpInstance(context.InstanceName, problem) { Path = context.Path }
                    : GeneralTextReader.Read(utf8, context);
                return null;
            case InstanceFormat.Json:
                var json = new JsonReader(utf8, context);
                open.Add(json);
                List<EntryList> lists = json.Read(expected);
                name = json.Name;
                return lists;
            default:
                return CsvReader.Read(utf8, expected, context);
        }
    }
}
