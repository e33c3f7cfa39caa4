namespace MkpTools.Solving;

/// <summary>A search that runs in small steps and yields the work of each, in about nanoseconds.</summary>
/// <param name="steps">The search.</param>
/// <param name="share">Its claim on the time, relative to the other strands.</param>
internal sealed class Strand(IEnumerable<long> steps, double share) : IDisposable
{
    private readonly IEnumerator<long> cursor = steps.GetEnumerator();

    /// <summary>The work done, divided by the share.</summary>
    public double Usage { get; private set; }

    public bool HasEnded { get; private set; }

    /// <summary>Runs steps until they add up to the slice, and returns their work.</summary>
    public long Advance(long slice, Func<bool> shouldStop)
    {
        long work = 0;
        while (work < slice && !HasEnded && !shouldStop())
        {
            HasEnded = !cursor.MoveNext();
            work += HasEnded ? 0 : cursor.Current + 100;
        }

        Usage += work / share;
        return work;
    }

    /// <summary>The steps not yet run.</summary>
    public IEnumerable<long> Remainder()
    {
        while (cursor.MoveNext())
        {
            yield return cursor.Current;
        }
    }

    public void Dispose() => cursor.Dispose();
}

/// <summary>Shares threads among strands by counted work instead of the clock, so that a run on one thread repeats exactly.</summary>
internal static class Scheduler
{
    private const long Slice = 2_000_000;

    // The pattern walk recurses once per size.
    private const int StackSize = 16 << 20;

    /// <summary>Returns when the strands have ended, the work is spent, or the incumbent is good enough.</summary>
    public static void Run(IEnumerable<Strand> strands, int threads, long workLimit, Incumbent incumbent, CancellationToken cancellation)
    {
        List<Strand> waiting = [.. strands.Where(strand => !strand.HasEnded)];
        bool hasFailed = false;
        bool ShouldStop() => incumbent.IsGoodEnough || cancellation.IsCancellationRequested || Volatile.Read(ref hasFailed);
        void Work()
        {
            for (Strand? strand = null; ;)
            {
                lock (waiting)
                {
                    if (strand is { HasEnded: false })
                    {
                        waiting.Add(strand);
                    }

                    strand = waiting.MinBy(candidate => candidate.Usage);
                    if (strand is null || workLimit <= 0 || ShouldStop())
                    {
                        return;
                    }

                    waiting.Remove(strand);
                }

                try
                {
                    Interlocked.Add(ref workLimit, -strand.Advance(Slice, ShouldStop));
                }
                catch
                {
                    Volatile.Write(ref hasFailed, true);
                    throw;
                }
            }
        }

        Task[] helpers = [.. Enumerable.Range(1, Math.Max(0, Math.Min(threads, waiting.Count) - 1)).Select(_ => StartThread(Work))];
        try
        {
            Work();
        }
        finally
        {
            Task.WhenAll(helpers).GetAwaiter().GetResult();
        }
    }

    /// <summary>Runs an action on a thread of its own. Cancellation counts as a normal end.</summary>
    public static Task StartThread(Action action)
    {
        var done = new TaskCompletionSource();
        void Body()
        {
            try
            {
                action();
                done.SetResult();
            }
            catch (OperationCanceledException)
            {
                done.SetResult();
            }
            catch (Exception error)
            {
                done.SetException(error);
            }
        }

        new Thread(Body, StackSize) { IsBackground = true, Name = "MkpTools solver" }.Start();
        return done.Task;
    }
}
