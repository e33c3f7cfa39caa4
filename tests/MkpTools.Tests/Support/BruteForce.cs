using MkpTools.Model;

namespace MkpTools.Tests.Support;

/// <summary>The optimum by trying every assignment: the yardstick for tiny instances.</summary>
internal static class BruteForce
{
    public static long Optimum(Problem problem) => Best(problem, 0, [.. problem.Capacities]);

    /// <summary>For up to about 20 items.</summary>
    public static long OptimumBySubsets(Problem problem) => new PackableSets(problem).Optimum;

    private static long Best(Problem problem, int item, long[] free)
    {
        if (item == problem.ItemCount)
        {
            return 0;
        }

        long best = Best(problem, item + 1, free);
        for (int knapsack = 0; knapsack < free.Length; knapsack++)
        {
            if (problem.Weights[item] <= free[knapsack])
            {
                free[knapsack] -= problem.Weights[item];
                best = Math.Max(best, problem.Profits[item] + Best(problem, item + 1, free));
                free[knapsack] += problem.Weights[item];
            }
        }

        return best;
    }
}
