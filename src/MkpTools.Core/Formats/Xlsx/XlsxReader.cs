using System.IO.Compression;
using MkpTools.Formats.Numbers;
using MkpTools.Formats.Tables;
using Sheet = (string Name, bool Hidden, System.Collections.Generic.IEnumerable<(bool Hidden, object?[] Cells)> Rows);

namespace MkpTools.Formats.Xlsx;

/// <summary>Reads a workbook: picks the sheets, and hands their rows to <see cref="TableReader"/>.</summary>
internal static class XlsxReader
{
    private const int MostRows = 1 << 20;

    private static readonly Func<Stream, List<Sheet>> Open = PrivateLibraries.Bind(ExcelLibrary.Open);

    public static List<EntryList> Read(ArraySegment<byte> bytes, RowKind expected, ReadContext context)
    {
        try
        {
            CheckPackage(bytes, context);
            using var stream = new CancellableStream(bytes, context.Cancellation);
            return ReadSheets(Open(stream), expected, context);
        }
        catch (Exception damage) when (damage is not (InstanceFormatException or OperationCanceledException or OutOfMemoryException))
        {
            // The library reports a damaged file through whichever exception it runs into.
            throw context.File.Error($"The file is damaged, or is no xlsx workbook: {damage.Message}");
        }
    }

    private static void CheckPackage(ArraySegment<byte> bytes, ReadContext context)
    {
        // The framework inflates no entry beyond its declared size, so the declared sizes can be trusted.
        using var package = new ZipArchive(new CancellableStream(bytes, context.Cancellation));
        if (package.Entries.Sum(entry => (double)entry.Length) > Limits.UnpackedWorkbookBytes)
        {
            throw context.File.Error($"The workbook unpacks to more than the limit of {Limits.UnpackedWorkbookBytes:N0} bytes.", Fault.Limit);
        }

        if (!package.Entries.Any(entry => entry.FullName.EndsWith("workbook.xml", StringComparison.OrdinalIgnoreCase)))
        {
            throw context.File.Error($"The file is a zip archive, but no xlsx workbook. Unpack it, or save it as .xlsx or .csv.");
        }
    }

    private static List<EntryList> ReadSheets(List<Sheet> sheets, RowKind expected, ReadContext context)
    {
        List<EntryList> lists = [];
        List<EntryList> Read(Sheet sheet, RowKind kind) => new TableReader(TableOf(sheet, context, warn: true), kind, new NumberReader(context.Options.Culture, context: context), context).Read();

        if (expected != RowKind.Knapsack)
        {
            Sheet items = Choose(sheets, RowKind.Item, context) ?? sheets.Find(sheet => !sheet.Hidden && sheet.Rows.Any(row => row.Cells.Length > 0));
            lists = items.Name is null ? throw context.File.Error($"The workbook has no visible sheet with data. If it was saved as Strict Open XML, save it as an ordinary Excel workbook.") : Read(items, expected);
            sheets = sheets.FindAll(sheet => sheet.Name != items.Name || context.Options.KnapsackSheet is not null);
        }

        bool wanted = expected != RowKind.Item && (context.Options.KnapsackSheet is not null || !lists.Exists(list => list.Kind == RowKind.Knapsack && list.Entries.Count > 0));
        if (wanted && (Choose(sheets, RowKind.Knapsack, context) ?? (expected == RowKind.Knapsack && sheets.Count == 1 ? sheets[0] : null)) is Sheet knapsacks)
        {
            lists.RemoveAll(list => list.Kind == RowKind.Knapsack);
            lists.AddRange(Read(knapsacks, RowKind.Knapsack).Where(list => list.Kind == RowKind.Knapsack));
        }

        return lists;
    }

    /// <summary>The sheet that the user named, else the one whose name says what it holds, else the one whose header does.</summary>
    private static Sheet? Choose(List<Sheet> sheets, RowKind kind, ReadContext context)
    {
        (string? chosen, string parameter, string plural) = kind == RowKind.Item
            ? (context.Options.ItemSheet, "-ItemSheet", "items")
            : (context.Options.KnapsackSheet, "-KnapsackSheet", "knapsacks");
        static string Names(List<Sheet> sheets) => string.Join(", ", sheets.Select(sheet => $"'{sheet.Name}'"));
        if (chosen is not null)
        {
            return sheets.FindAll(sheet => sheet.Name.Trim().Equals(chosen.Trim(), StringComparison.OrdinalIgnoreCase)) is [Sheet named, ..]
                ? named
                : throw context.File.Error($"There is no sheet '{chosen}', which {parameter} names. The sheets are {Names(sheets)}.");
        }

        List<Sheet> visible = sheets.FindAll(sheet => !sheet.Hidden && (kind == RowKind.Knapsack || !sheet.Name.Equals(context.Options.KnapsackSheet, StringComparison.OrdinalIgnoreCase)));
        List<Sheet> fitting = visible.FindAll(sheet => ColumnRole.KindOf(sheet.Name) == kind);
        fitting = fitting.Count > 0 ? fitting : visible.FindAll(sheet => ColumnRole.KindOf(sheet.Name) == RowKind.Unknown && HasHeaderOf(sheet, kind, context));
        return fitting.Count > 1
            ? throw context.File.Error($"The {plural} could be on any of the sheets {Names(fitting)}. Name one with {parameter}.", Fault.Ambiguous)
            : fitting.Count == 1 ? fitting[0] : null;
    }

    private static bool HasHeaderOf(Sheet sheet, RowKind kind, ReadContext context) =>
        TableOf(sheet, context, warn: false).Rows.Where(row => !row.IsBlank).Take(Columns.SearchedRows)
            .Any(row => Columns.TryHeader(row, RowKind.Unknown, context.Options)?[kind == RowKind.Item ? ColumnRole.Weight : ColumnRole.Capacity] >= 0);

    private static Table TableOf(Sheet sheet, ReadContext context, bool warn)
    {
        Place Locate(int row, int column) => new(context.Path, row, column + 1) { Sheet = sheet.Name, InRows = true };

        IEnumerable<Row> Rows()
        {
            int line = 0;
            foreach ((bool hidden, object?[] cells) in sheet.Rows)
            {
                if (++line > MostRows)
                {
                    throw Locate(0, Columns.None).Error($"The sheet has more rows than the format's limit of {MostRows:N0}.", Fault.Limit);
                }

                if (warn && hidden && cells.Length > 0)
                {
                    warn = false;
                    context.Warn(Locate(line, Columns.None), $"The row is hidden or filtered out. Such rows are read like the others.");
                }

                yield return new Row(line, cells);
            }
        }

        return new Table(Rows(), Locate);
    }

    /// <summary>The library takes no token, and scans a whole sheet before it gives the first row.</summary>
    private sealed class CancellableStream(ArraySegment<byte> bytes, CancellationToken cancellation) : MemoryStream(bytes.Array!, bytes.Offset, bytes.Count, writable: false)
    {
        public override int Read(byte[] buffer, int offset, int count)
        {
            cancellation.ThrowIfCancellationRequested();
            return base.Read(buffer, offset, count);
        }
    }
}
