using MkpTools.Formats.Models;
using MkpTools.Model;
using MkpTools.Tests.Support;

namespace MkpTools.Tests.ModelExport;

public sealed class ModelWriterTests : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("mkp-models");

    public static TheoryData<string, string> Readers => new() { { "SCIP", "lp" }, { "SCIP", "mps" }, { "HiGHS", "lp" }, { "HiGHS", "mps" } };

    public void Dispose() => folder.Delete(recursive: true);

    [Theory]
    [MemberData(nameof(Readers))]
    public void A_solver_finds_the_brute_force_optimum(string solver, string format)
    {
        // Past these sizes a floating-point solver is no yardstick.
        var problems = TinyProblems.Draw(seed: 5, count: 80).Where(problem => problem.Weights.Concat(problem.Profits).Concat(problem.Capacities).All(number => number < 10_000));
        foreach ((int index, Problem problem) in problems.Index())
        {
            long optimum = BruteForce.Optimum(problem);
            double found = Solve(solver, format, new MkpInstance("tiny", problem), index % 2 == 0 ? optimum : null);
            Assert.True(Math.Abs(found - optimum) < 0.01, $"{found} for {optimum}: {TinyProblems.Describe(problem)}");
        }
    }

    [Theory]
    [MemberData(nameof(Readers))]
    public void The_cut_binds_in_the_users_units(string solver, string format)
    {
        MkpInstance instance = new MkpInstanceBuilder().AddItem(1, 1.5m).AddItem(1, 2.25m).AddKnapsack(2).Build("cut");
        Assert.Equal(3.75, Solve(solver, format, instance, scaledCut: 375), 6);
        Assert.Equal(2.25, Solve(solver, format, instance, scaledCut: 374), 6);
    }

    [Theory]
    [MemberData(nameof(Readers))]
    public void Tiny_weights_do_not_vanish_in_the_solvers_tolerance(string solver, string format)
    {
        MkpInstance instance = new MkpInstanceBuilder().AddItem(2e-10m, 3).AddItem(2e-10m, 4).AddKnapsack(3e-10m).Build("tiny weights");
        Assert.Equal(4, Solve(solver, format, instance, null), 6);
    }

    [Theory]
    [MemberData(nameof(Readers))]
    public void Names_cannot_break_the_file(string solver, string format)
    {
        string[] names = ["a\nEnd\nENDATA", "b\r<= 0", "\\ * 'MARKER'", "größe 日本 \0\u2028", new string('x', 5000), "x_0_0", "x_0_0"];
        var builder = new MkpInstanceBuilder().AddKnapsack(2, names[0]).AddKnapsack(1, names[4]);
        foreach ((int index, string name) in names.Index())
        {
            builder.AddItem(1, index + 1, name);
        }

        Assert.Equal(7 + 6 + 5, Solve(solver, format, builder.Build(names[0]), null), 6);
    }

    [Theory]
    [InlineData("lp")]
    [InlineData("mps")]
    public void Lines_stay_short_and_numbers_exact(string format)
    {
        const long Large = (Problem.MaxTotal / 16) - 1;
        long[] numbers = [.. Enumerable.Repeat(Large, 16)];
        string[] lines = File.ReadAllLines(Write(format, new MkpInstance("large", new Problem(numbers, numbers, numbers)), Large));
        Assert.All(lines, line => Assert.InRange(line.Length, 1, 255));
        Assert.Contains(lines, line => line.Contains("288230376151711742", StringComparison.Ordinal));
    }

    [Fact]
    public void A_model_too_large_to_use_is_refused()
    {
        var instance = new MkpInstance("huge", new Problem(new long[45_000], new long[45_000], new long[30_000]));
        Assert.Contains("1,350,000,000 variables", Assert.Throws<InvalidInstanceException>(() => new IntegerProgram(instance, null)).Message);
    }

    private double Solve(string solver, string format, MkpInstance instance, long? scaledCut) =>
        FileSolvers.Solve(solver, Write(format, instance, scaledCut), seconds: 60).Profit;

    private string Write(string format, MkpInstance instance, long? scaledCut)
    {
        string path = Path.Combine(folder.FullName, $"model.{format}");
        using var writer = new StreamWriter(path);
        Action<IntegerProgram, TextWriter, CancellationToken> write = format == "lp" ? LpWriter.Write : MpsWriter.Write;
        write(new IntegerProgram(instance, scaledCut), writer, CancellationToken.None);
        return path;
    }
}
