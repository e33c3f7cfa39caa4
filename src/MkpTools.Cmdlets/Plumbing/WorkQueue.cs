namespace MkpTools.Cmdlets;

/// <summary>One input's work, and what came of it.</summary>
internal sealed class Job(object? target, Func<WorkContext, object?> work, WorkContext context)
{
    private volatile bool done;

    /// <summary>What an error is about.</summary>
    public object? Target => target;

    public WorkContext Context => context;

    public object? Result { get; private set; }

    public Exception? Failure { get; private set; }

    public bool IsDone => done;

    public void Execute()
    {
        try
        {
            context.Cancellation.ThrowIfCancellationRequested();
            Result = work(context);
        }
        catch (Exception failure)
        {
            // Left alone on a worker thread, it would end the whole process.
            Failure = failure;
        }

        lock (this)
        {
            done = true;
            Monitor.PulseAll(this);
        }
    }

    public bool Wait(int milliseconds)
    {
        lock (this)
        {
            return done || Monitor.Wait(this, milliseconds);
        }
    }
}

/// <summary>
/// Runs jobs in the order given on threads of its own. The thread pool would not do:
/// jobs block for long, and the work inside them needs the pool.
/// </summary>
internal sealed class WorkQueue
{
    private const int StackBytes = 16 << 20;

    private readonly Queue<Job> waiting = new();
    private readonly List<Thread> workers = [];
    private int idle;
    private bool closed;

    public void Add(Job job, int mostWorkers)
    {
        lock (waiting)
        {
            waiting.Enqueue(job);
            Monitor.Pulse(waiting);
            if (waiting.Count > idle && workers.Count < mostWorkers)
            {
                workers.Add(new Thread(Work, StackBytes) { IsBackground = true, Name = "MkpTools worker" });
                workers[^1].Start();
            }
        }
    }

    /// <summary>Gives cancelled jobs a moment to clean up, but does not let a slow one hold the prompt.</summary>
    public void Close(int graceMilliseconds)
    {
        lock (waiting)
        {
            closed = true;
            Monitor.PulseAll(waiting);
        }

        long deadline = Environment.TickCount64 + graceMilliseconds;
        foreach (Thread worker in workers)
        {
            worker.Join((int)Math.Max(0, deadline - Environment.TickCount64));
        }
    }

    private void Work()
    {
        while (Take() is Job job)
        {
            job.Execute();
        }
    }

    private Job? Take()
    {
        lock (waiting)
        {
            idle++;
            while (!closed && waiting.Count == 0)
            {
                Monitor.Wait(waiting);
            }

            idle--;
            return closed ? null : waiting.Dequeue();
        }
    }
}
