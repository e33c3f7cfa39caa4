using System.Globalization;
using MkpTools.Model;

namespace MkpTools.Checking;

/// <summary>
/// Judges a solution from its public rows, in the user's decimals, so that it shares neither code nor
/// number scaling with the search. It can refute an upper bound, but it cannot prove one.
/// </summary>
public sealed class SolutionChecker
{
    private readonly Claim claim;
    private readonly MkpItem[] items;
    private readonly MkpKnapsack[] knapsacks;
    private readonly NameIndex itemNames;
    private readonly NameIndex knapsackNames;
    private readonly bool[] packed;
    private readonly (decimal Weight, decimal Profit, int Count)[] loads;
    private readonly List<MkpViolation> violations = [];

    private SolutionChecker(Claim claim)
    {
        this.claim = claim;
        items = [.. claim.Instance.Items];
        knapsacks = [.. claim.Instance.Knapsacks];
        itemNames = new NameIndex("item", Array.ConvertAll(items, item => item.Name));
        knapsackNames = new NameIndex("knapsack", Array.ConvertAll(knapsacks, knapsack => knapsack.Name));
        packed = new bool[items.Length];
        loads = new (decimal, decimal, int)[knapsacks.Length];
    }

    /// <summary>Everything that is wrong with <paramref name="solution"/>; nothing for a sound one.</summary>
    public static IReadOnlyList<MkpViolation> Check(MkpSolution solution) => Check(Claim.Of(solution), CancellationToken.None);

    internal static IReadOnlyList<MkpViolation> Check(Claim claim, CancellationToken cancellation)
    {
        var checker = new SolutionChecker(claim);
        checker.CheckAssignments(cancellation);
        checker.CheckCapacities();
        bool feasible = checker.violations.Count == 0;
        checker.CheckUnpacked(cancellation);
        checker.CheckLoads(cancellation);
        checker.CheckTotals(feasible);
        return checker.violations;
    }

    private void CheckAssignments(CancellationToken cancellation)
    {
        foreach ((int index, ClaimedItem row) in claim.Assignments.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            var place = new Place("Assignments", index);
            int? foundItem = FindItem(row, place);
            if (Find(knapsackNames, row.Knapsack, ViolationKind.UnknownKnapsack, place) is not int knapsack || foundItem is not int item)
            {
                continue;
            }

            if (packed[item])
            {
                Report(ViolationKind.Duplicate, $"{place} packs '{items[item]}' a second time.");
                continue;
            }

            packed[item] = true;
            ref var load = ref loads[knapsack];
            load = (load.Weight + items[item].Weight, load.Profit + items[item].Profit, load.Count + 1);
        }
    }

    private void CheckCapacities()
    {
        foreach ((MkpKnapsack knapsack, var load) in knapsacks.Zip(loads))
        {
            if (load.Weight > knapsack.Capacity)
            {
                Report(ViolationKind.OverCapacity, $"'{knapsack}' holds {load.Weight}, but its capacity is {knapsack.Capacity}.");
            }
        }
    }

    private void CheckUnpacked(CancellationToken cancellation)
    {
        if (claim.Unpacked is null)
        {
            return;
        }

        bool[] listed = [.. packed];
        foreach ((int index, ClaimedItem row) in claim.Unpacked.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            var place = new Place("Unpacked", index);
            if (FindItem(row, place) is int item)
            {
                MarkListed(listed, item, items[item].Name, place);
            }
        }

        foreach (int item in Unmarked(listed))
        {
            Report(ViolationKind.Missing, $"'{items[item]}' is neither packed nor listed in Unpacked.");
        }
    }

    private void CheckLoads(CancellationToken cancellation)
    {
        if (claim.Knapsacks is null)
        {
            return;
        }

        bool[] listed = new bool[knapsacks.Length];
        foreach ((int index, ClaimedLoad row) in claim.Knapsacks.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            var place = new Place("Knapsacks", index);
            if (Find(knapsackNames, row.Knapsack, ViolationKind.UnknownKnapsack, place) is int knapsack)
            {
                MarkListed(listed, knapsack, knapsacks[knapsack].Name, place);
                Compare(place, "Capacity", row.Capacity, knapsacks[knapsack].Capacity);
                Compare(place, "Weight", row.Weight, loads[knapsack].Weight);
                Compare(place, "Profit", row.Profit, loads[knapsack].Profit);
                Compare(place, "ItemCount", row.ItemCount, loads[knapsack].Count);
            }
        }

        foreach (int knapsack in Unmarked(listed))
        {
            Report(ViolationKind.Missing, $"'{knapsacks[knapsack]}' is not listed in Knapsacks.");
        }
    }

    private void CheckTotals(bool feasible)
    {
        decimal earned = loads.Sum(load => load.Profit);
        decimal profit = claim.Profit ?? earned;
        if (profit != earned)
        {
            Report(ViolationKind.WrongProfit, $"Profit is {profit}, but the packed items earn {earned}.");
        }

        // Without a stated bound, "Optimal" itself claims that the profit is one.
        if ((claim.UpperBound ?? (claim.Status == SolutionStatus.Optimal ? profit : null)) is not decimal bound)
        {
            return;
        }

        if (bound < profit)
        {
            Report(ViolationKind.WrongBound, $"UpperBound is {bound}, which is below the profit of {profit}.");
            return;
        }

        if (feasible && BestItemThatStillFits() is { } extra && earned + extra.Profit > bound)
        {
            Report(ViolationKind.WrongBound, $"Nothing is said to earn more than {bound}, but '{extra}' still fits, which gives {earned + extra.Profit}.");
        }

        if (claim.Status is { } status && (status == SolutionStatus.Optimal) != (profit == bound))
        {
            Report(ViolationKind.WrongStatus, $"Status is {status}, with a profit of {profit} and an upper bound of {bound}.");
        }

        if (claim.Gap is double gap && profit >= 0)
        {
            double expected = profit == bound ? 0 : profit == 0 ? 100 : 100 * (double)(bound - profit) / (double)profit;
            if (!(Math.Abs(gap - expected) <= 1e-9 * expected))
            {
                Report(ViolationKind.WrongGap, $"Gap is {gap}, but the profit and the upper bound give {expected}.");
            }
        }
    }

    private MkpItem? BestItemThatStillFits()
    {
        decimal room = knapsacks.Zip(loads, (knapsack, load) => knapsack.Capacity - load.Weight).DefaultIfEmpty(-1).Max();
        return Unmarked(packed).Select(item => items[item]).Where(item => item.Weight <= room).MaxBy(item => item.Profit);
    }

    private int? FindItem(ClaimedItem row, Place place)
    {
        int? found = Find(itemNames, row.Item, ViolationKind.UnknownItem, place);
        if (found is int item)
        {
            Compare(place, "Weight", row.Weight, items[item].Weight);
            Compare(place, "Profit", row.Profit, items[item].Profit);
        }

        return found;
    }

    private int? Find(NameIndex names, Reference reference, ViolationKind kind, Place place)
    {
        int? found = names.Find(reference, out string fault);
        if (found is null)
        {
            Report(kind, $"{place} {fault}.");
        }

        return found;
    }

    private void MarkListed(bool[] listed, int index, string name, Place place)
    {
        if (listed[index])
        {
            Report(ViolationKind.Duplicate, $"{place} lists '{name}', which another row already accounts for.");
        }

        listed[index] = true;
    }

    private void Compare(Place place, string column, decimal? claimed, decimal actual)
    {
        if (claimed is not null && claimed != actual)
        {
            Report(ViolationKind.WrongRow, $"{place} gives {column} as {claimed}, but it is {actual}.");
        }
    }

    private static IEnumerable<int> Unmarked(bool[] marks) => Enumerable.Range(0, marks.Length).Where(index => !marks[index]);

    private void Report(ViolationKind kind, FormattableString message) =>
        violations.Add(new MkpViolation(claim.Instance.Name, kind, message.ToString(CultureInfo.InvariantCulture)));

    private readonly record struct Place(string List, int Index)
    {
        public override string ToString() => $"{List}[{Index}]";
    }
}
