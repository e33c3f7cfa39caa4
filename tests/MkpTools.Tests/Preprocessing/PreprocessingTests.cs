using MkpTools.Model;
using MkpTools.Preprocessing;
using MkpTools.SingleKnapsack;
using MkpTools.Tests.Support;

namespace MkpTools.Tests.Preprocessing;

public class PreprocessingTests
{
    [Fact]
    public void Tightening_finds_the_largest_subset_sum()
    {
        foreach (Problem problem in TinyProblems.Draw(1, 2500))
        {
            long[] expected = [.. problem.Capacities.Select(capacity => BruteForce.Optimum(new Problem(problem.Weights, problem.Weights, [capacity])))];
            Assert.Equal(expected, CapacityTightening.Tighten(problem, default).Capacities);
        }
    }

    [Fact]
    public void Tightening_of_huge_capacities_keeps_every_load()
    {
        var random = new Random(2);
        long[] weights = [.. Enumerable.Range(0, 500).Select(_ => 6 * random.NextInt64(1L << 40))];
        long load = weights.Take(100).Sum();
        long[] tightened = CapacityTightening.Tighten(new Problem(weights, weights, [load + 5, weights.Min() - 1, 1L << 60]), default).Capacities;
        Assert.Equal([load, 0, weights.Sum()], tightened);
    }

    [Fact]
    public void Reduction_keeps_the_optimum_and_leaves_nothing_trivial()
    {
        foreach (Problem problem in TinyProblems.Draw(3, 4000))
        {
            ReducedProblem reduced = Reduction.Apply(problem, default);
            Problem rest = reduced.Rest;
            Assert.Equal(BruteForce.Optimum(problem), reduced.FixedProfit + BruteForce.Optimum(rest));
            Assert.All(rest.Weights, weight => Assert.InRange(weight, 1, rest.Capacities.Max()));
            Assert.All(rest.Capacities, capacity => Assert.True(capacity >= rest.Weights.Min()));
            Assert.DoesNotContain(0, rest.Profits);
            Assert.Equal(1, ExactMath.Gcd(rest.Weights));

            int[] firstFit = FirstFit(rest);
            Assert.Equal(reduced.FixedProfit + CheckedProfit(rest, firstFit), CheckedProfit(problem, reduced.Expand(firstFit)));
        }
    }

    private static int[] FirstFit(Problem problem)
    {
        long[] room = [.. problem.Capacities];
        return [.. problem.Weights.Select(weight =>
        {
            int knapsack = Array.FindIndex(room, free => free >= weight);
            if (knapsack >= 0)
            {
                room[knapsack] -= weight;
            }

            return knapsack;
        })];
    }

    private static long CheckedProfit(Problem problem, int[] knapsackOf)
    {
        for (int knapsack = 0; knapsack < problem.KnapsackCount; knapsack++)
        {
            Assert.InRange(problem.Weights.Where((_, item) => knapsackOf[item] == knapsack).Sum(), 0, problem.Capacities[knapsack]);
        }

        return problem.Profits.Where((_, item) => knapsackOf[item] != Problem.Unpacked).Sum();
    }
}
