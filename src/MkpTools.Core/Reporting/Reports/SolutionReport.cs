using MkpTools.Model;
using MkpTools.Reporting.Documents;
using static MkpTools.Reporting.Documents.Wording;

namespace MkpTools.Reporting.Reports;

/// <summary>Tells a reader who knows no optimisation what a plan packs, what it leaves out, and how good it is.</summary>
internal sealed class SolutionReport(MkpSolution solution, int level, int maxRows)
{
    private const int MaxDetailedPlans = 20;
    private const int MaxItemsPerBar = 24;

    // Of a list too long to show in full, a page or two says as much as twenty.
    private const int SampleRows = 50;
    private const int SampleBars = 12;

    /// <summary>A bar takes about this many times the room of a table row.</summary>
    private const int RowsPerBar = 5;

    public static IEnumerable<Block> Describe(IReadOnlyList<MkpSolution> solutions, int maxRows)
    {
        if (solutions is [MkpSolution only])
        {
            var report = new SolutionReport(only, level: 2, maxRows);
            return [.. report.Summary(), .. report.Details()];
        }

        // Plans that may still improve need the reader first.
        MkpSolution[] ordered = solutions.Count > MaxDetailedPlans ? [.. solutions.OrderByDescending(plan => plan.Gap)] : [.. solutions];
        int detailed = Math.Min(ordered.Length, MaxDetailedPlans);
        return Overview(ordered, maxRows, detailed).Concat(ordered.Take(detailed).SelectMany(IEnumerable<Block> (plan) =>
        {
            var report = new SolutionReport(plan, level: 3, Math.Max(2 * maxRows / detailed, 1));
            return [new Heading(2, Name(plan.Name)), .. report.Summary(), .. report.Details()];
        }));
    }

    private static IEnumerable<Block> Overview(MkpSolution[] plans, int maxRows, int detailed)
    {
        int proved = plans.Count(plan => plan.Status == SolutionStatus.Optimal);
        string packed = $"Together they pack {Count(plans.Sum(plan => plan.Assignments.Count), "item")} and leave out {Exact(plans.Sum(plan => plan.Unpacked.Count))}.";
        yield return proved == plans.Length
            ? new Verdict($"All {Exact(proved)} plans are proved to be the best possible.", packed, IsSettled: true)
            : new Verdict(
                $"{Exact(proved)} of {Exact(plans.Length)} plans {(proved == 1 ? "is" : "are")} proved to be the best possible.",
                $"{packed} The widest gap between a plan's profit and its upper bound is {Percent(plans.Max(plan => plan.Gap), 2)}.",
                IsSettled: false);
        if (detailed < plans.Length)
        {
            string table = plans.Length > maxRows ? $"The table leaves out the last {Exact(plans.Length - maxRows)}. " : "";
            yield return new Note($"Plans are ordered by gap, widest first. {table}Details follow for the first {detailed}; those of the other {Exact(plans.Length - detailed)} are left out.");
        }

        yield return new Table(
            [new("Plan", false), new("Status", false), new("Packed"), new("Left out"), new("Profit"), new("Upper bound"), new("Gap"), new("Time")],
            [.. plans.Take(maxRows).Select(plan => new Cell[]
            {
                Name(plan.Name), plan.Status.ToString(), Exact(plan.Assignments.Count), Exact(plan.Unpacked.Count),
                Exact(plan.Profit), Exact(plan.UpperBound), Percent(plan.Gap, 2), Duration(plan.Elapsed),
            })]);
    }

    private IEnumerable<Block> Summary()
    {
        MkpInstance instance = solution.Instance;
        int used = solution.Knapsacks.Count(knapsack => knapsack.ItemCount > 0);
        string packed = $"The plan for “{Name(solution.Name)}” packs {Exact(solution.Assignments.Count)} of {Count(instance.ItemCount, "item")} "
            + $"into {Exact(used)} of {Count(instance.KnapsackCount, "knapsack")}, for a profit of {Exact(solution.Profit)}.";
        string leftOut = solution.Unpacked.Count == 0
            ? "Nothing is left out."
            : $"It leaves out {Count(solution.Unpacked.Count, "item")}, worth {Exact(solution.Unpacked.Sum(item => item.Profit))}.";
        yield return solution.Status == SolutionStatus.Optimal
            ? new Verdict("This is the best possible plan.", $"{packed} {leftOut} It is proved that no other plan earns more.", IsSettled: true)
            : new Verdict("A better plan may exist.", $"{packed} {leftOut} {Headroom()}", IsSettled: false);
        yield return new KeyFigures([
            ("Profit", Exact(solution.Profit)),
            ("Upper bound", Exact(solution.UpperBound)),
            ("Items left out", Exact(solution.Unpacked.Count)),
            ("Capacity used", Share(solution.Knapsacks.Sum(knapsack => knapsack.Weight), solution.Knapsacks.Sum(knapsack => knapsack.Capacity))),
        ]);
    }

    private string Headroom()
    {
        string share = solution.Profit == 0 ? "" : $" ({Percent(solution.Gap, 2)})";
        string reason = solution.StopReason switch
        {
            StopReason.TimeLimit => $"The search reached its time limit after {Duration(solution.Elapsed)}; more time may narrow this.",
            StopReason.GapReached => "The search stopped there, because that is within the gap that was asked for.",
            StopReason.Cancelled => "The search was cancelled before it ended.",
            _ => "The search tried every method that it had; more time would not help.",
        };
        return $"Another plan could earn at most {Exact(solution.UpperBound - solution.Profit)} more{share}. {reason}";
    }

    private IEnumerable<Block> Details() => [.. Knapsacks(), .. Assignments(), .. Unpacked()];

    private IEnumerable<Block> Knapsacks()
    {
        IReadOnlyList<MkpKnapsackLoad> all = solution.Knapsacks;
        if (all.Count == 0)
        {
            yield break;
        }

        yield return new Heading(level, "Knapsacks");
        int maxBars = Math.Max(maxRows / RowsPerBar, 1);
        MkpKnapsackLoad[] shown = all.Count <= maxBars ? [.. all] : SampleByFill(all, Math.Min(maxBars, SampleBars));
        if (shown.Length < all.Count)
        {
            yield return FillLevels(all);
            yield return new Note($"The bars show the {Count(shown.Length, "knapsack")}, at even steps from the fullest to the emptiest, and leave out the other {Exact(all.Count - shown.Length)}.");
        }

        HashSet<int> indices = [.. shown.Select(knapsack => knapsack.KnapsackIndex)];
        var contents = solution.Assignments.Where(row => indices.Contains(row.KnapsackIndex)).ToLookup(row => row.KnapsackIndex);
        yield return new FillBars([.. shown.Select(knapsack => Bar(knapsack, contents[knapsack.KnapsackIndex]))]);
    }

    private static MkpKnapsackLoad[] SampleByFill(IReadOnlyList<MkpKnapsackLoad> knapsacks, int count)
    {
        MkpKnapsackLoad[] ordered = [.. knapsacks.OrderByDescending(knapsack => knapsack.Fill).ThenByDescending(knapsack => knapsack.Capacity)];
        return [.. Enumerable.Range(0, count).Select(step => ordered[(long)step * (ordered.Length - 1) / Math.Max(count - 1, 1)])];
    }

    private static Table FillLevels(IReadOnlyList<MkpKnapsackLoad> knapsacks) => new(
        [new("Fill", false), new("Knapsacks"), new("Share"), new("Free capacity")],
        [.. knapsacks.OrderByDescending(knapsack => knapsack.Fill).GroupBy(FillLevel).Select(group => new Cell[]
        {
            group.Key, Exact(group.Count()), Share(group.Count(), knapsacks.Count), Exact(group.Sum(knapsack => knapsack.Free)),
        })]);

    private static string FillLevel(MkpKnapsackLoad knapsack) => knapsack switch
    {
        { ItemCount: 0 } => "Empty",
        { Free: 0 } => "Full",
        { Fill: >= 90 } => "90% to under 100%",
        { Fill: >= 75 } => "75% to under 90%",
        { Fill: >= 50 } => "50% to under 75%",
        _ => "Under 50%",
    };

    private static FillBar Bar(MkpKnapsackLoad knapsack, IEnumerable<MkpAssignment> contents)
    {
        MkpAssignment[] heaviest = [.. contents.OrderByDescending(row => row.Weight).Take(MaxItemsPerBar)];
        List<decimal> weights = [.. heaviest.Select(row => row.Weight), knapsack.Weight - heaviest.Sum(row => row.Weight)];
        string names = string.Join(", ", heaviest.Select(row => $"{Name(row.Item)}\u00A0({Exact(row.Weight)})"));
        int more = knapsack.ItemCount - heaviest.Length;
        return new FillBar(
            Name(knapsack.Name),
            $"{Exact(knapsack.Weight)} of {Exact(knapsack.Capacity)} · {Share(knapsack.Weight, knapsack.Capacity)}",
            [.. weights.Where(weight => weight > 0).Select(weight => (double)(weight / knapsack.Capacity))],
            knapsack.ItemCount == 0 ? "Empty" : more > 0 ? $"{names} and {Exact(more)} more" : names);
    }

    private IEnumerable<Block> Assignments()
    {
        IReadOnlyList<MkpAssignment> all = solution.Assignments;
        return ItemTable(
            "Assignments",
            all.Count,
            [new("Item", false), new("Knapsack", false), new("Weight"), new("Profit")],
            (all.Count <= maxRows ? all.AsEnumerable() : all.OrderByDescending(row => row.Profit))
                .Select(row => new Cell[] { Name(row.Item), Name(row.Knapsack), Exact(row.Weight), Exact(row.Profit) }));
    }

    private IEnumerable<Block> Unpacked()
    {
        decimal? largest = solution.Knapsacks.Max(knapsack => (decimal?)knapsack.Capacity);
        decimal? mostFree = solution.Knapsacks.Max(knapsack => (decimal?)knapsack.Free);
        string Reason(MkpUnpackedItem item) =>
            largest is null ? "Fits nowhere: there is no knapsack"
            : item.Weight > largest ? $"Fits nowhere: the largest knapsack holds {Exact(largest.Value)}"
            : item.Profit == 0 ? "Earns nothing"
            : item.Weight > mostFree ? "No room left"
            : "Still fits: the search stopped first";

        return ItemTable(
            "Left out",
            solution.Unpacked.Count,
            [new("Item", false), new("Reason", false), new("Weight"), new("Profit")],
            solution.Unpacked.OrderByDescending(item => item.Profit).Select(item => new Cell[] { Name(item.Name), Reason(item), Exact(item.Weight), Exact(item.Profit) }));
    }

    private IEnumerable<Block> ItemTable(string title, int count, Column[] columns, IEnumerable<Cell[]> rows)
    {
        if (count == 0)
        {
            yield break;
        }

        yield return new Heading(level, title);
        int shown = count <= maxRows ? count : Math.Min(maxRows, SampleRows);
        if (shown < count)
        {
            yield return new Note($"The table shows the {Count(shown, "item")} with the highest profit, and leaves out the other {Exact(count - shown)}.");
        }

        yield return new Table(columns, [.. rows.Take(shown)]);
    }
}
