using static MkpTools.Formats.Models.IntegerProgram;

namespace MkpTools.Formats.Models;

/// <summary>Writes a model in the free MPS format: the fixed one has too few columns for exact numbers.</summary>
internal static class MpsWriter
{
    /// <summary>MPS lists the terms by variable. Sorting this many at a time takes about 200 MB.</summary>
    private const int TermsPerPass = 4_000_000;

    public static void Write(IntegerProgram program, TextWriter writer, CancellationToken cancellation) => Write(program, writer, TermsPerPass, cancellation);

    internal static void Write(IntegerProgram program, TextWriter writer, int termsPerPass, CancellationToken cancellation)
    {
        int passes = (int)(program.CountTerms(cancellation) / termsPerPass) + 1;
        WriteLines(ModelNotes.Comments(program).Select(comment => "* " + comment));

        // Without FREE, CBC takes a line whose words happen to start in the fixed format's columns for that format.
        writer.Write($"NAME mkp FREE\n{(program.Maximizes ? "OBJSENSE\n    MAX\n" : "")}ROWS\n N  {program.Objective.Name}\n");
        WriteLines(program.Rows.Select(row => $" {(row.IsEquation ? 'E' : 'L')}  {row.Name}"));

        writer.Write("COLUMNS\n    MARKER 'MARKER' 'INTORG'\n");
        int fill = program.Variables.Fill;
        for (int first = 0, width = (fill / passes) + 1; first < fill; first += width)
        {
            WriteColumns(first, Math.Min(first + width, fill));
        }

        writer.Write("    MARKER 'MARKER' 'INTEND'\n");
        if (program.Goal.Objective == Model.MkpObjective.EvenLoad)
        {
            WriteColumns(fill, fill + 1);
        }

        writer.Write("RHS\n");
        WriteLines(program.Rows.Select(row => Entry("RHS", row.Name, row.Limit)));
        writer.Write("BOUNDS\n");
        WriteLines(program.Binaries.Select(variable => $" UP BOUND {program.Variables.NameOf(variable)} 1"));
        writer.Write("ENDATA\n");

        void WriteColumns(int first, int end)
        {
            List<(Term Term, string Row)> entries = [];
            foreach (Row row in program.Rows.Prepend(program.Objective))
            {
                cancellation.ThrowIfCancellationRequested();
                entries.AddRange(row.Terms.Where(term => term.Variable >= first && term.Variable < end).Select(term => (term, row.Name)));
            }

            WriteLines(entries.OrderBy(entry => entry.Term.Variable).Select(entry => Entry(program.Variables.NameOf(entry.Term.Variable), entry.Row, entry.Term.Coefficient)));
        }

        void WriteLines(IEnumerable<string> lines)
        {
            foreach (string line in lines)
            {
                cancellation.ThrowIfCancellationRequested();
                writer.Write(line);
                writer.Write('\n');
            }
        }
    }

    private static string Entry(string column, string row, decimal value) => $"    {column} {row} {Number(value)}";
}
