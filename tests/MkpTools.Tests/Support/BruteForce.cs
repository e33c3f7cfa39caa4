using MkpTools.Model;

namespace MkpTools.Tests.Support;

/// <summary>The optimum by trying every assignment: the yardstick for tiny instances.</summary>
internal static class BruteForce
{
    public static long Optimum(Problem problem) => Best(problem, 0, [.. problem.Capacities]);

    /// <summary>For up to about 20 items: fills the knapsacks in order, and keeps for each set of items the earliest place where it can end.</summary>
    public static long OptimumBySubsets(Problem problem)
    {
        var ends = new (int Knapsack, long Load)[1 << problem.ItemCount];
        Array.Fill(ends, (problem.KnapsackCount, 0), 1, ends.Length - 1);
        long best = 0;
        for (int set = 0; set < ends.Length; set++)
        {
            long profit = 0;
            for (int item = 0; item < problem.ItemCount && ends[set].Knapsack < problem.KnapsackCount; item++)
            {
                if ((set & (1 << item)) != 0)
                {
                    profit += problem.Profits[item];
                    continue;
                }

                (int Knapsack, long Load) end = (ends[set].Knapsack, ends[set].Load + problem.Weights[item]);
                while (end.Knapsack < problem.KnapsackCount && end.Load > problem.Capacities[end.Knapsack])
                {
                    end = (end.Knapsack + 1, problem.Weights[item]);
                }

                ref (int, long) known = ref ends[set | (1 << item)];
                known = end.CompareTo(known) < 0 ? end : known;
            }

            best = Math.Max(best, profit);
        }

        return best;
    }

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
