using MkpTools.Model;
using static MkpTools.Formats.Models.IntegerProgram;

namespace MkpTools.Formats.Models;

/// <summary>Writes a model in the free MPS format: the fixed one has too few columns for exact numbers.</summary>
internal static class MpsWriter
{
    public static void Write(IntegerProgram program, TextWriter writer, CancellationToken cancellation)
    {
        foreach (string comment in program.Comments())
        {
            writer.Write($"* {comment}\n");
        }

        writer.Write($"NAME mkp\nOBJSENSE\n    MAX\nROWS\n N  {Objective}\n");
        foreach ((string row, _) in Constraints(program))
        {
            writer.Write($" L  {row}\n");
        }

        writer.Write("COLUMNS\n    MARKER 'MARKER' 'INTORG'\n");
        WriteColumns(program, writer, cancellation);
        writer.Write("    MARKER 'MARKER' 'INTEND'\nRHS\n");
        foreach ((string row, long limit) in Constraints(program))
        {
            WriteEntry(writer, "RHS", row, limit);
        }

        writer.Write("BOUNDS\n");
        foreach (string variable in program.IsEmpty ? [Placeholder] : Pairs(program.Problem).Select(pair => Variable(pair.Item, pair.Knapsack)))
        {
            cancellation.ThrowIfCancellationRequested();
            writer.Write($" UP BOUND {variable} 1\n");
        }

        writer.Write("ENDATA\n");
    }

    private static void WriteColumns(IntegerProgram program, TextWriter writer, CancellationToken cancellation)
    {
        if (program.IsEmpty)
        {
            WriteEntry(writer, Placeholder, Objective, 0);
        }

        foreach ((int item, int knapsack) in Pairs(program.Problem))
        {
            cancellation.ThrowIfCancellationRequested();
            string variable = Variable(item, knapsack);
            WriteEntry(writer, variable, Objective, program.ProfitOf(item));
            WriteEntry(writer, variable, CapacityRow(knapsack), program.Problem.Weights[item]);
            WriteEntry(writer, variable, OnceRow(item), 1);
            if (program.Cut is not null)
            {
                WriteEntry(writer, variable, CutRow, program.Problem.Profits[item]);
            }
        }
    }

    private static IEnumerable<(string Row, long Limit)> Constraints(IntegerProgram program) =>
        program.Problem.Capacities.Select((capacity, knapsack) => (CapacityRow(knapsack), capacity))
            .Concat(Enumerable.Range(0, program.Problem.ItemCount).Select(item => (OnceRow(item), 1L)))
            .Concat(program.Cut is long cut ? [(CutRow, cut)] : []);

    private static IEnumerable<(int Item, int Knapsack)> Pairs(Problem problem) =>
        Enumerable.Range(0, problem.ItemCount).SelectMany(_ => Enumerable.Range(0, problem.KnapsackCount), (item, knapsack) => (item, knapsack));

    private static void WriteEntry(TextWriter writer, string column, string row, decimal value) =>
        writer.Write($"    {column} {row} {Number(value)}\n");
}
