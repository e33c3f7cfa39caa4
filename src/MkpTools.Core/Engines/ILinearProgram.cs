namespace MkpTools.Engines;

/// <summary>A maximising linear program, which restarts from its last basis after a change.</summary>
internal interface ILinearProgram : IDisposable
{
    double Objective { get; }

    /// <summary>The pivots of all solves so far: a measure of work that repeats exactly.</summary>
    long Pivots { get; }

    /// <summary>Adds a row that is at most the limit.</summary>
    int AddRow(double limit);

    void SetRowBounds(int row, double lower, double upper);

    /// <summary>Adds a column with a lower bound of zero.</summary>
    int AddColumn(double objective, double upper, ReadOnlySpan<Entry> entries);

    /// <summary>Frees a column's number for a later <see cref="AddColumn"/>.</summary>
    void RemoveColumn(int column);

    void SetBounds(int column, double lower, double upper);

    /// <summary>False if the solver gave up. Values and duals may be read until the next change.</summary>
    bool Solve(CancellationToken cancellation);

    double Value(int column);

    double Dual(int row);
}

internal readonly record struct Entry(int Row, double Coefficient);
