namespace MkpTools.Model;

/// <summary>What the user calls things, in the singular. Null where the input gave no word.</summary>
public sealed record MkpWords
{
    /// <summary>The word for an item, such as VM.</summary>
    public string? Item { get; init; }

    /// <summary>The word for a knapsack, such as host.</summary>
    public string? Knapsack { get; init; }

    /// <summary>The word for profit, such as priority.</summary>
    public string? Profit { get; init; }
}
