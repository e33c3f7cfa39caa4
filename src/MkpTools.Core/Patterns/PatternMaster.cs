using MkpTools.Engines;

namespace MkpTools.Patterns;

/// <summary>
/// The linear program over the patterns found so far. A row per size says that its packed items need as many places
/// in patterns, and a row per bin counts knapsacks. It only suggests prices: bounds come from <see cref="Multipliers"/>.
/// </summary>
internal sealed class PatternMaster : IDisposable
{
    // In units where the best item earns 1,000: dear enough never to be paid if it can be avoided.
    private const double ShortfallPenalty = 50_000;
    private const double Tolerance = 1e-6;

    private readonly GroupedProblem problem;
    private readonly ILinearProgram program;
    private readonly double unit;
    private readonly int[][] itemColumns;
    private readonly Dictionary<int[], PatternColumn> patterns = new(PatternComparer.Instance);
    private readonly int selectionRow;
    private readonly int totalRow;
    private Domain domain;
    private int solves;

    public PatternMaster(GroupedProblem problem, IEngine engine)
    {
        this.problem = problem;
        program = engine.CreateLinearProgram();
        unit = problem.Scores.Max(size => size[0]) / 1000.0;
        domain = Domain.Whole(problem);
        foreach (int limit in problem.Weights.Select(_ => 0).Concat(problem.Knapsacks.Select(bin => bin.Length)))
        {
            program.AddRow(limit);
        }

        selectionRow = program.AddRow(1);
        totalRow = program.AddRow(double.PositiveInfinity);
        itemColumns = [.. problem.Scores.Select((scores, size) => scores
            .CountBy(score => score)
            .Select(run => program.AddColumn(run.Key / unit, run.Value, [new(size, 1), new(totalRow, 1)]))
            .ToArray())];
        program.AddColumn(-ShortfallPenalty, double.PositiveInfinity, [new(0, -1)]);

        // A knapsack may stand in for a smaller one, so a pattern needs a column only for its smallest bin.
        for (int row = problem.SizeCount + 1; row < selectionRow; row++)
        {
            program.AddColumn(0, double.PositiveInfinity, [new(row, 1), new(row - 1, -1)]);
        }

        // An item may take a heavier one's place. This keeps prices in order of weight, and they settle far sooner.
        for (int size = 1; size < problem.SizeCount; size++)
        {
            program.AddColumn(0, double.PositiveInfinity, [new(size - 1, 1), new(size, -1)]);
        }
    }

    /// <summary>In about nanoseconds.</summary>
    public long Work { get; private set; }

    /// <summary>The last solution's score.</summary>
    public double Objective { get; private set; }

    /// <summary>The last solution's dual value per size.</summary>
    public double[] Prices { get; private set; } = [];

    /// <summary>The last solution's packed items per size.</summary>
    public double[] Packed { get; private set; } = [];

    /// <summary>The patterns that the last solution uses, and how often.</summary>
    public List<(int[] Pattern, double Count)> Used { get; } = [];

    private double[] BinPrices { get; set; } = [];

    public void Restrict(Domain next)
    {
        Prune(patternsPerRow: 2);
        for (int size = 0; size < problem.SizeCount; size++)
        {
            if (next.Least[size] != domain.Least[size] || next.Most[size] != domain.Most[size])
            {
                int first = 0;
                foreach ((int column, int count) in itemColumns[size].Zip(problem.Scores[size].CountBy(score => score).Select(run => run.Value)))
                {
                    program.SetBounds(column, Math.Clamp(next.Least[size] - first, 0, count), Math.Clamp(next.Most[size] - first, 0, count));
                    first += count;
                }
            }
        }

        program.SetRowBounds(totalRow, next.LeastTotal, Math.Min(next.MostTotal, problem.Source.ItemCount));
        domain = next.Copy();
    }

    /// <summary>From now on items are packed only as whole selections.</summary>
    public void SwitchToSelections()
    {
        foreach (int column in itemColumns.SelectMany(columns => columns))
        {
            program.SetBounds(column, 0, 0);
        }
    }

    public void AddSelection(int[] counts) => program.AddColumn(
        counts.Select((count, size) => problem.Scores[size].Take(count).Sum()).Sum() / unit,
        double.PositiveInfinity,
        [.. counts.Select((count, size) => new Entry(size, count)).Where(entry => entry.Coefficient > 0), new(selectionRow, 1)]);

    /// <summary>Adds the pattern if it is new and would improve the last solution.</summary>
    public bool Offer(int[] pattern)
    {
        int bin = problem.SmallestBinFor(problem.WeightOf(pattern));
        if (pattern.Sum(size => Prices[size]) <= BinPrices[bin] + (Tolerance * unit) || patterns.ContainsKey(pattern))
        {
            return false;
        }

        Entry[] entries = [.. pattern.CountBy(size => size).Select(run => new Entry(run.Key, -run.Value)), new(problem.SizeCount + bin, 1)];
        patterns[pattern] = new PatternColumn(program.AddColumn(0, double.PositiveInfinity, entries), bin) { LastUsed = solves };
        return true;
    }

    public bool Solve(CancellationToken cancellation)
    {
        long pivots = program.Pivots;
        Work += 1000L * (patterns.Count + selectionRow);
        if (!program.Solve(cancellation))
        {
            return false;
        }

        solves++;
        Work += (program.Pivots - pivots) * ((60L * selectionRow) + (8L * patterns.Count));
        Objective = program.Objective * unit;
        Prices = [.. Enumerable.Range(0, problem.SizeCount).Select(size => program.Dual(size) * unit)];
        BinPrices = [.. Enumerable.Range(problem.SizeCount, problem.BinCount).Select(row => program.Dual(row) * unit)];
        Packed = [.. itemColumns.Select(columns => columns.Sum(program.Value))];
        Used.Clear();
        foreach ((int[] pattern, PatternColumn column) in patterns)
        {
            double count = program.Value(column.Index);
            if (count > Tolerance)
            {
                Used.Add((pattern, count));
                column.LastUsed = solves;
            }
        }

        return true;
    }

    /// <summary>Beyond so many patterns, drops the half that has been idle longest: finding one again costs less than carrying it through every pivot.</summary>
    public void Prune(int patternsPerRow)
    {
        int keep = patternsPerRow * selectionRow / 2;
        if (patterns.Count < 2 * keep)
        {
            return;
        }

        foreach ((int[] pattern, PatternColumn column) in patterns.OrderByDescending(entry => entry.Value.LastUsed).Skip(keep).ToList())
        {
            // A column that costs something is not in the basis, which therefore survives.
            if (pattern.Sum(size => Prices[size]) < BinPrices[column.Bin] - (Tolerance * unit))
            {
                program.RemoveColumn(column.Index);
                patterns.Remove(pattern);
            }
        }
    }

    public void Dispose() => program.Dispose();

    private sealed record PatternColumn(int Index, int Bin)
    {
        public int LastUsed { get; set; }
    }
}
