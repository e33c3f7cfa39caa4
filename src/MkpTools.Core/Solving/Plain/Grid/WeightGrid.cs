namespace MkpTools.Solving.Plain.Grid;

/// <summary>Nodes a grain apart, from weight zero to the span or just beyond. A knapsack above the span is <em>large</em>.</summary>
/// <param name="Span">Positive. An item above it fits only the large knapsacks.</param>
/// <param name="Grain">The weight between two nodes.</param>
internal readonly record struct WeightGrid(long Span, long Grain)
{
    public int LastNode => (int)((Span - 1) / Grain) + 1;

    public static WeightGrid Of(long span, int mostNodes) => new(span, ((span - 1) / mostNodes) + 1);
}
