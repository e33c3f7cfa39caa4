namespace MkpTools.Formats;

/// <summary>Writes a file so that a reader, a failure or a cancellation meets either the old content or the new.</summary>
internal static class AtomicFile
{
    public static void Write(string path, Action<Stream> write, bool overwrite, CancellationToken cancellation)
    {
        // Replacing a link itself would leave the file that it points to stale.
        var target = new FileInfo(path);
        target = target.LinkTarget is null ? target : new FileInfo(target.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
        string draft = Path.Combine(target.DirectoryName!, $".mkp-{Path.GetRandomFileName()}.tmp");
        var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.Write, FileShare.None, bufferSize: 1 << 16);
        try
        {
            using (stream)
            {
                if (target.Exists && !OperatingSystem.IsWindows())
                {
                    File.SetUnixFileMode(stream.SafeFileHandle, target.UnixFileMode);
                }

                write(stream);
            }

            // The writer may have closed its stream, so the draft is opened again to reach the disk before the rename does.
            FlushToDisk(draft);
            cancellation.ThrowIfCancellationRequested();
            if (overwrite && target.Exists && OperatingSystem.IsWindows())
            {
                target.IsReadOnly = false;
            }

            File.Move(draft, target.FullName, overwrite);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    private static void FlushToDisk(string path)
    {
        using var handle = File.OpenHandle(path, access: OperatingSystem.IsWindows() ? FileAccess.Write : FileAccess.Read);
        RandomAccess.FlushToDisk(handle);
    }
}
