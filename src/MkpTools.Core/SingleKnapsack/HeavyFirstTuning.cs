namespace MkpTools.SingleKnapsack;

/// <summary>No proof depends on these, so tests shrink them.</summary>
internal sealed record HeavyFirstTuning
{
    /// <summary>The steps of a staircase in the first round: enough for a good packing within milliseconds.</summary>
    public int FirstWidth { get; init; } = 64;

    /// <summary>At four, all earlier rounds together cost a third of the last.</summary>
    public int Growth { get; init; } = 4;

    /// <summary>Each staircase is built twice and held for long, so states are the cheaper half of a round.</summary>
    public int StatesPerStep { get; init; } = 2;

    /// <summary>In bytes. The pool that lends the arrays can hold as much again.</summary>
    public long MemoryLimit { get; init; } = 400_000_000;
}
