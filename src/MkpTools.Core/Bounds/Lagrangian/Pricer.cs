using MkpTools.Model;
using MkpTools.SingleKnapsack;

namespace MkpTools.Bounds.Lagrangian;

/// <summary>Turns prices into <see cref="Multipliers"/> and into each bin's best pattern.</summary>
internal sealed class Pricer
{
    /// <summary>More sizes and bins than this make the pattern methods too slow to be of use.</summary>
    public const int MaxRows = 4000;

    private const int CellLimit = 6_000_000;
    private const int CoarseCellLimit = 500_000;
    private const long StepsPerPricing = 1_000_000;

    private readonly GroupedProblem problem;
    private readonly PatternTable table;
    private long cells;

    public Pricer(GroupedProblem problem)
    {
        this.problem = problem;
        bool canBeExact = problem.Capacities[^1] < CellLimit / (problem.SizeCount + 1);
        table = new PatternTable(problem.Weights, problem.Capacities[^1], canBeExact ? CellLimit : CoarseCellLimit);
        Walk = new PatternWalk(table);
        Patterns = new int[problem.BinCount][];
    }

    /// <summary>Walks the table as the last <see cref="Evaluate"/> left it.</summary>
    public PatternWalk Walk { get; }

    /// <summary>Per bin, the best pattern found by the last <see cref="Evaluate"/>.</summary>
    public int[][] Patterns { get; }

    /// <summary>In about nanoseconds.</summary>
    public long Work => (cells / 3) + (10 * Walk.Steps);

    /// <summary>The profit per weight of the first item that the linear bound cannot take whole, or of the last item.</summary>
    public static double MarginalRatio(Problem problem)
    {
        var ranked = new RankedItems(problem.Weights, problem.Profits);
        int rank = 0;
        for (long room = problem.Capacities.Sum(); rank < ranked.Count - 1 && ranked.Weights[rank] <= room; rank++)
        {
            room -= ranked.Weights[rank];
        }

        return (double)ranked.Profits[rank] / ranked.Weights[rank];
    }

    /// <summary>The prices of the linear bound: in proportion to weight.</summary>
    public static double[] LinearPrices(GroupedProblem problem)
    {
        double rate = MarginalRatio(problem.Source) * problem.ScorePerProfit;
        return [.. problem.Weights.Select(weight => weight * rate)];
    }

    /// <summary>Any prices will do, so those that are negative or could overflow are simply changed.</summary>
    public Multipliers Evaluate(Domain domain, double[] prices, CancellationToken cancellation)
    {
        double total = 1;
        for (int size = 0; size < prices.Length; size++)
        {
            total += prices[size] > 0 ? prices[size] * problem.Items[size].Length : 0;
        }

        double factor = Math.Min(1, (1L << 60) / total);
        long[] rounded = [.. prices.Select(price => price > 0 ? (long)(price * factor) : 0)];
        table.Fill(rounded, domain.Most);
        cells += table.CellCount + (10L * problem.BinCount * problem.SizeCount);
        long[] binValues = new long[problem.BinCount];
        for (int bin = problem.BinCount - 1; bin >= 0; bin--)
        {
            cancellation.ThrowIfCancellationRequested();
            (Patterns[bin], binValues[bin]) = Walk.Best(problem.Capacities[bin], StepsPerPricing / problem.BinCount);
            binValues[bin] = Math.Min(binValues[bin], binValues[Math.Min(bin + 1, problem.BinCount - 1)]);
        }

        return Multipliers.Evaluate(problem, domain, rounded, binValues);
    }
}
