namespace MkpTools.Solving.Plain.Beam;

/// <summary>Some patterns for one knapsack of a bin.</summary>
/// <param name="Bin">It has an empty knapsack.</param>
/// <param name="Lightest">The least that they weigh.</param>
/// <param name="Lead">A size that they hold, if any.</param>
internal readonly record struct Branch(int Bin, long Lightest = 0, int? Lead = null);
