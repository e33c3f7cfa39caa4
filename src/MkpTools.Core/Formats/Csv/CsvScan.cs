using System.Runtime.CompilerServices;

namespace MkpTools.Formats.Csv;

/// <summary>Two quick passes over the bytes, ahead of the parser.</summary>
internal static class CsvScan
{
    private const byte Quote = (byte)'"';

    /// <summary>
    /// Drops the spaces that people put around a quoted field. The parser can then stay strict:
    /// a lenient one lets an unclosed quote swallow the rows after it.
    /// </summary>
    public static ArraySegment<byte> TrimAroundQuotes(ArraySegment<byte> utf8, byte delimiter)
    {
        ReadOnlySpan<byte> rest = utf8;
        if (delimiter == ' ' || (rest.IndexOf(" \""u8) < 0 && rest.IndexOf("\" "u8) < 0))
        {
            return utf8;
        }

        var trimmed = new MemoryStream(rest.Length);
        while (!rest.IsEmpty)
        {
            if (rest.TrimStart((byte)' ') is [Quote, ..] field)
            {
                int length = QuotedLength(field);
                trimmed.Write(field[..length]);
                rest = field[length..].TrimStart((byte)' ');
            }

            int end = rest.IndexOfAny(delimiter, (byte)'\n', (byte)'\r') is >= 0 and int found ? found + 1 : rest.Length;
            trimmed.Write(rest[..end]);
            rest = rest[end..];
        }

        return new ArraySegment<byte>(trimmed.GetBuffer(), 0, (int)trimmed.Length);
    }

    /// <summary>Counts the records that hold a digit, apart by the first letter of their type, if the file has lines enough to pass the limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void CheckRowCount(ReadOnlySpan<byte> utf8, byte delimiter, int headerLine, int typeColumn, ReadContext context)
    {
        byte lineEnd = utf8.Contains((byte)'\n') ? (byte)'\n' : (byte)'\r';
        if (utf8.Count(lineEnd) <= Limits.Count)
        {
            return;
        }

        int[] counts = new int[256];
        (int line, int column, int type, bool hasDigit, bool quoted) = (1, 0, 0, false, false);
        for (int index = 0; index <= utf8.Length; index++)
        {
            byte next = index < utf8.Length ? utf8[index] : lineEnd;
            if (next == lineEnd)
            {
                if (!quoted && hasDigit && line > headerLine && ++counts[type] > Limits.Count)
                {
                    throw Limits.TooMany(new Place(context.Path, line), "rows of items or knapsacks");
                }

                line++;
                (column, type, hasDigit) = quoted ? (column, type, hasDigit) : (0, 0, false);
            }
            else if (next == Quote)
            {
                quoted = !quoted;
            }
            else if (next == delimiter && !quoted)
            {
                column++;
            }
            else
            {
                hasDigit |= char.IsAsciiDigit((char)next);
                type = column == typeColumn && type == 0 && next != ' ' ? next | 0x20 : type;
            }
        }
    }

    private static int QuotedLength(ReadOnlySpan<byte> field)
    {
        int length = 0;
        while (length < field.Length && field[length] == Quote)
        {
            int close = field[(length + 1)..].IndexOf(Quote);
            length = close < 0 ? field.Length : length + close + 2;
        }

        return length;
    }
}
