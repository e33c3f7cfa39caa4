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
        int[] positions = new int[keys.Length];
        Sort(keys, positions);
        return (keys, positions);
    }

    /// <summary>A sorted copy, for the caller to dispose of.</summary>
    public static Pooled<long> Borrow(ReadOnlySpan<long> values)
    {
        var sorted = new Pooled<long>(values.Length);
        using var positions = new Pooled<int>(values.Length);
        values.CopyTo(sorted.Span);
        Sort(sorted.Span, positions.Span);
        return sorted;
    }

    /// <summary>Sorts in place, and fills <paramref name="positions"/> with where each key stood before.</summary>
    public static void Sort(Span<long> keys, Span<int> positions)
    {
        long used = 0;
        for (int index = 0; index < keys.Length; index++)
        {
            positions[index] = index;
            used |= keys[index];
        }

        int keyBits = BitOperations.Log2((ulong)used) + 1;
        int passes = ((keyBits - 1) / DigitBits(keys.Length)) + 1;
        int digitBits = ((keyBits - 1) / passes) + 1;
        using var otherKeys = new Pooled<long>(keys.Length);
        using var otherPositions = new Pooled<int>(keys.Length);
        Span<int> starts = stackalloc int[1 << digitBits];
        for (int pass = 0; pass < passes; pass += 2)
        {
            Distribute(keys, positions, otherKeys.Span, otherPositions.Span, starts, pass * digitBits);
            if (pass + 1 < passes)
            {
                Distribute(otherKeys.Span, otherPositions.Span, keys, positions, starts, (pass + 1) * digitBits);
            }
            else
            {
                otherKeys.Span.CopyTo(keys);
                otherPositions.Span.CopyTo(positions);
            }
        }
    }

    private static void Distribute(Span<long> keys, Span<int> positions, Span<long> nextKeys, Span<int> nextPositions, Span<int> starts, int shift)
    {
        int mask = starts.Length - 1;
        starts.Clear();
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
