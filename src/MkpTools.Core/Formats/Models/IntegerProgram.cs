using System.Globalization;
using MkpTools.Model;

namespace MkpTools.Formats.Models;

/// <summary>
/// The paper's model, as the names and numbers that the LP and MPS files share. Names come from positions, so the
/// user's own appear in comments only. Constraints keep the scaled integers, where a solver's tolerance cannot
/// overfill a knapsack by a small fraction; the objective is in the user's units.
/// </summary>
internal sealed class IntegerProgram
{
    /// <summary>At about 100 bytes a variable, more would fill disks and be of no use to any solver.</summary>
    public const long MaxVariables = 20_000_000;

    public const string Objective = "profit";
    public const string CutRow = "cut";

    /// <summary>Readers refuse a model without variables, so one that earns nothing stands in.</summary>
    public const string Placeholder = "nothing";

    private const int MaxCommentedName = 60;

    private readonly MkpInstance instance;

    /// <param name="instance">What to model.</param>
    /// <param name="scaledCut">An upper bound on the profit to add as a constraint, if any.</param>
    public IntegerProgram(MkpInstance instance, long? scaledCut)
    {
        EnsureWritable(instance);
        this.instance = instance;
        Cut = scaledCut;
    }

    public Problem Problem => instance.Problem;

    public long? Cut { get; }

    public bool IsEmpty => Problem.ItemCount == 0 || Problem.KnapsackCount == 0;

    public static void EnsureWritable(MkpInstance instance)
    {
        long variables = (long)instance.ItemCount * instance.KnapsackCount;
        if (variables > MaxVariables)
        {
            throw new InvalidInstanceException(string.Create(
                CultureInfo.InvariantCulture,
                $"The model of '{instance.Name}' has {variables:N0} variables, one per item and knapsack. The limit is {MaxVariables:N0}."));
        }
    }

    public static string Variable(int item, int knapsack) => $"x_{item}_{knapsack}";

    public static string CapacityRow(int knapsack) => $"capacity_{knapsack}";

    public static string OnceRow(int item) => $"once_{item}";

    public static string Number(decimal value) => value.ToString(CultureInfo.InvariantCulture);

    public decimal ProfitOf(int item) => instance.ProfitScale.ToDecimal(Problem.Profits[item]);

    public IEnumerable<string> Comments()
    {
        yield return $"0-1 multiple knapsack model of {Quote(instance.Name)}";
        yield return "x_J_I is 1 when the item with ItemIndex J goes into the knapsack with KnapsackIndex I.";
        if (instance.WeightScale.Digits > 0)
        {
            yield return $"The capacity rows are multiplied by 1e{instance.WeightScale.Digits}, to be whole numbers.";
        }

        if (Cut is not null && instance.ProfitScale.Digits > 0)
        {
            yield return $"The cut is multiplied by 1e{instance.ProfitScale.Digits}, to be whole numbers.";
        }

        for (int item = 0; instance.ItemNames is not null && item < instance.ItemCount; item++)
        {
            yield return $"Item {item} is {Quote(instance.ItemName(item))}";
        }

        for (int knapsack = 0; instance.KnapsackNames is not null && knapsack < instance.KnapsackCount; knapsack++)
        {
            yield return $"Knapsack {knapsack} is {Quote(instance.KnapsackName(knapsack))}";
        }
    }

    // Some readers have a short line buffer, or choke on bytes outside ASCII even in a comment.
    private static string Quote(string name) =>
        $"\"{string.Concat(name.Take(MaxCommentedName).Select(letter => letter is >= ' ' and <= '~' and not '\\' ? letter : '?'))}\"";
}
