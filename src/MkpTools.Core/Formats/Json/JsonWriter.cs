using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using MkpTools.Model;

namespace MkpTools.Formats.Json;

/// <summary>Writes the JSON of docs/instance.schema.json, with an item or knapsack to a line, so that files compare well.</summary>
internal static class JsonWriter
{
    public const int FormatVersion = 1;

    public static void Write(MkpInstance instance, TextWriter writer, CancellationToken cancellation)
    {
        void WriteList(string key, IEnumerable<FormattableString> entries)
        {
            writer.Write($",\n  \"{key}\": [");
            string separator = "";
            foreach (FormattableString entry in entries)
            {
                cancellation.ThrowIfCancellationRequested();
                writer.Write($"{separator}\n    {{ {entry.ToString(CultureInfo.InvariantCulture)} }}");
                separator = ",";
            }

            writer.Write(separator == "" ? "]" : "\n  ]");
        }

        writer.Write($"{{\n  \"formatVersion\": {FormatVersion},\n  \"name\": {Quote(instance.Name)}");
        WriteList("items", instance.Items.Select(FormattableString (item) => $"\"name\": {Quote(item.Name)}, \"weight\": {item.Weight}, \"profit\": {item.Profit}"));
        WriteList("knapsacks", instance.Knapsacks.Select(FormattableString (knapsack) => $"\"name\": {Quote(knapsack.Name)}, \"capacity\": {knapsack.Capacity}"));
        writer.Write("\n}\n");
    }

    private static string Quote(string text) => $"\"{JsonEncodedText.Encode(text, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"";
}
