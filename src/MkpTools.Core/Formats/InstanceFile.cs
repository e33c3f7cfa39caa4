using MkpTools.Formats.Text;
using MkpTools.Model;

namespace MkpTools.Formats;

/// <summary>Reads and writes instance files.</summary>
public static class InstanceFile
{
    /// <summary>Reads an instance, which is named after its file.</summary>
    public static MkpInstance Read(string path, ReadOptions? options = null, Action<string>? warn = null, CancellationToken cancellation = default)
    {
        var context = new ReadContext(Path.GetFullPath(path), options ?? ReadOptions.Default, warn, cancellation);
        using FileBytes file = FileBytes.Read(context.Path, cancellation);
        return PlainTextReader.TryRead(file.Content) is Problem problem
            ? new MkpInstance(context.InstanceName, problem) { Path = context.Path }
            : GeneralTextReader.Read(TextDecoder.ToUtf8(file.Content, context), context);
    }
}
