namespace MkpTools.Solving.Plain.Beam;

internal enum Verdict
{
    /// <summary>A wider beam may settle it.</summary>
    Open,
    Found,
    Refuted,
}
