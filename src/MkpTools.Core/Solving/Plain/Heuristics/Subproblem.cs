using MkpTools.Model;

namespace MkpTools.Solving.Plain.Heuristics;

/// <summary>Some of a problem's items and knapsacks, as a problem of their own.</summary>
internal static class Subproblem
{
    public static Problem Of(Problem problem, int[] items, int[] knapsacks) => new(
        Array.ConvertAll(items, item => problem.Weights[item]),
        Array.ConvertAll(items, item => problem.Profits[item]),
        Array.ConvertAll(knapsacks, knapsack => problem.Capacities[knapsack]));
}
