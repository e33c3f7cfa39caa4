using MkpTools.Model;
using MkpTools.Patterns;
using MkpTools.SingleKnapsack;
using MkpTools.Solving.Plain.Beam;

namespace MkpTools.Solving.Plain.Exact;

/// <summary>What the exact searches have in common: the grouped problem, the incumbent and the best prices known.</summary>
internal sealed class SharedModel
{
    /// <summary>For the many small knapsack problems on the way. One that outruns it still gives a valid bound.</summary>
    public const long KnapsackBudget = 100_000;

    private volatile Multipliers multipliers;

    public SharedModel(GroupedProblem problem, Incumbent incumbent, CancellationToken cancellation)
    {
        (Problem, Incumbent) = (problem, incumbent);
        using var pricer = new Pricer(problem);
        multipliers = pricer.Evaluate(Domain.Whole(problem), Pricer.LinearPrices(problem), cancellation, steps: 0);
        HasManyTies = MostlyOnOneLine(problem.Source);
    }

    public GroupedProblem Problem { get; }

    public Incumbent Incumbent { get; }

    /// <summary>Profit is nearly a linear function of weight, so very many selections earn about the same.</summary>
    public bool HasManyTies { get; }

    /// <summary>For the whole domain.</summary>
    public Multipliers Multipliers
    {
        get => multipliers;
        set => multipliers = value;
    }

    /// <summary>Is there any packing that earns the target? Null if the prices alone say no.</summary>
    public Question? AboutTarget(long target, CancellationToken cancellation)
    {
        Multipliers best = multipliers;
        if (best.Bound < Problem.ScoreOf(target))
        {
            return null;
        }

        Domain domain = Domain.Whole(Problem);
        best.Narrow(Problem, domain, Problem.ScoreOf(target));

        // The least weight that earns the target is what remains when the most weight that it can spare is left out.
        int[] optional = [.. Problem.Items.SelectMany((items, size) => items[domain.Least[size]..domain.Most[size]])];
        long spareProfit = ProfitOf(domain.Most) - target;
        if (spareProfit < 0)
        {
            return null;
        }

        long spareWeight = KnapsackSolver.Solve(
            [.. optional.Select(item => Problem.Source.Profits[item])],
            [.. optional.Select(item => Problem.Source.Weights[item])],
            spareProfit,
            KnapsackBudget,
            cancellation).UpperBound;
        long maxWaste = Problem.TotalCapacity - WeightOf(domain.Most) + spareWeight;
        return maxWaste < 0 ? null : new Question(Problem, domain, target, maxWaste, best.Prices);
    }

    /// <summary>Can exactly these items be packed? Null if they outweigh the knapsacks.</summary>
    public Question? AboutSelection(int[] counts)
    {
        long waste = Problem.TotalCapacity - WeightOf(counts);
        return waste < 0 ? null : new Question(Problem, new Domain(counts, counts), ProfitOf(counts), waste, multipliers.Prices) { IsSelection = true };
    }

    public long ProfitOf(int[] counts) => counts.Select((count, size) => Problem.Items[size].Take(count).Sum(item => Problem.Source.Profits[item])).Sum();

    /// <summary>Most items lie close to the least-squares line of profit against weight.</summary>
    private static bool MostlyOnOneLine(Problem problem)
    {
        (double meanWeight, double meanProfit) = (problem.Weights.Average(), problem.Profits.Average());
        (double Weight, double Profit)[] offsets = [.. problem.Weights.Zip(problem.Profits, (weight, profit) => (weight - meanWeight, profit - meanProfit))];
        double slope = offsets.Sum(item => item.Weight * item.Profit) / Math.Max(1, offsets.Sum(item => item.Weight * item.Weight));
        return 2 * offsets.Count(item => Math.Abs(item.Profit - (slope * item.Weight)) < meanProfit / 40) > offsets.Length;
    }

    private long WeightOf(int[] counts) => counts.Select((count, size) => count * Problem.Weights[size]).Sum();
}
