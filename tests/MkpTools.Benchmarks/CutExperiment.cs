using System.Globalization;
using MkpTools.Bounds;
using MkpTools.Formats;
using MkpTools.Formats.Models;
using MkpTools.Model;
using MkpTools.Tests.ModelExport;

namespace MkpTools.Benchmarks;

/// <summary>The paper's last experiment: does a MIP solver finish Inst1 to Inst3 sooner when it is given a bound as a cut?</summary>
internal static class CutExperiment
{
    /// <param name="args">The seconds that each run may take (60), then the solvers (SCIP and HiGHS).</param>
    public static void Run(string[] args)
    {
        double seconds = args.Length > 0 ? double.Parse(args[0], CultureInfo.InvariantCulture) : 60;
        DirectoryInfo folder = Directory.CreateTempSubdirectory("mkp-cut");
        try
        {
            Console.WriteLine("| Solver | Instance | Cut | Profit | Bound | Nodes | Seconds |\n|---|---|---|--:|--:|--:|--:|");
            foreach (string solver in args.Length > 1 ? args[1..] : ["SCIP", "HiGHS"])
            {
                foreach (string name in (string[])["Inst1", "Inst2", "Inst3"])
                {
                    MkpInstance instance = TextFormat.ReadFile(Path.Combine(AppContext.BaseDirectory, "examples", name + ".txt"));
                    foreach ((string label, MkpBound cut) in new[] { ("None", null), ("Sequential", MkpBounds.Sequential(instance)), ("Best", MkpBounds.Best(instance)) })
                    {
                        FileSolverResult result = FileSolvers.Solve(solver, WriteModel(instance, (long?)cut?.UpperBound, folder), seconds);
                        Console.WriteLine(FormattableString.Invariant(
                            $"| {solver} | {name} | {$"{label} {cut?.UpperBound}".Trim()} | {result.Profit:F0} | {result.Bound:F1} | {result.Nodes} | {result.Elapsed.TotalSeconds:F2} |"));
                    }
                }
            }
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static string WriteModel(MkpInstance instance, long? cut, DirectoryInfo folder)
    {
        string path = Path.Combine(folder.FullName, "model.mps");
        using var writer = new StreamWriter(path);
        MpsWriter.Write(new IntegerProgram(instance, cut), writer, CancellationToken.None);
        return path;
    }
}
