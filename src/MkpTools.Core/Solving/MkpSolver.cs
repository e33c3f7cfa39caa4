using System.Diagnostics;
using MkpTools.Model;

namespace MkpTools.Solving;

/// <summary>Finds the best packing that it can in the time given, and proves how good it is.</summary>
public static class MkpSolver
{
    // The first packing and bound may run this far past the limit, so that even a limit of zero gives something useful.
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(0.1);
    private static readonly TimeSpan LongestWait = TimeSpan.FromMilliseconds(int.MaxValue);

    /// <summary>Always returns a checked packing and a valid bound, also when the time runs out or the run is cancelled.</summary>
    /// <param name="instance">The instance to solve.</param>
    /// <param name="options">The limits; null for the defaults.</param>
    /// <param name="progress">Told of each improvement, from any thread, one call at a time.</param>
    /// <param name="warn">Told, from any thread, if the native engine is needed and cannot be loaded.</param>
    /// <param name="cancellation">Ends the run early.</param>
    /// <exception cref="ArgumentOutOfRangeException">An option is out of its range.</exception>
    public static MkpSolution Solve(
        MkpInstance instance,
        SolverOptions? options = null,
        Action<SolverProgress>? progress = null,
        Action<string>? warn = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(instance);
        options ??= new SolverOptions();
        ArgumentOutOfRangeException.ThrowIfLessThan(options.TimeLimit, TimeSpan.Zero);
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Gap, 0);
        ArgumentOutOfRangeException.ThrowIfLessThan(options.ThreadCount, 1);

        var clock = Stopwatch.StartNew();
        var incumbent = new Incumbent(instance.Problem, options.Gap);
        using var stopSearch = new CancellationTokenSource();
        using var stopAll = new CancellationTokenSource();
        var goodEnough = new TaskCompletionSource();
        var callbacks = new Callbacks();
        incumbent.Improved += (_, now) =>
        {
            callbacks.Run(() => progress?.Invoke(new SolverProgress(
                now.Stage.ToString(), instance.ProfitScale.ToDecimal(now.Profit), instance.ProfitScale.ToDecimal(now.Bound), clock.Elapsed)));
            if (incumbent.IsGoodEnough)
            {
                goodEnough.TrySetResult();
            }
        };

        var settings = new SearchSettings(options.Stages, options.ThreadCount, options.Seed) { Warn = text => callbacks.Run(() => warn?.Invoke(text)) };
        (CancellationToken first, CancellationToken rest) = (stopAll.Token, stopSearch.Token);
        Task search = Scheduler.StartThread(() => Search.Run(instance.Problem, incumbent, settings, first, rest));

        // Waiting here keeps the limit even while the search is in a step that cannot be interrupted.
        bool inTime = WaitForAny([search, goodEnough.Task], options.TimeLimit, clock, cancellation);
        stopSearch.Cancel();
        TimeSpan? doneAt = goodEnough.Task.IsCompleted ? clock.Elapsed : null;

        // Also after a proof: a host that exits next should find no thread of ours in native code.
        WaitForAny([search], clock.Elapsed + Grace, clock, cancellation);
        stopAll.Cancel();
        callbacks.Close();
        if (search.IsFaulted)
        {
            search.GetAwaiter().GetResult();
        }

        Standing best = incumbent.Standing;
        return new MkpSolution(instance, best.KnapsackOf, best.Profit, best.Bound)
        {
            Elapsed = doneAt ?? clock.Elapsed,
            Stage = best.Stage.ToString(),
            StopReason = best.Profit == best.Bound ? StopReason.Proved
                : incumbent.IsGoodEnough ? StopReason.GapReached
                : cancellation.IsCancellationRequested ? StopReason.Cancelled
                : inTime ? StopReason.Exhausted : StopReason.TimeLimit,
        };
    }

    private static bool WaitForAny(Task[] tasks, TimeSpan until, Stopwatch clock, CancellationToken cancellation)
    {
        try
        {
            for (TimeSpan left = until - clock.Elapsed; left > TimeSpan.Zero; left = until - clock.Elapsed)
            {
                if (Task.WaitAny(tasks, (int)Math.Ceiling((left < LongestWait ? left : LongestWait).TotalMilliseconds), cancellation) >= 0)
                {
                    return true;
                }
            }
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
        }

        return false;
    }

    /// <summary>Keeps a search that is still winding down from calling a caller who has moved on.</summary>
    private sealed class Callbacks
    {
        private readonly Lock gate = new();
        private bool isClosed;

        public void Run(Action callback)
        {
            lock (gate)
            {
                if (!isClosed)
                {
                    callback();
                }
            }
        }

        public void Close()
        {
            lock (gate)
            {
                isClosed = true;
            }
        }
    }
}
