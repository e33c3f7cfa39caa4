namespace MkpTools.Solving.General;

/// <summary>The general solver's stages, in the order in which they start.</summary>
[Flags]
internal enum GeneralStages
{
    None = 0,
    QuickBounds = 1,
    PooledBound = 2,
    Greedy = 4,
    PlainSolver = 8,
    Repair = 16,
    Enumeration = 32,
    ExactFills = 64,
    PatternBound = 128,
    Dive = 256,
    PatternList = 512,
    CpSat = 1024,
    PooledProgram = 2048,
    All = 4095,
}
