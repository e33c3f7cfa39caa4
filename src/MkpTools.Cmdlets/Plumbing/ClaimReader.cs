using System.Collections;
using System.Management.Automation;
using MkpTools.Checking;
using MkpTools.Model;

namespace MkpTools.Cmdlets;

/// <summary>Reads what a piped solution says, be it live, deserialized or put together by hand, and corrects nothing.</summary>
internal static class ClaimReader
{
    public static Claim Read(object? input)
    {
        // Add-Member -Force can override a property of a live solution too.
        if (Piped.Unwrap(input) is MkpSolution live && !PSObject.AsPSObject(input).Properties.Any(property => property is PSNoteProperty))
        {
            return Claim.Of(live);
        }

        MkpInstance instance = (Has(input, "Assignments") ? Piped.TryInstance(Piped.Property(input, "Instance")) : null)
            ?? throw InputException.Invalid($"{Piped.Describe(input)} is not a solution: it needs the properties Instance and Assignments.");
        return new Claim(instance, Rows(input, "Assignments", row => Item(row, "Item")) ?? [])
        {
            Unpacked = Rows(input, "Unpacked", row => Item(row, "Name")),
            Knapsacks = Rows(input, "Knapsacks", Load),
            Profit = Optional<decimal>(input, "Profit"),
            UpperBound = Optional<decimal>(input, "UpperBound"),
            Gap = Optional<double>(input, "Gap"),
            Status = Optional<SolutionStatus>(input, "Status"),
        };
    }

    private static ClaimedItem Item(object? row, string nameColumn) => new(
        Reference(row, nameColumn, "ItemIndex"), Reference(row, "Knapsack", "KnapsackIndex"), Optional<decimal>(row, "Weight"), Optional<decimal>(row, "Profit"));

    private static ClaimedLoad Load(object? row) => new(
        Reference(row, "Name", "KnapsackIndex"), Optional<decimal>(row, "Capacity"), Optional<decimal>(row, "Weight"), Optional<decimal>(row, "Profit"), Optional<int>(row, "ItemCount"));

    private static Reference Reference(object? row, string nameColumn, string indexColumn) =>
        new(Piped.Property(row, nameColumn)?.ToString(), Optional<int>(row, indexColumn));

    private static T? Optional<T>(object? input, string name)
        where T : struct => Piped.Unwrap(Piped.Property(input, name)) is null or "" ? null : Piped.Get<T>(input, name);

    /// <summary>A pipeline leaves null for no rows, and the row itself for one.</summary>
    private static List<T>? Rows<T>(object? input, string name, Func<object?, T> read) => Piped.Unwrap(Piped.Property(input, name)) switch
    {
        null => Has(input, name) ? [] : null,
        IEnumerable rows and not (string or IDictionary) => [.. rows.Cast<object?>().Select(read)],
        var row => [read(row)],
    };

    private static bool Has(object? input, string name) => Piped.Unwrap(input) switch
    {
        null => false,
        IDictionary table => table.Keys.Cast<object>().Any(key => name.Equals(key.ToString(), StringComparison.OrdinalIgnoreCase)),
        _ => PSObject.AsPSObject(input).Properties[name] is not null,
    };
}
