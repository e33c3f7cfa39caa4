using System.Diagnostics;
using System.Management.Automation;
using MkpTools.Model;
using MkpTools.Solving;

namespace MkpTools.Cmdlets;

[Cmdlet(VerbsLifecycle.Invoke, "MkpSolver", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(MkpSolution))]
public sealed class InvokeMkpSolverCommand : InstanceCmdlet
{
    private static readonly SolverOptions Defaults = new();
    private static readonly TimeSpan Tick = TimeSpan.FromSeconds(0.2);

    private readonly OneTimeWarnings warnings = new();

    [Parameter]
    [TimeLimit]
    public TimeSpan TimeLimit { get; set; } = Defaults.TimeLimit;

    [Parameter]
    [ValidateRange(0.0, double.MaxValue)]
    public double Gap { get; set; } = Defaults.Gap;

    [Parameter]
    [ValidateRange(1, 1024)]
    public int? ThreadCount { get; set; }

    [Parameter]
    [ValidateRange(1, 1024)]
    public int ThrottleLimit { get; set; } = 1;

    [Parameter]
    public int Seed { get; set; } = Defaults.Seed;

    private protected override int Parallelism => ThrottleLimit;

    private protected override object Process(MkpInstance instance, WorkContext context)
    {
        // Instances that run side by side share the cores.
        var options = new SolverOptions { TimeLimit = TimeLimit, Gap = Gap, ThreadCount = ThreadCount ?? Math.Max(Defaults.ThreadCount / ThrottleLimit, 1), Seed = Seed };
        var clock = Stopwatch.StartNew();
        SolverProgress? latest = null;

        // The solver speaks only when it gains something, but the bar shows the time used.
        using var ticker = new Timer(_ => Show(Volatile.Read(ref latest)), null, Tick, Tick);
        MkpSolution solution = MkpSolver.Solve(instance, options, progress => Volatile.Write(ref latest, progress), message => warnings.Warn(context, message), context.Cancellation);
        context.Verbose($"'{solution.Name}' stopped ({solution.StopReason}) after {solution.Elapsed.TotalSeconds:F2} s. The last gain came from the stage {solution.Stage}.");
        return solution;

        void Show(SolverProgress? progress) => context.Progress(
            $"Solving {instance.Name}",
            progress is null ? "Starting" : $"Profit {progress.Profit}, bound {progress.UpperBound} ({progress.Stage})",
            (int)(100 * Math.Min(clock.Elapsed / TimeLimit, 1)));
    }
}
