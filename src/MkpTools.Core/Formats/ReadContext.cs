namespace MkpTools.Formats;

/// <summary>What every reader needs to know about the read in progress.</summary>
internal sealed record ReadContext(string Path, ReadOptions Options, Action<string>? OnWarning, CancellationToken Cancellation)
{
    public Place File => new(Path);

    public string InstanceName => System.IO.Path.GetFileNameWithoutExtension(Path);

    public void Warn(Place place, FormattableString message) => OnWarning?.Invoke($"{place}: {FormattableString.Invariant(message)}");
}
