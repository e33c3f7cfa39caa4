using System.Text;
using System.Text.RegularExpressions;
using MkpTools.Formats.Tables;

namespace MkpTools.Formats.Csv;

/// <summary>Reads a table whose columns are lined up with blanks, as kubectl, docker and Format-Table print it.</summary>
internal static partial class AlignedTable
{
    /// <summary>Whether the text starts like such a table, and whether its header names a weight or a capacity.</summary>
    public static (bool IsTable, bool HasHeader) Sniff(ArraySegment<byte> utf8, RowKind expected, ReadContext context)
    {
        List<Row> rows = [.. Rows(utf8[..Math.Min(utf8.Count, CsvReader.SampleBytes)], expected, context, isSample: true).Where(row => row.Cells.Length > 1).Take(Columns.SearchedRows)];
        return (rows.Count > 1 && !rows[0].HasNumber && rows.Exists(row => row.HasNumber), rows.Exists(row => Columns.TryHeader(row, expected, context.Options) is not null));
    }

    /// <summary>The lines between two blank ones are cut by their own header, or else as those before them were.</summary>
    public static IEnumerable<Row> Rows(ArraySegment<byte> utf8, RowKind expected, ReadContext context, bool isSample = false)
    {
        Func<string, string[]>? known = null;
        string header = "";
        int line = 0;
        foreach (List<string> block in Blocks(utf8, context))
        {
            // A sample may end in the middle of a line.
            if (isSample && utf8.Count == CsvReader.SampleBytes && block.Count > 2)
            {
                block.RemoveAt(block.Count - 1);
            }

            (int start, Func<string, string[]>? cut) = FindHeader(block, expected, context);
            if (cut is not null)
            {
                (known, header) = (cut, block[start]);
            }
            else if (block.Count > 0)
            {
                // Where no header is known yet, the cells only serve the error that lists the columns.
                cut = AlignedLayout.Candidates(known is null ? block : [header, .. block]).FirstOrDefault();
            }

            foreach ((int index, string text) in block.Index())
            {
                line++;
                if (!AlignedLayout.IsRule(text))
                {
                    yield return new Row(line, index < start || cut is null ? [text.Trim()] : [.. cut(text)]);
                }
            }

            yield return new Row(++line, []);
        }
    }

    /// <summary>The first line that is a header, and the way of cutting under which most of its columns have a meaning.</summary>
    private static (int Start, Func<string, string[]>? Cut) FindHeader(List<string> block, RowKind expected, ReadContext context)
    {
        for (int start = 0; start < Math.Min(block.Count, Columns.SearchedRows); start++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            string line = block[start];
            int Recognised(Func<string, string[]> cut) => Columns.TryHeader(new Row(0, [.. cut(line)]), expected, context.Options)?.Recognised ?? 0;
            Func<string, string[]>? Best(int lines) => AlignedLayout.Candidates(block.GetRange(start, Math.Min(lines, block.Count - start))).Where(cut => Recognised(cut) > 0).MaxBy(Recognised);

            // A few lines are tried first, so that the whole table is measured once only.
            if (!AlignedLayout.IsRule(line) && Best(lines: 3) is not null)
            {
                return Best(block.Count) is { } cut ? (start, cut) : throw Misaligned(block, start, context);
            }
        }

        return (0, null);
    }

    private static InstanceFormatException Misaligned(List<string> block, int start, ReadContext context) => context.File.Error(
        $"The lines under the header '{Place.Excerpt(block[start].Trim())}' neither line up with it nor have as many cells as it has. Line them up, or save the table as CSV.", Fault.Ambiguous);

    private static IEnumerable<List<string>> Blocks(ArraySegment<byte> utf8, ReadContext context)
    {
        using var text = new StreamReader(new MemoryStream(utf8.Array!, utf8.Offset, utf8.Count), Encoding.UTF8, detectEncodingFromByteOrderMarks: false);
        List<string> block = [];
        for (int number = 1; text.ReadLine() is string line; number++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            if (line.Length > Limits.RecordLength || block.Count > 2 * Limits.Count)
            {
                var place = new Place(context.Path, number);
                throw line.Length > Limits.RecordLength ? place.Error($"The line is longer than the limit of {Limits.RecordLength:N0} characters.", Fault.Limit) : Limits.TooMany(place, "rows");
            }

            line = Colour().Replace(line, "");
            if (string.IsNullOrWhiteSpace(line))
            {
                yield return block;
                block = [];
            }
            else
            {
                block.Add(line);
            }
        }

        yield return block;
    }

    [GeneratedRegex(@"\e\[[0-9;]*m")]
    private static partial Regex Colour();
}
