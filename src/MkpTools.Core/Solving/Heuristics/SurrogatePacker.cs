using MkpTools.Bounds;
using MkpTools.Model;
using MkpTools.SingleKnapsack;

namespace MkpTools.Solving.Heuristics;

/// <summary>
/// Solves the surrogate, and tries to pack its items by filling one knapsack after another by subset sum. Heavy items go
/// first, since the light ones are what makes the last knapsacks fit. This settles problems with many items per knapsack.
/// </summary>
internal static class SurrogatePacker
{
    private const int Attempts = 3;
    private const long FillBudget = 300_000;

    /// <summary>Returns the surrogate's items.</summary>
    public static bool[] Run(Problem problem, Incumbent incumbent, SearchSettings settings, CancellationToken cancellation)
    {
        long budget = Math.Min(settings.WorkLimit / 100, problem.KnapsackCount == 1 ? 100 * KnapsackSolver.DefaultBudget : KnapsackSolver.DefaultBudget / 2);
        KnapsackResult surrogate = SurrogateBound.Solve(problem, budget, cancellation);
        incumbent.OfferBound(surrogate.UpperBound, Stages.SurrogatePacking);
        if (problem.KnapsackCount == 1)
        {
            incumbent.OfferPacking(Array.ConvertAll(surrogate.Chosen, isChosen => isChosen ? 0 : Problem.Unpacked), Stages.SurrogatePacking);
            return surrogate.Chosen;
        }

        var random = new Random(settings.Seed);
        for (int attempt = 0; attempt < Attempts && incumbent.Profit < surrogate.Profit && (attempt == 0 || problem.ItemCount < 10_000); attempt++)
        {
            incumbent.OfferPacking(Pack(problem, surrogate.Chosen, random, cancellation), Stages.SurrogatePacking);
        }

        return surrogate.Chosen;
    }

    private static int[] Pack(Problem problem, bool[] isChosen, Random random, CancellationToken cancellation)
    {
        int[] knapsackOf = new int[problem.ItemCount];
        Array.Fill(knapsackOf, Problem.Unpacked);
        var stock = new Stock(problem, isChosen);
        long[] room = [.. problem.Capacities];
        foreach (int knapsack in RadixSort.Ascending(problem.Capacities).Positions)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (int item in Fill(stock, room[knapsack], random, cancellation))
            {
                knapsackOf[item] = knapsack;
                room[knapsack] -= problem.Weights[item];
            }
        }

        // Other items may still fit in what room is left.
        int[] rest = [.. Enumerable.Range(0, problem.ItemCount).Where(item => knapsackOf[item] == Problem.Unpacked)];
        int[] restKnapsackOf = GreedyPacker.Pack(Subproblem.Of(problem, rest, []).WithCapacities(room), cancellation);
        for (int index = 0; index < rest.Length; index++)
        {
            knapsackOf[rest[index]] = restKnapsackOf[index];
        }

        return knapsackOf;
    }

    /// <summary>Takes heavy items while much room is left, and then an exact pair or the best subset of a sample.</summary>
    private static List<int> Fill(Stock stock, long room, Random random, CancellationToken cancellation)
    {
        List<int> items = [];
        void Take(int rank)
        {
            items.Add(stock.Take(rank));
            room -= stock.Weights[rank];
        }

        int reserve = room < 100_000 ? 3 : 8;
        for (int rank; (rank = stock.HeaviestWithin(room)) >= 0 && (items.Count == 0 || room / reserve >= stock.Weights[rank]);)
        {
            Take(rank);
        }

        for (int rank = stock.HeaviestWithin(room), tries = 0; rank >= 0 && 2 * stock.Weights[rank] >= room && tries < 200; rank = stock.AtOrBelow(rank - 1), tries++)
        {
            int partner = stock.AtOrBelow(Math.Min(rank - 1, stock.HeaviestWithin(room - stock.Weights[rank])));
            if (stock.Weights[rank] == room || (partner >= 0 && stock.Weights[rank] + stock.Weights[partner] == room))
            {
                Take(rank);
                if (room > 0)
                {
                    Take(partner);
                }

                return items;
            }
        }

        int[] sample = stock.Sample(room, 40, random);
        long[] weights = [.. sample.Select(rank => stock.Weights[rank])];
        bool[] isTaken = KnapsackSolver.Solve(weights, weights, room, FillBudget, cancellation).Chosen;
        foreach (int rank in sample.Where((_, index) => isTaken[index]))
        {
            Take(rank);
        }

        for (int rank; (rank = stock.HeaviestWithin(room)) >= 0;)
        {
            Take(rank);
        }

        return items;
    }
}
