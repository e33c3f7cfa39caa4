namespace MkpTools.Engines;

/// <summary>A linear model in whole numbers from zero up, to be minimised.</summary>
internal sealed class IntegerModel
{
    public List<long> Uppers { get; } = [];

    public List<(long Lower, List<(int Variable, long Factor)> Terms, long Upper)> Rows { get; } = [];

    public List<(int Variable, long Factor)> Objective { get; set; } = [];

    public int AddVariable(long upper)
    {
        Uppers.Add(upper);
        return Uppers.Count - 1;
    }
}

/// <param name="Values">The best solution found, if any.</param>
/// <param name="IsComplete">Whether it is proved that there is no better one.</param>
/// <param name="Work">In about nanoseconds, counted so that a run repeats.</param>
internal sealed record IntegerResult(long[]? Values, bool IsComplete, long Work);
