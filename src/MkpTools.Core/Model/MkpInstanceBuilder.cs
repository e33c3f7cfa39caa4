namespace MkpTools.Model;

/// <summary>Collects items and knapsacks, and scales their decimals to exact integers.</summary>
public sealed class MkpInstanceBuilder
{
    /// <summary>The most items, and the most knapsacks, that an instance may have.</summary>
    public const int MaxCount = 5_000_000;

    private readonly List<decimal> weights = [];
    private readonly List<decimal> profits = [];
    private readonly List<decimal> capacities = [];
    private readonly List<string?> itemNames = [];
    private readonly List<string?> knapsackNames = [];

    /// <summary>Adds an item. Without a name it is called after its position.</summary>
    /// <exception cref="InvalidInstanceException">A number is negative, or there are too many items.</exception>
    public MkpInstanceBuilder AddItem(decimal weight, decimal profit, string? name = null)
    {
        RequireRoom(weights.Count, "items");
        if (weight < 0 || profit < 0)
        {
            string item = name ?? MkpInstance.DefaultItemName(weights.Count);
            throw weight < 0 ? Negative("weight", item, weight) : Negative("profit", item, profit);
        }

        weights.Add(weight);
        profits.Add(profit);
        itemNames.Add(name);
        return this;
    }

    /// <summary>Adds a knapsack. Without a name it is called after its position.</summary>
    /// <exception cref="InvalidInstanceException">The capacity is negative, or there are too many knapsacks.</exception>
    public MkpInstanceBuilder AddKnapsack(decimal capacity, string? name = null)
    {
        RequireRoom(capacities.Count, "knapsacks");
        if (capacity < 0)
        {
            throw Negative("capacity", name ?? MkpInstance.DefaultKnapsackName(capacities.Count), capacity);
        }

        capacities.Add(capacity);
        knapsackNames.Add(name);
        return this;
    }

    /// <summary>Makes the instance from what has been added so far.</summary>
    /// <exception cref="InvalidInstanceException">A total does not fit 62 bits after scaling.</exception>
    public MkpInstance Build(string name, string? path = null)
    {
        var weightScale = new DecimalScale(Math.Max(MostDigits(weights), MostDigits(capacities)));
        var profitScale = new DecimalScale(MostDigits(profits));
        var problem = new Problem(
            Scale(weights, weightScale, "weights"),
            Scale(profits, profitScale, "profits"),
            Scale(capacities, weightScale, "capacities"));
        return new MkpInstance(name, problem)
        {
            Path = path,
            WeightScale = weightScale,
            ProfitScale = profitScale,
            ItemNames = NamesIfAny(itemNames),
            KnapsackNames = NamesIfAny(knapsackNames),
        };
    }

    /// <summary>Makes room at once for a known number of items.</summary>
    internal void ReserveItems(int count)
    {
        weights.EnsureCapacity(count);
        profits.EnsureCapacity(count);
        itemNames.EnsureCapacity(count);
    }

    private static string?[]? NamesIfAny(List<string?> names) => names.Exists(name => name is not null) ? [.. names] : null;

    private static int MostDigits(List<decimal> values)
    {
        int most = 0;
        foreach (decimal value in values)
        {
            if (value.Scale > most)
            {
                most = Math.Max(most, DecimalScale.DigitsOf(value));
            }
        }

        return most;
    }

    private static long[] Scale(List<decimal> values, DecimalScale scale, string what)
    {
        long[] scaled = new long[values.Count];
        long total = 0;
        for (int index = 0; index < scaled.Length; index++)
        {
            if (!scale.TryScale(values[index], out scaled[index]) || (total += scaled[index]) > Problem.MaxTotal)
            {
                string scaling = scale.Digits == 0 ? "" : $" once scaled by 10^{scale.Digits} to keep their decimals exact";
                throw new InvalidInstanceException(
                    $"The {what} add up to more than the limit of 62 bits ({Problem.MaxTotal}){scaling}. Use a larger unit or fewer decimal places.");
            }
        }

        return scaled;
    }

    private static void RequireRoom(int count, string what)
    {
        if (count >= MaxCount)
        {
            throw new InvalidInstanceException(FormattableString.Invariant($"There are more {what} than the limit of {MaxCount:N0}."));
        }
    }

    private static InvalidInstanceException Negative(string what, string owner, decimal value) =>
        new(FormattableString.Invariant($"The {what} of '{owner}' is negative ({value}). It must be zero or more."));
}
