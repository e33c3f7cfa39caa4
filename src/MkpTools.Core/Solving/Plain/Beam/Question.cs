using MkpTools.Patterns;

namespace MkpTools.Solving.Plain.Beam;

/// <summary>Is there a packing in the domain that earns the target?</summary>
/// <param name="Problem">The problem.</param>
/// <param name="Domain">How many items of each size may be packed.</param>
/// <param name="Target">The least profit.</param>
/// <param name="MaxWaste">No such packing leaves more capacity unused.</param>
/// <param name="Prices">The best prices known for the whole problem.</param>
internal sealed record Question(GroupedProblem Problem, Domain Domain, long Target, long MaxWaste, long[] Prices)
{
    /// <summary>The domain is one selection of items, rather than all packings that earn the target.</summary>
    public bool IsSelection { get; init; }

    /// <summary>The rate at which profit is counted as weight. Any is right; the marginal one converges best.</summary>
    public double WeightPerProfit { get; } = 1 / Problem.MarginalRatio;

    public Tuning Tuning => Problem.Tuning;

    public long ProfitOf(int size, int copy) => Problem.ProfitOfItem(size, copy);

    /// <summary>What an item earns beyond the marginal rate, counted as weight.</summary>
    public double Gain(int size, int copy) => (ProfitOf(size, copy) * WeightPerProfit) - Problem.Weights[size];
}
