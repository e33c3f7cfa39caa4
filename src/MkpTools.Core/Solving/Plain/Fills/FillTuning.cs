namespace MkpTools.Solving.Plain.Fills;

/// <summary>The caps and tuning values of the searches for large numbers. No proof depends on them. Work is in about nanoseconds.</summary>
internal sealed record FillTuning
{
    // When they run

    /// <summary>Below this mean capacity, tables over the capacity are the better tool.</summary>
    public long LeastCapacity { get; init; } = 100_000;

    /// <summary>Fills tell equal items apart, so with a smaller share of different weights they drown in symmetry.</summary>
    public double LeastVariety { get; init; } = 0.5;

    /// <summary>With fewer items per knapsack, packing the surrogate by subset sums spends its whole budget on each knapsack in vain.</summary>
    public long ItemsForSubsetSums { get; init; } = 20;

    /// <summary>Where all ratios lie within this factor, a fuller packing is as good as a better one.</summary>
    public double RatioSpread { get; init; } = 1.001;

    /// <summary>The claim on the time of each search that refills.</summary>
    public double RefillShare { get; init; } = 2;

    /// <summary>That of the proof, where profit is in proportion to weight.</summary>
    public double ProofShare { get; init; } = 6;

    /// <summary>The target and local searches keep this part of their claims: their steps are dear on large numbers.</summary>
    public double OthersFactor { get; init; } = 0.1;

    /// <summary>Among ties, the exact searches keep their whole claims if profit strays from weight or the gap is above this share of the bound,</summary>
    public double WideGap { get; init; } = 5e-5;

    /// <summary>and there are at most so many items. With more, refilling closes such a gap sooner.</summary>
    public int WideGapItems { get; init; } = 100;

    /// <summary>Fewer knapsacks than this are refilled within seconds, and more closely than a grid of weights allows.</summary>
    public int DiveKnapsacks { get; init; } = 600;

    /// <summary>The tree only feeds the selections here, each of which takes longer than many nodes.</summary>
    public double TreeFactor { get; init; } = 0.25;

    /// <summary>The tree's walk seldom ends on large numbers, so it prices by a finer table and walks little.</summary>
    public int PricingCells { get; init; } = 1_000_000;

    /// <inheritdoc cref="PricingCells"/>
    public long PricingSteps { get; init; } = 10_000;

    // Refilling

    /// <summary>The work of a move's search while most moves gain.</summary>
    public long FirstEffort { get; init; } = 100_000;

    /// <summary>It grows by this factor with each move that fails,</summary>
    public double EffortGrowth { get; init; } = 1.01;

    /// <summary>shrinks by this one with each that gains,</summary>
    public double EffortDecay { get; init; } = 0.9;

    /// <summary>and stays below this, so that moves remain many.</summary>
    public long MostEffort { get; init; } = 10_000_000;

    /// <summary>A move lists one fill for so much effort, which leaves about half of its time to the search.</summary>
    public long EffortPerFill { get; init; } = 1000;

    /// <summary>A half holds one subset for so much effort.</summary>
    public long EffortPerSubset { get; init; } = 200;

    /// <summary>The knapsacks that a group gains after a complete search that fails. It loses half as many after one cut short.</summary>
    public double GroupGrowth { get; init; } = 0.2;

    /// <summary>Without tolls, a search on more knapsacks seldom ends.</summary>
    public int LargestGroup { get; init; } = 12;

    /// <summary>A move releases at most so many items of a knapsack, which are plenty for a close fill.</summary>
    public int ReleasedItems { get; init; } = 12;

    /// <summary>And it adds so many spare ones.</summary>
    public int SpareItems { get; init; } = 12;

    /// <summary>In choosing the fills to list, so many items count as much as the group's waste.</summary>
    public int ItemsPerWaste { get; init; } = 8;

    /// <summary>A selection is given up after this work per knapsack without progress,</summary>
    public long Patience { get; init; } = 500_000;

    /// <summary>which is to remove this share of the excess waste.</summary>
    public double Progress { get; init; } = 0.125;

    /// <summary>The work between two offers of a selection that is not packed yet.</summary>
    public long OfferWork { get; init; } = 50_000_000;

    /// <summary>The last knapsack is the largest of so many drawn by their items: large, and not taken up by one item.</summary>
    public int LastKnapsackDraws { get; init; } = 4;

    /// <summary>A new selection keeps the choice of up to this share of the items, the heaviest.</summary>
    public double MostKept { get; init; } = 0.7;

    /// <summary>And it leaves up to this share of the incumbent's waste free, since a looser selection is easier to pack.</summary>
    public double MostMargin { get; init; } = 0.5;

    /// <summary>For choosing a selection, and the last knapsack's items.</summary>
    public long KnapsackBudget { get; init; } = 100_000;

    // Proving

    /// <summary>The subsets per half while the tolls are still rough.</summary>
    public int FirstSubsets { get; init; } = 1 << 12;

    /// <summary>The most, at 24 bytes each. A half may reach twice this.</summary>
    public int MostSubsets { get; init; } = 1 << 21;

    /// <summary>The most fills of all knapsacks together, at 24 bytes each and in up to four copies.</summary>
    public int MostFills { get; init; } = 2_000_000;

    /// <summary>Tolls usually settle within 20 rounds.</summary>
    public int TollRounds { get; init; } = 50;

    /// <summary>The fills that each bin adds to the LP in a round.</summary>
    public int FillsPerRound { get; init; } = 10;

    /// <summary>Tolls are good enough when their bound is within this share of the LP's value.</summary>
    public double TollPrecision { get; init; } = 0.02;

    /// <summary>Within this share, they are worth halves that are four times as long.</summary>
    public double RoughPrecision { get; init; } = 0.2;

    /// <summary>Each round allows this share more above the tolls' bound, which about triples the search,</summary>
    public double LeewayGrowth { get; init; } = 0.25;

    /// <summary>or twice as much after a search with less work than this.</summary>
    public long QuickSearch { get; init; } = 10_000_000;

    /// <summary>The work between two looks at the incumbent.</summary>
    public long StepWork { get; init; } = 1_000_000;

    /// <summary>A try at one of the tree's selections gets this work per unit of the beam's width.</summary>
    public long WorkPerWidth { get; init; } = 4_000_000;

    /// <summary>It first refills, with that work divided by this as its patience.</summary>
    public long RefillDivisor { get; init; } = 16;

    /// <summary>Before that, the beam tries it in units so coarse that its tables have this many cells, times the root of the width,</summary>
    public double RoundedCells { get; init; } = 200_000;

    /// <summary>and at most this many, where a step takes milliseconds.</summary>
    public double MostRoundedCells { get; init; } = 6_000_000;

    /// <summary>That beam is so many times narrower, which gives it about as much time as the fills.</summary>
    public int RoundedDelay { get; init; } = 2;

    /// <summary>The beam tries the true numbers too, but so many times narrower.</summary>
    public int BeamDelay { get; init; } = 16;
}
