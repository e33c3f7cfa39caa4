namespace MkpTools.Model;

/// <summary>What is known about a packing.</summary>
public enum SolutionStatus
{
    /// <summary>The packing is valid, and a better one may exist.</summary>
    Feasible,

    /// <summary>The profit equals the upper bound: no better packing exists.</summary>
    Optimal,
}
