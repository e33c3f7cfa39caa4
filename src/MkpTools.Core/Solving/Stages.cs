namespace MkpTools.Solving;

/// <summary>The solver's stages, in the order in which they start.</summary>
[Flags]
internal enum Stages
{
    None = 0,
    Reduction = 1,
    Greedy = 2,
    FastBounds = 4,
    SurrogatePacking = 8,
    LocalSearch = 16,
    TargetSearch = 32,
    ColumnGeneration = 64,
    SelectionTree = 128,
    ExactFills = 256,
    All = 511,
}
