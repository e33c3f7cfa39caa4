using MkpTools.Tests.Support.Plans;

namespace MkpTools.PlanBench;

/// <summary>A case to measure on. It is read or drawn only when its turn comes.</summary>
internal sealed record Entry(string Family, string Name, Func<PlanCase> Load)
{
    /// <summary>The value of a known plan.</summary>
    public decimal? KnownPlan { get; init; }

    /// <summary>A known bound on the optimum.</summary>
    public decimal? KnownBound { get; init; }
}
