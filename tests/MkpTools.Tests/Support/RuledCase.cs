using System.Text.Json;
using MkpTools.Model;

namespace MkpTools.Tests.Support;

/// <summary>A drawn tiny instance with rules and an objective, judged from the drawn rows alone and solved by trying every plan.</summary>
internal sealed record RuledCase(MkpResource[] Resources, MkpItemSpec[] Items, MkpKnapsackSpec[] Knapsacks, MkpObjective Objective, int? MaxMoves)
{
    private static readonly string[] Places = ["k0", "K1", "k2", "fast", "OLD", "gone"];
    private static readonly string[] Homes = ["k0", "K1", "k2", "gone"];
    private static readonly string[] Labels = ["a", "A", "b"];

    public MkpInstance Instance
    {
        get
        {
            var builder = new MkpInstanceBuilder();
            Array.ForEach(Resources, resource => builder.AddResource(resource));
            Array.ForEach(Items, item => builder.AddItem(item));
            Array.ForEach(Knapsacks, knapsack => builder.AddKnapsack(knapsack));
            return builder.Build("drawn");
        }
    }

    public static IEnumerable<RuledCase> Draw(int seed, int count, bool withHuge = false)
    {
        var random = new Random(seed);
        T Any<T>(params T[] choices) => choices[random.Next(choices.Length)];
        bool OneIn(int odds) => random.Next(odds) == 0;
        for (int index = 0; index < count; index++)
        {
            int rarity = Any(3, 6, 20);
            decimal unit = withHuge && OneIn(4) ? 20_000_000_000_000_001 : Any(1, 1, 0.25m);
            decimal Number(int most) => random.Next(most + 1) * (unit > 1 && OneIn(4) ? 1 : unit);
            string[] Some(string[] names) => OneIn(rarity) ? [Any(names), Any(names)] : [];
            MkpResource[] resources = [.. Enumerable.Range(0, random.Next(1, 4)).Select(resource => new MkpResource($"R{resource}") { CapacityFactor = Any(1, 1, 0.75m, 1.5m) })];
            MkpItemSpec[] items = [.. Enumerable.Range(0, random.Next(6)).Select(_ => new MkpItemSpec
            {
                Amounts = Array.ConvertAll(resources, _ => Number(6)),
                Profit = random.Next(12) * 0.5m,
                Required = OneIn(2 * rarity),
                Allowed = Some(Places),
                Forbidden = Some(Places),
                Apart = Some(Labels),
                Together = Some(Labels).FirstOrDefault(),
                Current = OneIn(2) ? Any(Homes) : null,
            })];
            MkpKnapsackSpec[] knapsacks = [.. Enumerable.Range(0, Any(0, 1, 2, 2, 2, 3, 3, 3, 3, 3)).Select(knapsack => new MkpKnapsackSpec
            {
                Name = $"k{knapsack}",
                Capacities = Array.ConvertAll(resources, _ => Number(8) + Number(10)),
                Tags = OneIn(2) ? [Any("Fast", "old")] : [],
                MaxItems = OneIn(rarity) ? random.Next(3) : null,
                Cost = OneIn(2) ? random.Next(8) * 0.5m : null,
            })];
            yield return new RuledCase(resources, items, knapsacks, Any(Enum.GetValues<MkpObjective>()), OneIn(4) ? random.Next(3) : null);
        }
    }

    /// <summary>With a copy of each knapsack per item, which no plan can outgrow.</summary>
    public RuledCase Unlimited() => this with
    {
        Knapsacks = [.. Knapsacks, .. Knapsacks.SelectMany(_ => Enumerable.Range(2, Items.Length), (knapsack, copy) => knapsack with { Name = $"{knapsack.Name}#{copy}", CopyOf = knapsack.Name })],
    };

    /// <summary>Null if no plan keeps the rules.</summary>
    public int[] BestPlan()
    {
        IEnumerable<int[]> plans = [[]];
        foreach (MkpItemSpec _ in Items)
        {
            plans = plans.SelectMany(_ => Enumerable.Range(-1, Knapsacks.Length + 1), (plan, knapsack) => (int[])[.. plan, knapsack]);
        }

        var valid = plans.Select(plan => (Plan: plan, Value: ValueOf(plan))).Where(entry => entry.Value is not null);
        return valid.OrderBy(entry => Objective == MkpObjective.MostProfit ? -entry.Value : entry.Value).FirstOrDefault().Plan;
    }

    public decimal? Optimum() => BestPlan() is { } plan ? ValueOf(plan) : null;

    /// <summary>Null for a plan that breaks a rule.</summary>
    public decimal? ValueOf(int[] plan)
    {
        int moves = Items.Zip(plan).Count(pair => pair.First.Current is not null && (pair.Second < 0 || !Same(pair.First.Current, Knapsacks[pair.Second].Name)));
        if (moves > MaxMoves || Items.Zip(plan).Any(pair => pair.Second < 0 ? pair.First.Required || Objective != MkpObjective.MostProfit : !MayEnter(pair.First, Knapsacks[pair.Second])))
        {
            return null;
        }

        var loads = Items.Zip(plan).Where(pair => pair.Second >= 0).GroupBy(pair => pair.Second, pair => pair.First).Select(load => (Knapsack: Knapsacks[load.Key], Items: load.ToArray())).ToArray();
        var usage = loads.SelectMany(load => Resources.Select((resource, index) => (Used: load.Items.Sum(item => item.Amounts[index]), Capacity: load.Knapsack.Capacities[index] * resource.CapacityFactor)));
        if (usage.Any(cell => cell.Used > cell.Capacity) || loads.Any(load => load.Items.Length > load.Knapsack.MaxItems) || HasClash(plan))
        {
            return null;
        }

        return Objective switch
        {
            MkpObjective.MostProfit => loads.Sum(load => load.Items.Sum(item => item.Profit)),
            MkpObjective.FewestKnapsacks => loads.Length,
            MkpObjective.LowestCost => Knapsacks.All(knapsack => knapsack.Cost is null) ? loads.Length : loads.Sum(load => load.Knapsack.Cost ?? 0),
            MkpObjective.EvenLoad => usage.Select(cell => cell.Used == 0 ? 0 : 100 * cell.Used / cell.Capacity).DefaultIfEmpty().Max(),
            _ => moves,
        };
    }

    public override string ToString() => JsonSerializer.Serialize(new { Objective, MaxMoves, Resources, Items, Knapsacks });

    private static bool Same(string first, string second) => first is not null && first.Equals(second, StringComparison.OrdinalIgnoreCase);

    private static bool MayEnter(MkpItemSpec item, MkpKnapsackSpec knapsack)
    {
        bool Has(string name) => Same(name, knapsack.Name) || Same(name, knapsack.CopyOf) || knapsack.Tags.Any(tag => Same(name, tag));
        return (item.Allowed.Count == 0 || item.Allowed.Any(Has)) && !item.Forbidden.Any(Has);
    }

    private bool HasClash(int[] plan) => Items.Index().Any(one => Items.Take(one.Index).Index().Any(other => plan[one.Index] == plan[other.Index]
        ? plan[one.Index] >= 0 && one.Item.Apart.Any(label => other.Item.Apart.Any(second => Same(label, second)))
        : Same(one.Item.Together, other.Item.Together)));
}
