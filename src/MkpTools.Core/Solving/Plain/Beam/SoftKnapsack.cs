using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace MkpTools.Solving.Plain.Beam;

/// <summary>
/// The knapsack recursion with a sum in place of the maximum. A pattern weighs 2^(its prices − its waste's price).
/// The forward pass gives the logarithm of the total weight of each capacity's patterns, and the backward pass
/// gives how often each item occurs when every knapsack draws a pattern by weight.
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
    private int end;
    private int sharesUsed;

    /// <summary>The table cells computed so far.</summary>
    public long Cells { get; private set; }

    public void Start(int capacity, long maxWaste, float wastePrice)
    {
        end = ((capacity / Lanes) + 1) * Lanes;
        sharesUsed = 0;
        logs.AsSpan(0, Lanes + end).Fill(Never);
        demand.AsSpan(0, Lanes + end).Clear();
        for (int waste = (int)Math.Min(maxWaste, capacity); waste >= 0; waste--)
        {
            logs[Lanes + waste] = -wastePrice * waste;
        }
    }

    /// <summary>Offers one more item, of at most the capacity given to <see cref="Start"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Offer(int weight, float price)
    {
        int first = weight / Lanes * Lanes;
        ref float row = ref logs[Lanes];
        ref float shares = ref MemoryMarshal.GetReference(takeShares.AsSpan(sharesUsed, end - first));
        for (int room = end - Lanes; room >= first; room -= Lanes)
        {
            Vector512<float> without = Vector512.LoadUnsafe(ref Unsafe.Add(ref row, room));
            Vector512<float> with = Vector512.LoadUnsafe(ref Unsafe.Add(ref row, room - weight)) + Vector512.Create(price);
            Vector512<float> larger = Vector512.MaxNative(with, without);
            Vector512<float> ratio = Exp2(Vector512.MaxNative(Vector512.MinNative(with, without) - larger, Vector512.Create(-40f)));
            (larger + Log2OfOnePlus(ratio)).StoreUnsafe(ref Unsafe.Add(ref row, room));
            Vector512<float> share = Vector512.ConditionalSelect(Vector512.GreaterThan(with, without), Vector512<float>.One, ratio) / (Vector512<float>.One + ratio);
            share.StoreUnsafe(ref Unsafe.Add(ref shares, room - first));
        }

        sharesUsed += end - first;
        Cells += end - first;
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
        int first = weight / Lanes * Lanes;
        sharesUsed -= end - first;
        ref float row = ref demand[Lanes];
        ref float shares = ref MemoryMarshal.GetReference(takeShares.AsSpan(sharesUsed, end - first));
        Vector512<float> total = Vector512<float>.Zero;
        for (int room = first; room < end; room += Lanes)
        {
            ref float here = ref Unsafe.Add(ref row, room);
            ref float below = ref Unsafe.Add(ref row, room - weight);
            Vector512<float> arriving = Vector512.LoadUnsafe(ref here);
            Vector512<float> taking = arriving * Vector512.LoadUnsafe(ref Unsafe.Add(ref shares, room - first));

            // Dropping traces keeps subnormal numbers, which are slow, out of the row.
            taking = Vector512.ConditionalSelect(Vector512.GreaterThan(taking, Vector512.Create(1e-11f)), taking, Vector512<float>.Zero);
            (arriving - taking).StoreUnsafe(ref here);
            (Vector512.LoadUnsafe(ref below) + taking).StoreUnsafe(ref below);
            total += taking;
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
