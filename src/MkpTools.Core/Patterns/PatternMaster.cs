using MkpTools.Engines;

namespace MkpTools.Patterns;

/// <summary>
/// The linear program over the patterns found so far. A row per size says that its packed items need as many places
/// in patterns, and a row per bin counts knapsacks. It only suggests prices: bounds come from <see cref="Multipliers"/>.
/// </summary>
internal sealed class PatternMaster : IDisposable
{
    // The program counts in units of which the best item earns so many.
    private const double BestItem = 1000;

    // Dear enough never to be paid if it can be avoided.
    private const double ShortfallPenalty = 50 * BestItem;

    private readonly GroupedProblem problem;
    private readonly ILinearProgram program;
    private readonly double unit;
    private readonly int rowCount;

    public PatternMaster(GroupedProblem problem, IEngine engine)
    {
        this.problem = problem;
        program = engine.CreateLinearProgram();
        unit = problem.Scores.Max(size => size[0]) / BestItem;
        rowCount = problem.SizeCount + problem.BinCount;
        foreach (int limit in problem.Weights.Select(_ => 0).Concat(problem.Knapsacks.Select(bin => bin.Length)))
        {
            program.AddRow(limit);
        }

        Items = new ItemColumns(problem, program, unit);
        Patterns = new PatternColumns(problem, program, unit);
        program.AddColumn(-ShortfallPenalty, double.PositiveInfinity, [new(0, -1)]);

        // A knapsack may stand in for a smaller one, so a pattern needs a column only for its smallest bin.
        for (int row = problem.SizeCount + 1; row < rowCount; row++)
        {
            program.AddColumn(0, double.PositiveInfinity, [new(row, 1), new(row - 1, -1)]);
        }

        // An item may take a heavier one's place. This keeps prices in order of weight, and they settle far sooner.
        for (int size = 1; size < problem.SizeCount; size++)
        {
            program.AddColumn(0, double.PositiveInfinity, [new(size - 1, 1), new(size, -1)]);
        }
    }

    public ItemColumns Items { get; }

    public PatternColumns Patterns { get; }

    /// <summary>In about nanoseconds.</summary>
    public long Work { get; private set; }

    /// <summary>The last solution's score.</summary>
    public double Objective { get; private set; }

    public void Restrict(Domain domain)
    {
        Patterns.Prune(problem.Tuning.PatternsPerRowOnBranching);
        Items.Restrict(domain);
    }

    /// <summary>False if the LP solver gave up.</summary>
    public bool Solve(CancellationToken cancellation)
    {
        long pivots = program.Pivots;
        Work += WorkCost.LoadRowOrColumn * (Patterns.Count + rowCount);
        if (!program.Solve(cancellation))
        {
            return false;
        }

        Work += (program.Pivots - pivots) * ((WorkCost.PivotRow * rowCount) + (WorkCost.PivotColumn * Patterns.Count));
        Objective = program.Objective * unit;
        Items.ReadSolution();
        Patterns.ReadSolution();
        return true;
    }

    public void Dispose() => program.Dispose();
}
