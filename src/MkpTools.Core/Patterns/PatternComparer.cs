using System.Runtime.InteropServices;

namespace MkpTools.Patterns;

/// <summary>Compares patterns by content.</summary>
internal sealed class PatternComparer : IEqualityComparer<int[]>
{
    public static PatternComparer Instance { get; } = new();

    public bool Equals(int[]? x, int[]? y) => x.AsSpan().SequenceEqual(y);

    public int GetHashCode(int[] obj)
    {
        var hash = default(HashCode);
        hash.AddBytes(MemoryMarshal.AsBytes(obj.AsSpan()));
        return hash.ToHashCode();
    }
}
