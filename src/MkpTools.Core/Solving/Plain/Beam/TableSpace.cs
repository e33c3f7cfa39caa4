using MkpTools.Patterns;

namespace MkpTools.Solving.Plain.Beam;

/// <summary>All patterns, however many, held in tables by capacity.</summary>
internal sealed class TableSpace : IPatternSpace, IDisposable
{
    private readonly GroupedProblem problem;
    private readonly SoftKnapsack soft;
    private readonly PatternTable table;
    private readonly PatternWalk walk;
    private readonly PatternWalk.Visitor forward;
    private PatternVisitor visitor = (_, _) => 0;
    private PartialPacking state = null!;
    private int capacity;
    private long exactCells;

    public TableSpace(Question question)
    {
        problem = question.Problem;
        soft = new SoftKnapsack((int)problem.Capacities[^1], question.Domain.Most.Sum());
        table = new PatternTable(problem.Weights, problem.Capacities[^1], int.MaxValue, problem.Capacities);
        walk = new PatternWalk(table);
        forward = (pattern, value) =>
        {
            walk.Threshold = visitor(pattern, value);
            return true;
        };
    }

    public long Work => (soft.Cells / WorkCost.SoftCellsPerUnit) + (exactCells / WorkCost.ExactCellsPerUnit) + (WorkCost.ExactWalkStep * walk.Steps);

    public bool IsComplete => true;

    /// <summary>The size of the tables, or null if they would be too large.</summary>
    public static long? CellsFor(Question question)
    {
        Int128 cells = (Int128)(question.Problem.Capacities[^1] + SoftKnapsack.Lanes) * (Math.Max(question.Domain.Most.Sum(), question.Problem.SizeCount) + 1);
        return cells <= question.Tuning.TableCells ? (long)cells : null;
    }

    public void KeepFor(IReadOnlyList<PartialPacking> states)
    {
    }

    public void Focus(PartialPacking state)
    {
        (this.state, capacity) = (state, (int)problem.Capacities[state.LargestBin]);
        soft.SetCapacities(problem.Capacities, state.Bins);
    }

    public double Draw(ReadOnlySpan<double> prices, double wastePrice, Span<float> binLogs, Span<double> drawn)
    {
        soft.Start(capacity, state.MaxWaste, (float)wastePrice);
        int first = GroupedProblem.FirstSizeWithin(problem.Weights, 0, capacity);
        for (int size = prices.Length - 1; size >= first; size--)
        {
            for (int copy = 0; copy < state.Copies[size]; copy++)
            {
                soft.Offer((int)problem.Weights[size], (float)prices[size]);
            }
        }

        for (int bin = 0; bin <= state.LargestBin; bin++)
        {
            binLogs[bin] = soft.Draw((int)problem.Capacities[bin], state.Bins[bin]);
        }

        drawn.Clear();
        for (int size = first; size < prices.Length; size++)
        {
            for (int copy = 0; copy < state.Copies[size]; copy++)
            {
                drawn[size] += soft.Retract((int)problem.Weights[size]);
            }
        }

        return soft.Waste(state.MaxWaste);
    }

    public void SetValues(long[] values)
    {
        table.Fill(values, state.Copies, state.MaxWaste, capacity);
        exactCells += (long)capacity * (values.Length - state.Copies.AsSpan().Count(0));
    }

    public long Best(int bin) => table.Bound(0, problem.Capacities[bin]);

    public bool Visit(int? lead, int bin, long threshold, PatternVisitor visitor)
    {
        this.visitor = visitor;
        return lead is null
            ? walk.Run(problem.Capacities[bin], threshold, problem.Tuning.VisitSteps, forward, CancellationToken.None)
            : walk.RunFrom(lead.Value, problem.Capacities[bin], threshold, problem.Tuning.VisitSteps, forward);
    }

    public void Dispose()
    {
        soft.Dispose();
        table.Dispose();
    }
}
