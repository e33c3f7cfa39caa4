namespace MkpTools.Utilities;

/// <summary>Random enough for pivots and shuffles, and the same in every run.</summary>
internal static class FixedRandom
{
    public static int Below(int limit, ref ulong state)
    {
        state = (state * 6364136223846793005) + 1442695040888963407;
        return (int)(((state >> 32) * (ulong)limit) >> 32);
    }
}
