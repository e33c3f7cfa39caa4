namespace MkpTools.Model;

/// <summary>How profits relate to weights, in the literature's four classes.</summary>
public enum Correlation
{
    /// <summary>Profit is independent of weight.</summary>
    Uncorrelated,

    /// <summary>Profit follows weight, with noise.</summary>
    Weak,

    /// <summary>Profit is weight plus a constant.</summary>
    Strong,

    /// <summary>Profit equals weight.</summary>
    SubsetSum,
}
