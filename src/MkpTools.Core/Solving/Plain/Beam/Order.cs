namespace MkpTools.Solving.Plain.Beam;

/// <summary>Which knapsack the beam fills next. Both orders reach every answer, and each is far quicker on some problems.</summary>
internal enum Order
{
    /// <summary>
    /// That of the heaviest item still to be packed. Its pattern goes into the smallest knapsack that takes it, a form
    /// that any answer can be given by swapping the contents of two knapsacks. Heavier items are given up.
    /// </summary>
    HeaviestItem,

    /// <summary>The smallest empty one, which tends to have the fewest patterns.</summary>
    SmallestKnapsack,
}
