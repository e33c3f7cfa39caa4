using Google.OrTools.Sat;
using MkpTools.Engines;
using MkpTools.Model;

namespace MkpTools.OrTools;

/// <summary>The paper's model, with a Boolean per item and knapsack, on CP-SAT.</summary>
internal static class CpSatAssignment
{
    public static AssignmentResult Solve(Problem problem, AssignmentOptions options, CancellationToken cancellation)
    {
        var model = new CpModel();
        var placed = new BoolVar[problem.ItemCount][];
        LinearExprBuilder profit = LinearExpr.NewBuilder();
        for (int item = 0; item < problem.ItemCount; item++)
        {
            cancellation.ThrowIfCancellationRequested();
            placed[item] = [.. problem.Capacities.Select(_ => model.NewBoolVar(""))];
            model.AddAtMostOne(placed[item]);
            profit.AddTerm(LinearExpr.Sum(placed[item]), problem.Profits[item]);
        }

        for (int knapsack = 0; knapsack < problem.KnapsackCount; knapsack++)
        {
            model.Add(LinearExpr.WeightedSum(placed.Select(row => row[knapsack]), problem.Weights) <= problem.Capacities[knapsack]);
        }

        if (options.LeastProfit > 0)
        {
            model.Add(profit >= options.LeastProfit);
        }

        model.Maximize(profit);

        // The default gap test is in floating point, and the default signal handler would take Ctrl+C from the host.
        using var solver = new CpSolver
        {
            StringParameters = FormattableString.Invariant(
                $"num_workers:{options.Threads} random_seed:{options.Seed & int.MaxValue} max_deterministic_time:{options.WorkLimit} absolute_gap_limit:0 catch_sigint_signal:false max_memory_in_mb:1000"),
        };
        CpSolverStatus status;
        using (new Interrupter(solver.StopSearch, cancellation))
        {
            status = solver.Solve(model);
        }

        int[]? knapsackOf = status is CpSolverStatus.Optimal or CpSolverStatus.Feasible
            ? [.. placed.Select(row => Array.FindIndex(row, variable => solver.BooleanValue(variable)))]
            : null;
        return new AssignmentResult(knapsackOf, status is CpSolverStatus.Optimal or CpSolverStatus.Infeasible);
    }
}
