namespace MkpTools.Bounds.Lagrangian;

/// <summary>
/// A price per size, and the bound that the prices prove. Let every knapsack buy its items at these prices and let
/// every packed item be sold at its price: the payments cancel, so a packing's score is what the knapsacks hold
/// plus what the items keep. Each part is at most its own maximum, whatever the prices. All of it is in integers.
/// </summary>
/// <param name="Prices">Per size, zero or more.</param>
/// <param name="BinValues">Per bin, a value that none of its patterns exceeds.</param>
/// <param name="Bound">The score that no packing in the domain exceeds.</param>
internal sealed record Multipliers(long[] Prices, long[] BinValues, long Bound)
{
    public static Multipliers Evaluate(GroupedProblem problem, Domain domain, long[] prices, long[] binValues)
    {
        Int128 bound = KnapsackShare(problem, binValues);
        for (int size = 0; size < prices.Length; size++)
        {
            long[] scores = problem.Scores[size];
            for (int copy = 0; copy < domain.Most[size] && (copy < domain.Least[size] || scores[copy] > prices[size]); copy++)
            {
                bound += scores[copy] - prices[size];
            }
        }

        return new Multipliers(prices, binValues, (long)Int128.Clamp(bound, -1, Model.Problem.MaxTotal));
    }

    public static Int128 KnapsackShare(GroupedProblem problem, long[] binValues)
    {
        Int128 share = 0;
        for (int bin = 0; bin < binValues.Length; bin++)
        {
            share += (Int128)binValues[bin] * problem.Knapsacks[bin].Length;
        }

        return share;
    }

    /// <summary>Shrinks the domain by the choices that would take the bound below <paramref name="target"/>.</summary>
    public void Narrow(GroupedProblem problem, Domain domain, long target)
    {
        for (int size = 0; size < Prices.Length; size++)
        {
            long[] scores = problem.Scores[size];
            int best = domain.Least[size];
            while (best < domain.Most[size] && scores[best] > Prices[size])
            {
                best++;
            }

            int least = best;
            for (long spare = Bound - target; least > domain.Least[size] && (spare -= scores[least - 1] - Prices[size]) >= 0;)
            {
                least--;
            }

            int most = best;
            for (long spare = Bound - target; most < domain.Most[size] && (spare -= Prices[size] - scores[most]) >= 0;)
            {
                most++;
            }

            (domain.Least[size], domain.Most[size]) = (least, most);
        }
    }
}
