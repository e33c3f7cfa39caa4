using MkpTools.Model;
using static MkpTools.Formats.Models.IntegerProgram;

namespace MkpTools.Formats.Models;

/// <summary>Writes a model in the CPLEX LP format.</summary>
internal static class LpWriter
{
    /// <summary>Keeps the longest line within the 255 characters that every reader takes.</summary>
    private const int TermsPerLine = 4;

    public static void Write(IntegerProgram program, TextWriter writer, CancellationToken cancellation)
    {
        foreach (string comment in program.Comments())
        {
            writer.Write($"\\ {comment}\n");
        }

        if (program.IsEmpty)
        {
            writer.Write($"Maximize\n {Objective}: 0 {Placeholder}\nSubject To\n empty: {Placeholder} <= 0\nBinary\n {Placeholder}\nEnd\n");
            return;
        }

        Problem problem = program.Problem;
        IEnumerable<int> items = Enumerable.Range(0, problem.ItemCount);
        IEnumerable<int> knapsacks = Enumerable.Range(0, problem.KnapsackCount);
        IEnumerable<string> AllPairs(Func<int, int, string> term) => items.SelectMany(_ => knapsacks, term);

        writer.Write("Maximize\n");
        WriteRow(Objective, AllPairs((item, knapsack) => Term(program.ProfitOf(item), item, knapsack)), limit: null);
        writer.Write("Subject To\n");
        foreach (int knapsack in knapsacks)
        {
            WriteRow(CapacityRow(knapsack), items.Select(item => Term(problem.Weights[item], item, knapsack)), problem.Capacities[knapsack]);
        }

        foreach (int item in items)
        {
            WriteRow(OnceRow(item), knapsacks.Select(knapsack => Variable(item, knapsack)), 1);
        }

        if (program.Cut is long cut)
        {
            WriteRow(CutRow, AllPairs((item, knapsack) => Term(problem.Profits[item], item, knapsack)), cut);
        }

        writer.Write("Binary\n ");
        WriteWrapped(AllPairs(Variable), " ");
        writer.Write("\nEnd\n");

        void WriteRow(string name, IEnumerable<string> terms, long? limit)
        {
            writer.Write($" {name}: ");
            WriteWrapped(terms, " + ");
            writer.Write(limit is null ? "\n" : $" <= {Number(limit.Value)}\n");
        }

        void WriteWrapped(IEnumerable<string> terms, string separator)
        {
            foreach ((int position, string term) in terms.Index())
            {
                cancellation.ThrowIfCancellationRequested();
                writer.Write(position == 0 ? "" : position % TermsPerLine == 0 ? "\n" + separator : separator);
                writer.Write(term);
            }
        }
    }

    private static string Term(decimal coefficient, int item, int knapsack) => $"{Number(coefficient)} {Variable(item, knapsack)}";
}
