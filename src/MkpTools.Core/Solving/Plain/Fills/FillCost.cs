namespace MkpTools.Solving.Plain.Fills;

/// <summary>What the steps of the searches for large numbers cost, like <see cref="WorkCost"/>.</summary>
internal static class FillCost
{
    public const long MergeSubset = 5;
    public const long ScanSubset = 4;
    public const long ListFill = 250;
    public const long FilterFill = 2;
    public const long CountFill = 4;
    public const long Bin = 20;
    public const long Node = 200;
    public const long Move = 30_000;
    public const long ChooseItem = 1000;
}
