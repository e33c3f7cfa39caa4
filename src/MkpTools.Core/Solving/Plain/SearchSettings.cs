using MkpTools.Engines;

namespace MkpTools.Solving.Plain;

/// <summary>What one search may use.</summary>
internal sealed record SearchSettings(Stages Stages, int Threads, int Seed)
{
    /// <summary>In about nanoseconds.</summary>
    public long WorkLimit { get; init; } = long.MaxValue;

    public Action<string>? Warn { get; init; }

    public Tuning Tuning { get; init; } = Tuning.Default;

    /// <summary>The LP solver; null for the plug-in. Tests bring one that errs.</summary>
    public IEngine? Engine { get; init; }

    public bool Has(Stages stage) => (Stages & stage) != 0;
}
