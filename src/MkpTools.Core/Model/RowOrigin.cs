namespace MkpTools.Model;

/// <summary>Where a flat row comes from, so that a view can show its units and further resources. It never makes two rows differ.</summary>
internal readonly record struct RowOrigin(MkpInstance? Instance, MkpSolution? Solution = null)
{
    public bool Equals(RowOrigin other) => true;

    public override int GetHashCode() => 0;
}
