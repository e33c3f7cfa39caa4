using MkpTools.Patterns;
using Floats = System.Runtime.Intrinsics.Vector512<float>;

namespace MkpTools.Solving.Plain.Beam;

/// <summary>Every empty knapsack draws a pattern, with the weight 2^(its prices − its waste's price). A lane holds one state of a batch.</summary>
internal sealed class Draws(GroupedProblem problem)
{
    /// <summary>
    /// Bethe's approximation adds (1 − x) ln(1 − x) + x to the logarithm of the count, for each item of a pattern with
    /// the chance x. In bits, that is about x² + x⁴ times this.
    /// </summary>
    public const float BitsPerSquare = 0.5f / Lanes.Ln2;

    // What is asked

    /// <summary>Per bin, the empty knapsacks.</summary>
    public Floats[] Knapsacks { get; } = new Floats[problem.BinCount];

    /// <summary>Per size, in bits.</summary>
    public Floats[] Prices { get; } = new Floats[problem.SizeCount];

    public Floats WastePrice { get; set; }

    // What the pattern space answers

    /// <summary>Per bin, the logarithm of its patterns' total weight; <see cref="Lanes.Never"/> if it has none.</summary>
    public Floats[] BinLogs { get; } = new Floats[problem.BinCount];

    /// <summary>Per size, the expected copies drawn.</summary>
    public Floats[] Drawn { get; } = new Floats[problem.SizeCount];

    /// <summary>The expected waste.</summary>
    public Floats Waste { get; set; }

    /// <summary>The logarithms of all knapsacks' likeliest patterns add up to no more.</summary>
    public Floats Likeliest { get; set; }

    // What it adds in a review

    /// <summary>Per size, the sum of the roots of its patterns' chances: few likely patterns make it small.</summary>
    public Floats[] SizeSpreads { get; } = new Floats[problem.SizeCount];

    /// <summary>The same for one knapsack of each bin.</summary>
    public Floats[] BinSpreads { get; } = new Floats[problem.BinCount];

    /// <summary>The bits by which the draws overcount less than if each item had very many patterns.</summary>
    public Floats Certainty { get; set; }
}
