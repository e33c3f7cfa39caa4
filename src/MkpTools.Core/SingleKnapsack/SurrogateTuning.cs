namespace MkpTools.SingleKnapsack;

/// <summary>No proof depends on these, so tests shrink them.</summary>
internal sealed record SurrogateTuning
{
    /// <summary>With more knapsacks, packing the items is the harder part.</summary>
    public const int MostKnapsacks = 2;

    /// <summary>The budget before the searches run side by side: some 10 ms, which settles all but the hard ones.</summary>
    public long FirstBudget { get; init; } = 1_000_000;

    /// <summary>The core search starts again with so many times the budget.</summary>
    public long BudgetGrowth { get; init; } = 4;

    /// <summary>Most of the time, but not all: with two knapsacks the surrogate's items may not split.</summary>
    public double Share { get; init; } = 10;

    public HeavyFirstTuning HeavyFirst { get; init; } = new();
}
