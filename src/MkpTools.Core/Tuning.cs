namespace MkpTools;

/// <summary>The caps and tuning values of the plain solver. No proof depends on them, so tests shrink them.</summary>
internal sealed record Tuning
{
    public static Tuning Default { get; } = new();
}
