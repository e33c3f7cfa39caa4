namespace MkpTools.Model;

/// <summary>What makes one plan better than another. All but the first place every item.</summary>
public enum MkpObjective
{
    /// <summary>The profit of the placed items.</summary>
    MostProfit,

    /// <summary>The number of knapsacks that hold any item.</summary>
    FewestKnapsacks,

    /// <summary>The cost of the knapsacks that hold any item.</summary>
    LowestCost,

    /// <summary>The highest fill over all knapsacks and resources, in percent.</summary>
    EvenLoad,

    /// <summary>The number of items that leave their current knapsack.</summary>
    FewestMoves,
}
