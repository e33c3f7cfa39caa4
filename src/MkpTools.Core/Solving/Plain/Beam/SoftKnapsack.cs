using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace MkpTools.Solving.Plain.Beam;

/// <summary>
/// The knapsack recursion with a sum in place of the maximum. A pattern weighs 2^(its prices − its waste's price).
/// The forward pass gives the logarithm of the total weight of each capacity's patterns, and the backward pass
/// gives how often each item occurs when every knapsack draws a pattern by weight. Items are offered lightest first, so a
/// room is computed only if it is a capacity, or leaves space for an item at least as heavy. That halves the cells.
/// </summary>
internal sealed class SoftKnapsack(int largestCapacity, int itemCount) : IDisposable
{
    /// <summary>The logarithm of zero. Adding prices leaves it far below any real value.</summary>
    public const float Never = -1e12f;

    public static int Lanes => Vector512<float>.Count;

    // Both rows have one vector of padding at each end, so that the loops need no ragged edge.
    private readonly float[] logs = new float[largestCapacity + (3 * Lanes)];
    private readonly float[] demand = new float[largestCapacity + (3 * Lanes)];
    private readonly float[] takeShares = ArrayPool<float>.Shared.Rent((largestCapacity + Lanes) * itemCount);

    // Where the vectors that hold a capacity start, ascending.
    private readonly List<int> capacityVectors = [];
    private int largest;
    private int end;
    private int sharesUsed;

    /// <summary>The table cells computed so far.</summary>
    public long Cells { get; private set; }

    /// <summary>Before <see cref="Start"/>: names the capacities that will be drawn from, ascending.</summary>
    public void SetCapacities(ReadOnlySpan<long> capacities, ReadOnlySpan<int> counts)
    {
        capacityVectors.Clear();
        for (int bin = 0; bin < counts.Length; bin++)
        {
            int vector = (int)capacities[bin] / Lanes * Lanes;
            if (counts[bin] > 0 && (capacityVectors.Count == 0 || capacityVectors[^1] != vector))
            {
                capacityVectors.Add(vector);
            }
        }
    }

    public void Start(int capacity, long maxWaste, float wastePrice)
    {
        largest = capacity;
        end = ((capacity / Lanes) + 1) * Lanes;
        sharesUsed = 0;
        logs.AsSpan(0, Lanes + end).Fill(Never);
        demand.AsSpan(0, Lanes + end).Clear();
        for (int waste = (int)Math.Min(maxWaste, capacity); waste >= 0; waste--)
        {
            logs[Lanes + waste] = -wastePrice * waste;
        }
    }

    /// <summary>Offers one more item, no lighter than the last and of at most the capacity given to <see cref="Start"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Offer(int weight, float price)
    {
        ReadOnlySpan<int> above = Rooms(weight, out int first, out int stop);
        int cells = stop - first + (above.Length * Lanes);
        ref float row = ref logs[Lanes];
        ref float shares = ref MemoryMarshal.GetReference(takeShares.AsSpan(sharesUsed, cells));
        for (int index = above.Length - 1; index >= 0; index--)
        {
            Offer(ref Unsafe.Add(ref row, above[index]), weight, price, ref Unsafe.Add(ref shares, stop - first + (index * Lanes)));
        }

        for (int room = stop - Lanes; room >= first; room -= Lanes)
        {
            Offer(ref Unsafe.Add(ref row, room), weight, price, ref Unsafe.Add(ref shares, room - first));
        }

        sharesUsed += cells;
        Cells += cells;
    }

    /// <summary>Lets <paramref name="count"/> knapsacks draw a pattern, and returns the logarithm for their capacity.</summary>
    public float Draw(int capacity, int count)
    {
        demand[Lanes + capacity] += count;
        return logs[Lanes + capacity];
    }

    /// <summary>Takes back the last item offered, and returns the expected number of drawn patterns that hold it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float Retract(int weight)
    {
        ReadOnlySpan<int> above = Rooms(weight, out int first, out int stop);
        int cells = stop - first + (above.Length * Lanes);
        sharesUsed -= cells;
        ref float row = ref demand[Lanes];
        ref float shares = ref MemoryMarshal.GetReference(takeShares.AsSpan(sharesUsed, cells));
        Vector512<float> total = Vector512<float>.Zero;
        for (int room = first; room < stop; room += Lanes)
        {
            total += Retract(ref Unsafe.Add(ref row, room), weight, ref Unsafe.Add(ref shares, room - first));
        }

        for (int index = 0; index < above.Length; index++)
        {
            total += Retract(ref Unsafe.Add(ref row, above[index]), weight, ref Unsafe.Add(ref shares, stop - first + (index * Lanes)));
        }

        return Vector512.Sum(total);
    }

    /// <summary>Once every item is retracted: the expected waste of all drawn patterns together.</summary>
    public double Waste(long maxWaste)
    {
        double total = 0;
        for (int waste = (int)Math.Min(maxWaste, end - 1); waste > 0; waste--)
        {
            total += waste * demand[Lanes + waste];
        }

        return total;
    }

    public void Dispose() => ArrayPool<float>.Shared.Return(takeShares);

    /// <summary>The vectors that an item changes: all from first to before stop, and the capacities' above those.</summary>
    private ReadOnlySpan<int> Rooms(int weight, out int first, out int stop)
    {
        first = weight / Lanes * Lanes;
        stop = Math.Max(first, (((largest - weight) / Lanes) + 1) * Lanes);
        ReadOnlySpan<int> vectors = CollectionsMarshal.AsSpan(capacityVectors);
        int found = vectors.BinarySearch(stop);
        return vectors[(found < 0 ? ~found : found)..];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Offer(ref float here, int weight, float price, ref float share)
    {
        Vector512<float> without = Vector512.LoadUnsafe(ref here);
        Vector512<float> with = Vector512.LoadUnsafe(ref Unsafe.Subtract(ref here, weight)) + Vector512.Create(price);
        Vector512<float> larger = Vector512.MaxNative(with, without);
        Vector512<float> ratio = Exp2(Vector512.MaxNative(Vector512.MinNative(with, without) - larger, Vector512.Create(-40f)));
        (larger + Log2OfOnePlus(ratio)).StoreUnsafe(ref here);
        (Vector512.ConditionalSelect(Vector512.GreaterThan(with, without), Vector512<float>.One, ratio) / (Vector512<float>.One + ratio)).StoreUnsafe(ref share);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<float> Retract(ref float here, int weight, ref float share)
    {
        ref float below = ref Unsafe.Subtract(ref here, weight);
        Vector512<float> arriving = Vector512.LoadUnsafe(ref here);
        Vector512<float> taking = arriving * Vector512.LoadUnsafe(ref share);

        // Dropping traces keeps subnormal numbers, which are slow, out of the row.
        taking = Vector512.ConditionalSelect(Vector512.GreaterThan(taking, Vector512.Create(1e-11f)), taking, Vector512<float>.Zero);
        (arriving - taking).StoreUnsafe(ref here);
        (Vector512.LoadUnsafe(ref below) + taking).StoreUnsafe(ref below);
        return taking;
    }

    /// <summary>2^x for x in [−40, 0], to four digits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<float> Exp2(Vector512<float> x)
    {
        // Adding 1.5 · 2^23 rounds to an integer, and leaves it in the low bits.
        var rounder = Vector512.Create(12582912f);
        Vector512<float> shifted = x + rounder;
        Vector512<float> fraction = x - (shifted - rounder);
        Vector512<float> power = Step(Step(Step(Vector512.Create(0.05517f), fraction, 0.24261f), fraction, 0.69326f), fraction, 0.99993f);
        return (power.AsInt32() + (shifted.AsInt32() << 23)).AsSingle();
    }

    /// <summary>log₂(1 + x) for x in [0, 1], to four digits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<float> Log2OfOnePlus(Vector512<float> x) =>
        Step(Step(Step(Vector512.Create(-0.08286f), x, 0.32188f), x, -0.67774f), x, 1.43872f) * x;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<float> Step(Vector512<float> sum, Vector512<float> x, float coefficient) =>
        Vector512.MultiplyAddEstimate(sum, x, Vector512.Create(coefficient));
}
