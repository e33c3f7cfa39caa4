using System.Buffers;
using System.Globalization;
using MkpTools.Model;

namespace MkpTools.Formats.Csv;

/// <summary>Writes one table with a Type column: the items, then the knapsacks.</summary>
internal static class CsvWriter
{
    private static readonly SearchValues<char> NeedsQuotes = SearchValues.Create(",;\t|\"\r\n");

    public static void Write(MkpInstance instance, TextWriter writer, char delimiter, CancellationToken cancellation)
    {
        void WriteRow(params ReadOnlySpan<string> fields)
        {
            cancellation.ThrowIfCancellationRequested();
            writer.Write(string.Join(delimiter.ToString(), fields));
            writer.Write('\n');
        }

        WriteRow("Type", "Name", "Weight", "Profit", "Capacity");
        foreach (MkpItem item in instance.Items)
        {
            WriteRow("item", Field(item.Name), Field(item.Weight), Field(item.Profit), "");
        }

        foreach (MkpKnapsack knapsack in instance.Knapsacks)
        {
            WriteRow("knapsack", Field(knapsack.Name), "", "", Field(knapsack.Capacity));
        }
    }

    private static string Field(decimal number) => number.ToString(CultureInfo.InvariantCulture);

    /// <summary>Every usual delimiter is quoted, since a spreadsheet in another region splits at its own.</summary>
    private static string Field(string name)
    {
        if (name.Contains('\0'))
        {
            throw new InvalidInstanceException($"The name '{Place.Excerpt(name)}' holds a zero character, which a text table cannot. Export to JSON instead.");
        }

        name = CsvNames.Encode(name);
        return name.AsSpan().ContainsAny(NeedsQuotes) ? $"\"{name.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : name;
    }
}
