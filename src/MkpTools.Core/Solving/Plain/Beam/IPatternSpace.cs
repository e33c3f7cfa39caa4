namespace MkpTools.Solving.Plain.Beam;

/// <summary>Receives a pattern and its value, and returns the least value that is of interest from now on.</summary>
internal delegate long PatternVisitor(ReadOnlySpan<int> pattern, long value);

/// <summary>The patterns that are open to a partial packing, in the two ways that the beam looks at them.</summary>
internal interface IPatternSpace
{
    /// <summary>In about nanoseconds.</summary>
    long Work { get; }

    /// <summary>It holds every pattern that an answer to the question can use.</summary>
    bool IsComplete { get; }

    /// <summary>Until the next call, only these states and their descendants will be looked at.</summary>
    void KeepFor(IReadOnlyList<PartialPacking> states);

    /// <summary>The state that the calls below are about.</summary>
    void Focus(PartialPacking state);

    /// <summary>
    /// Lets every knapsack draw a pattern, with the weight 2^(its prices − its waste's price). Gives each bin's logarithm
    /// of the total weight (<see cref="SoftKnapsack.Never"/> if it has no pattern) and each size's expected copies.
    /// Returns the expected waste.
    /// </summary>
    double Draw(ReadOnlySpan<double> prices, double wastePrice, Span<float> binLogs, Span<double> drawn);

    /// <summary>Sets an exact value per size for the two calls below.</summary>
    void SetValues(long[] values);

    /// <summary>No pattern of the bin is worth more.</summary>
    long Best(int bin);

    /// <summary>Visits at least the patterns that start with the lead if there is one, reach the threshold and fit no smaller empty knapsack. False if it gave up.</summary>
    bool Visit(int? lead, int bin, long threshold, PatternVisitor visitor);
}
