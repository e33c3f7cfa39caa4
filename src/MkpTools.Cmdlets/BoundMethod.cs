namespace MkpTools.Cmdlets;

/// <summary>The choices of Get-MkpBound.</summary>
public enum BoundMethod
{
    Best,
    Linear,
    Surrogate,
    Sequential,
    Fit,
    Lagrangian,
}
