using System.Diagnostics;
using MkpTools.Model;
using MkpTools.Utilities;

namespace MkpTools.Bounds;

/// <summary>
/// Upper bounds on the profit of any packing. Every method is safe to call from several threads at once, and throws
/// <see cref="OperationCanceledException"/> when cancelled.
/// </summary>
public static class MkpBounds
{
    /// <summary>The linear relaxation: items may be cut at will.</summary>
    public static MkpBound Linear(MkpInstance instance) => new BoundSuite(instance.Problem, default).Linear.InUnitsOf(instance);

    /// <summary>The surrogate relaxation: one knapsack as large as all together.</summary>
    /// <param name="instance">The instance to bound.</param>
    /// <param name="tighten">Whether to lower each capacity to a subset sum of the weights first, as the paper does.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static MkpBound Surrogate(MkpInstance instance, bool tighten = true, CancellationToken cancellation = default) =>
        new BoundSuite(instance.Problem, cancellation) { Tighten = tighten }.Surrogate.InUnitsOf(instance);

    /// <summary>Detti's sequential relaxation: items are cut into pieces whose sizes divide each other.</summary>
    /// <exception cref="ArgumentException">An option is out of range, or the sizes do not divide each other.</exception>
    public static MkpBound Sequential(MkpInstance instance, SequentialOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new SequentialOptions();
        return SequentialResult(instance, options, cancellation).InUnitsOf(instance);
    }

    /// <summary>The pieces behind <see cref="Sequential"/> with the same options, by item and rising size.</summary>
    /// <exception cref="ArgumentException">An option is out of range, or the sizes do not divide each other.</exception>
    public static IEnumerable<SequentialPiece> SequentialPieces(MkpInstance instance, SequentialOptions? options = null, CancellationToken cancellation = default)
    {
        long[] sizes = SequentialResult(instance, options ?? new SequentialOptions(), cancellation).Sizes!;
        return Enumerable.Range(0, instance.ItemCount).SelectMany(item => PiecesOf(instance, item, sizes));
    }

    /// <summary>The fit bound: items may be cut, but go only into knapsacks that could hold them whole.</summary>
    public static MkpBound Fit(MkpInstance instance, CancellationToken cancellation = default) =>
        new BoundSuite(instance.Problem, cancellation).Fit.InUnitsOf(instance);

    /// <summary>The tightest bound that needs no native code. It is never above the linear, surrogate, sequential or fit bound.</summary>
    public static MkpBound Best(MkpInstance instance, CancellationToken cancellation = default) =>
        new BoundSuite(instance.Problem, cancellation).Best.InUnitsOf(instance);

    /// <summary>The Lagrangian bound L2, by column generation: the tightest and by far the slowest.</summary>
    /// <param name="instance">The instance to bound.</param>
    /// <param name="warn">Told when the native engine cannot load. The result is then a weaker bound, marked as not exact.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static MkpBound Lagrangian(MkpInstance instance, Action<string>? warn = null, CancellationToken cancellation = default)
    {
        long start = Stopwatch.GetTimestamp();
        (long bound, bool converged) = LagrangianBound.UpperBound(instance.Problem, warn, cancellation);
        return new BoundResult(nameof(Lagrangian), FixedPoint.Of(bound), Stopwatch.GetElapsedTime(start), converged).InUnitsOf(instance);
    }

    private static BoundResult SequentialResult(MkpInstance instance, SequentialOptions options, CancellationToken cancellation) =>
        new BoundSuite(instance.Problem, cancellation) { Tighten = options.Tighten }.ComputeSequential(options, options.SizesFor(instance));

    private static IEnumerable<SequentialPiece> PiecesOf(MkpInstance instance, int item, long[] sizes)
    {
        long weight = instance.Problem.Weights[item];
        double profit = instance.Problem.Profits[item];
        if (weight == 0)
        {
            yield return Piece(0, 1, profit);
        }

        for (int level = 0; level < sizes.Length; level++)
        {
            long count = (level + 1 < sizes.Length ? weight % sizes[level + 1] : weight) / sizes[level];
            if (count > 0)
            {
                yield return Piece(sizes[level], count, profit * sizes[level] / weight);
            }
        }

        SequentialPiece Piece(long size, long count, double share) =>
            new(instance.Name, instance.ItemName(item), instance.WeightScale.ToDecimal(size), count, instance.ProfitScale.ToDouble(share));
    }
}
