using System.Text.Json;
using MkpTools.Formats.Numbers;
using MkpTools.Formats.Tables;

namespace MkpTools.Formats.Json;

/// <summary>Reads our own JSON and the plain shapes that people write: lists of objects, and parallel arrays.</summary>
internal sealed class JsonReader : IDisposable
{
    private static readonly string[] ItemCountKeys = ["itemcount", "numitems", "nitems", "n"];
    private static readonly string[] KnapsackCountKeys = ["knapsackcount", "numknapsacks", "numbins", "nbins", "m"];

    private readonly JsonDocument document;
    private readonly JsonTables tables;
    private readonly ReadContext context;
    private readonly NumberReader numbers;

    /// <summary>Places in the lists read point into the document, so the reader must outlive them.</summary>
    public JsonReader(ArraySegment<byte> utf8, ReadContext context)
    {
        this.context = context;
        numbers = new NumberReader(context.Options.Culture);
        tables = new JsonTables(utf8, context);
        JsonScan.CheckListLengths(utf8, context);
        try
        {
            document = JsonDocument.Parse(utf8, new JsonDocumentOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip, MaxDepth = Limits.JsonDepth });
        }
        catch (JsonException syntax)
        {
            var place = new Place(context.Path, (int)(syntax.LineNumber ?? 0) + 1, (int)(syntax.BytePositionInLine ?? 0) + 1);
            throw syntax.Message.Contains("maximum configured depth", StringComparison.Ordinal)
                ? place.Error($"The JSON is nested deeper than the limit of {Limits.JsonDepth} levels.", Fault.Limit)
                : place.Error($"The JSON is not valid: {syntax.Message.Split(" LineNumber:")[0]}");
        }
    }

    /// <summary>The instance's name, if the file gives one. Known once it is read.</summary>
    public string? Name { get; private set; }

    public void Dispose() => document.Dispose();

    public List<EntryList> Read(RowKind expected)
    {
        try
        {
            return Read(document.RootElement, expected);
        }
        catch (InvalidOperationException escape)
        {
            throw context.File.Error($"The JSON holds a string that is not valid Unicode: {escape.Message}");
        }
    }

    private static bool IsListOf(JsonElement value, JsonValueKind kind) => value.ValueKind == JsonValueKind.Array && value.GetArrayLength() > 0 && value[0].ValueKind == kind;

    private static bool IsContainer(JsonElement value) => value.ValueKind is JsonValueKind.Array or JsonValueKind.Object;

    private List<EntryList> Read(JsonElement root, RowKind expected)
    {
        if (IsListOf(root, JsonValueKind.Object) && IsInstance(root[0]))
        {
            root = root.GetArrayLength() == 1 ? root[0] : throw tables.PlaceOf(root[1]).Error($"The file holds several instances. Give each a file of its own.");
        }

        if (root.ValueKind == JsonValueKind.Object && IsInstance(root))
        {
            return ReadInstance([.. root.EnumerateObject()], expected);
        }

        // An API's envelope, such as {"data": ...}.
        if (root.ValueKind == JsonValueKind.Object && root.EnumerateObject().Where(member => IsContainer(member.Value)).ToArray() is [JsonProperty only])
        {
            return Read(only.Value, expected);
        }

        return IsContainer(root)
            ? ReadTable(tables.FromList(root, expected), expected)
            : throw tables.PlaceOf(root).Error($"The JSON must be an object with items and knapsacks, or with weights, profits and capacities, or a list of rows.");
    }

    private bool IsInstance(JsonElement value) => value.EnumerateObject().Any(member => member.NameEquals("formatVersion") || (IsContainer(member.Value)
        && (ColumnRole.KindOf(member.Name) != RowKind.Unknown || Columns.TryHeader(new Row(0, [member.Name]), RowKind.Unknown, context.Options) is not null)));

    private List<EntryList> ReadInstance(JsonProperty[] members, RowKind expected)
    {
        foreach (JsonProperty member in members)
        {
            string key = Heading.KeyOf(member.Name);
            Name = key == "name" && member.Value.ValueKind == JsonValueKind.String ? member.Value.GetString() : Name;
            if (key == "formatversion" && !(Numeral.Parse(member.Value.ToString(), out Numeral version) is null && version.Value == JsonWriter.FormatVersion))
            {
                throw tables.PlaceOf(member.Value).Error(
                    $"The format version is {Place.Excerpt(member.Value.GetRawText())}, and this release reads version {JsonWriter.FormatVersion}. A newer MkpTools may read it.");
            }
        }

        return expected == RowKind.Knapsack ? ReadSide(members, RowKind.Knapsack) : [.. ReadSide(members, RowKind.Item), .. ReadSide(members, RowKind.Knapsack)];
    }

    private List<EntryList> ReadSide(JsonProperty[] members, RowKind kind)
    {
        bool ofItems = kind == RowKind.Item;
        JsonProperty? list = Single([.. members.Where(member => IsContainer(member.Value) && ColumnRole.KindOf(member.Name) == kind)], "Remove or rename one.");
        JsonProperty? amounts = Find(members, ofItems ? ColumnRole.Weight : ColumnRole.Capacity, scalarsToo: !ofItems);
        JsonProperty? count = members.Cast<JsonProperty?>().FirstOrDefault(member =>
            member!.Value.Value.ValueKind == JsonValueKind.Number && (ofItems ? ItemCountKeys : KnapsackCountKeys).Contains(Heading.KeyOf(member.Value.Name)));
        if (amounts is null && list is null)
        {
            return [];
        }

        // Beside the numbers, a list of scalars only names or numbers the entries, as in OR-Tools' samples.
        if (amounts is JsonProperty both && list is JsonProperty other && (other.Value.ValueKind == JsonValueKind.Object || IsListOf(other.Value, JsonValueKind.Object)))
        {
            Single([both, other], "Remove or rename one.");
        }

        Table table = amounts is not JsonProperty array ? tables.FromList(list!.Value.Value, kind)
            : array.Value.ValueKind == JsonValueKind.Object || IsListOf(array.Value, JsonValueKind.Object) ? tables.FromList(array.Value, kind)
            : tables.FromArrays(ArraysBeside(array, list, members, ofItems));
        List<EntryList> lists = ReadTable(table, kind);
        if (count is JsonProperty stated && stated.Value.TryGetInt64(out long claimed) && lists is [EntryList read] && read.Entries.Count != claimed)
        {
            if (amounts is { } scalar && !IsContainer(scalar.Value) && claimed >= 0)
            {
                read.Entries[0] = read.Entries[0] with { Quantity = new Numeral(claimed) };
            }
            else if (read.Entries.Sum(entry => (long)read.CopiesOf(entry)) != claimed)
            {
                throw tables.PlaceOf(stated.Value).Error($"'{stated.Name}' is {claimed}, but {read.Entries.Count} {read.Plural} are listed.");
            }
        }

        return lists;
    }

    private List<(string, JsonElement)> ArraysBeside(JsonProperty amounts, JsonProperty? list, JsonProperty[] members, bool ofItems)
    {
        JsonElement values = amounts.Value;
        if (IsListOf(values, JsonValueKind.Array))
        {
            values = values.GetArrayLength() == 1 ? values[0] : throw tables.PlaceOf(values).Error(
                $"'{amounts.Name}' is a list of lists, as in the multidimensional knapsack problem, which is also called MKP. Here each item has one weight.", Fault.OtherProblem);
        }

        // A plain "names" or "quantities" belongs to the items, if there are any.
        bool IsOwn(JsonProperty member) => ofItems || Find(members, ColumnRole.Weight, scalarsToo: false) is null
            || (ColumnRole.ItemName.Find([Heading.Of(member.Name)], context.Options).Length == 0 && ColumnRole.ItemQuantity.Find([Heading.Of(member.Name)], context.Options).Length == 0);
        JsonProperty[] own = [.. members.Where(member => member.Value.ValueKind == JsonValueKind.Array && IsOwn(member))];
        ColumnRole[] roles = ofItems ? [ColumnRole.ItemName, ColumnRole.ItemQuantity, ColumnRole.Profit] : [ColumnRole.KnapsackName, ColumnRole.KnapsackQuantity];
        List<(string, JsonElement)> arrays = [(amounts.Name, values), .. roles.Select(role => Find(own, role, scalarsToo: false)).OfType<JsonProperty>().Select(member => (member.Name, member.Value))];
        if (list is JsonProperty names && IsListOf(names.Value, JsonValueKind.String) && Find(own, roles[0], scalarsToo: false) is null)
        {
            arrays.Add(("name", names.Value));
        }

        return arrays;
    }

    private JsonProperty? Find(JsonProperty[] members, ColumnRole role, bool scalarsToo)
    {
        JsonProperty[] candidates = Array.FindAll(members, member => IsContainer(member.Value) || (scalarsToo && member.Value.ValueKind is JsonValueKind.Number or JsonValueKind.String));
        int[] found = role.Find(Array.ConvertAll(candidates, member => Heading.Of(member.Name)), context.Options);
        return Single(Array.ConvertAll(found, index => candidates[index]), $"Name one with {role.Parameter}, or remove the other.");
    }

    private JsonProperty? Single(JsonProperty[] rivals, string advice) => rivals switch
    {
        [] => null,
        [JsonProperty only] => only,
        _ => throw tables.PlaceOf(rivals[1].Value).Error($"'{Place.Excerpt(rivals[0].Name)}' and '{Place.Excerpt(rivals[1].Name)}' both seem to give the same data. {advice}", Fault.Ambiguous),
    };

    private List<EntryList> ReadTable(Table table, RowKind kind) => new TableReader(table, kind, numbers, context).Read();
}
