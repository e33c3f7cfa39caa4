namespace MkpTools.Solving;

/// <summary>The state of a run after the packing or the bound has improved.</summary>
/// <param name="Stage">The stage that made the improvement.</param>
/// <param name="Profit">The best packing's profit.</param>
/// <param name="UpperBound">No packing earns more than this.</param>
/// <param name="Elapsed">The time since the run began.</param>
public sealed record SolverProgress(string Stage, decimal Profit, decimal UpperBound, TimeSpan Elapsed);
