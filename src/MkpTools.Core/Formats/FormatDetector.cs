using MkpTools.Formats.Csv;
using MkpTools.Formats.Tables;
using MkpTools.Formats.Text;

namespace MkpTools.Formats;

/// <summary>Tells the formats apart. Content that is unmistakable outranks the extension.</summary>
internal static class FormatDetector
{
    public static InstanceFormat FromExtension(string path) => Path.GetExtension(path).ToLowerInvariant() switch
    {
        ".txt" or ".dat" or ".mkp" => InstanceFormat.Text,
        ".csv" => InstanceFormat.Csv,
        ".tsv" or ".tab" => InstanceFormat.Tsv,
        ".json" => InstanceFormat.Json,
        ".xlsx" or ".xlsm" => InstanceFormat.Xlsx,
        _ => InstanceFormat.Auto,
    };

    public static bool IsWorkbook(ReadOnlySpan<byte> bytes, ReadContext context) => bytes switch
    {
        [0xD0, 0xCF, 0x11, 0xE0, ..] => throw context.File.Error($"The file is an old .xls workbook, or one with a password. Save it as .xlsx without a password, or as .csv."),
        [0x1F, 0x8B, ..] => throw context.File.Error($"The file is compressed with gzip. Unpack it first."),
        _ => context.Options.Format == InstanceFormat.Xlsx || (context.Options.Format == InstanceFormat.Auto && bytes is [(byte)'P', (byte)'K', 3, 4, ..]),
    };

    public static InstanceFormat OfText(ArraySegment<byte> utf8, RowKind expected, ReadContext context)
    {
        if (context.Options.Format != InstanceFormat.Auto)
        {
            return context.Options.Format;
        }

        InstanceFormat named = FromExtension(context.Path);
        var words = new TextTokens(utf8, commaSeparates: false);
        string first = words.MoveNext() ? words.Text : "";
        int firstLine = words.Line;
        if (first is ['{', ..] or ['['] or ['[', '{' or '[' or ']' or '"' or (>= '0' and <= '9'), ..] || (named == InstanceFormat.Json && first is ['/', '*', ..]))
        {
            // A table's title may start with a bracket too.
            return named is InstanceFormat.Csv or InstanceFormat.Tsv && CsvReader.HasHeader(utf8, expected, context) && first[0] == '[' && first is not (['['] or ['[', '{', ..]) ? named : InstanceFormat.Json;
        }

        bool startsWithCount = first != "" && first.All(char.IsAsciiDigit);
        bool countStandsAlone = startsWithCount && (!words.MoveNext() || words.Line > firstLine);
        bool restIsNumeric = !utf8.AsSpan(Math.Min(words.Start, utf8.Count)).ContainsAnyInRange((byte)'A', (byte)'z');
        if ((countStandsAlone || (startsWithCount && named is InstanceFormat.Text or InstanceFormat.Auto)) && restIsNumeric)
        {
            return InstanceFormat.Text;
        }

        return named is InstanceFormat.Csv or InstanceFormat.Tsv || (first != "" && CsvReader.HasHeader(utf8, expected, context)) ? InstanceFormat.Csv
            : named == InstanceFormat.Json ? named
            : InstanceFormat.Text;
    }
}
