using MkpTools.Model;

namespace MkpTools.Solving.Plain.Heuristics;

/// <summary>A packing in which items can be moved in constant time.</summary>
internal sealed class Packing
{
    private readonly Problem problem;

    // A list per knapsack, after one for the unpacked items.
    private readonly List<int>[] lists;
    private readonly int[] positions;

    public Packing(Problem problem, int[] knapsackOf)
    {
        this.problem = problem;
        KnapsackOf = [.. knapsackOf];
        Room = [.. problem.Capacities];
        positions = new int[problem.ItemCount];
        lists = [.. Enumerable.Range(0, problem.KnapsackCount + 1).Select(_ => new List<int>())];
        for (int item = 0; item < problem.ItemCount; item++)
        {
            Enter(item);
        }
    }

    public int[] KnapsackOf { get; }

    public long[] Room { get; }

    public long Profit { get; private set; }

    /// <summary>The items of a knapsack, or those of <see cref="Problem.Unpacked"/>.</summary>
    public List<int> ItemsOf(int knapsack) => lists[knapsack + 1];

    public void Move(int item, int knapsack)
    {
        List<int> list = ItemsOf(KnapsackOf[item]);
        list[positions[item]] = list[^1];
        positions[list[^1]] = positions[item];
        list.RemoveAt(list.Count - 1);
        Count(item, -1);
        KnapsackOf[item] = knapsack;
        Enter(item);
    }

    /// <summary>Exchanges the contents of two knapsacks.</summary>
    public void Swap(int knapsack, int other)
    {
        (lists[knapsack + 1], lists[other + 1]) = (lists[other + 1], lists[knapsack + 1]);
        long larger = problem.Capacities[knapsack] - problem.Capacities[other];
        (Room[knapsack], Room[other]) = (Room[other] + larger, Room[knapsack] - larger);
        foreach (int changed in (ReadOnlySpan<int>)[knapsack, other])
        {
            foreach (int item in ItemsOf(changed))
            {
                KnapsackOf[item] = changed;
            }
        }
    }

    private void Enter(int item)
    {
        positions[item] = ItemsOf(KnapsackOf[item]).Count;
        ItemsOf(KnapsackOf[item]).Add(item);
        Count(item, 1);
    }

    private void Count(int item, int sign)
    {
        if (KnapsackOf[item] != Problem.Unpacked)
        {
            Room[KnapsackOf[item]] -= sign * problem.Weights[item];
            Profit += sign * problem.Profits[item];
        }
    }
}
