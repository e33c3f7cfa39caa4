using System.Numerics;

namespace MkpTools.SingleKnapsack;

/// <summary>A stable sort of non-negative integers in linear time, several times quicker here than comparing them.</summary>
internal static class RadixSort
{
    /// <summary>The bits that one pass handles: more buckets than keys would cost more than they save.</summary>
    public static int DigitBits(int count) => Math.Clamp(BitOperations.Log2((uint)count), 4, 11);

    /// <summary>The values in ascending order, and where each stood before.</summary>
    public static (long[] Values, int[] Positions) Ascending(ReadOnlySpan<long> values) => Consume(values.ToArray());

    /// <summary>As <see cref="Ascending"/>, but uses <paramref name="keys"/> as working space.</summary>
    public static (long[] Values, int[] Positions) Consume(long[] keys)
    {
        int[] positions = GC.AllocateUninitializedArray<int>(keys.Length);
        long used = 0;
        for (int index = 0; index < keys.Length; index++)
        {
            positions[index] = index;
            used |= keys[index];
        }

        int keyBits = BitOperations.Log2((ulong)used) + 1;
        int passes = ((keyBits - 1) / DigitBits(keys.Length)) + 1;
        int digitBits = ((keyBits - 1) / passes) + 1;
        long[] nextKeys = GC.AllocateUninitializedArray<long>(keys.Length);
        int[] nextPositions = GC.AllocateUninitializedArray<int>(keys.Length);
        int[] starts = new int[1 << digitBits];
        for (int pass = 0; pass < passes; pass++)
        {
            Distribute(keys, positions, nextKeys, nextPositions, starts, pass * digitBits);
            (keys, nextKeys, positions, nextPositions) = (nextKeys, keys, nextPositions, positions);
        }

        return (keys, positions);
    }

    private static void Distribute(long[] keys, int[] positions, long[] nextKeys, int[] nextPositions, int[] starts, int shift)
    {
        int mask = starts.Length - 1;
        Array.Clear(starts);
        foreach (long key in keys)
        {
            starts[(int)(key >> shift) & mask]++;
        }

        for (int digit = 0, start = 0; digit < starts.Length; digit++)
        {
            (starts[digit], start) = (start, start + starts[digit]);
        }

        for (int index = 0; index < keys.Length; index++)
        {
            int target = starts[(int)(keys[index] >> shift) & mask]++;
            nextKeys[target] = keys[index];
            nextPositions[target] = positions[index];
        }
    }
}
