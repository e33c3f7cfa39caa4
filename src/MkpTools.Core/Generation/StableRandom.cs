namespace MkpTools.Generation;

/// <summary>
/// SplitMix64, in integers only. System.Random may change between runtimes, and a seed must give
/// the same instance for ever: nothing here may change, nor the order in which the generators draw.
/// </summary>
internal sealed class StableRandom(long seed)
{
    private ulong state = (ulong)seed;

    public ulong Next()
    {
        ulong mixed = state += 0x9E3779B97F4A7C15;
        mixed = (mixed ^ (mixed >> 30)) * 0xBF58476D1CE4E5B9;
        mixed = (mixed ^ (mixed >> 27)) * 0x94D049BB133111EB;
        return mixed ^ (mixed >> 31);
    }

    /// <summary>Uniform, with both ends included.</summary>
    public long Between(long lowest, long highest)
    {
        ulong size = (ulong)(highest - lowest) + 1;
        while (true)
        {
            // Dropping the products whose low half is under 2^64 mod size leaves every value equally likely.
            ulong offset = Math.BigMul(Next(), size, out ulong low);
            if (low >= size || low >= (0 - size) % size)
            {
                return lowest + (long)offset;
            }
        }
    }
}
