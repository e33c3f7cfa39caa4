using System.Runtime.CompilerServices;

namespace MkpTools.Solving.Plain.Beam;

/// <summary>What a state branches on: a size with an item that must be packed, or a bin with an empty knapsack.</summary>
internal readonly record struct Pivot(int Index, bool IsSize)
{
    /// <summary>The one with the fewest likely patterns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Pivot Scarcest(Question question, PartialPacking state, Draws draws, int lane)
    {
        (Pivot pivot, float least) = (new Pivot(state.LargestBin, IsSize: false), float.MaxValue);
        for (int bin = 0; bin <= state.LargestBin; bin++)
        {
            float spread = Lanes.At(ref draws.BinSpreads[bin], lane);
            if (spread < least & state.Bins[bin] > 0)
            {
                (pivot, least) = (new Pivot(bin, IsSize: false), spread);
            }
        }

        double[][] optional = question.OptionalGains;
        foreach (int size in question.OpenSizes)
        {
            float spread = Lanes.At(ref draws.SizeSpreads[size], lane);
            if (spread < least & state.Copies[size] > optional[size].Length)
            {
                (pivot, least) = (new Pivot(size, IsSize: true), spread);
            }
        }

        return pivot;
    }
}
