using System.Management.Automation;
using MkpTools.Bounds;
using MkpTools.Formats.Models;
using MkpTools.Model;

namespace MkpTools.Cmdlets;

[Cmdlet(VerbsData.Export, "MkpModel", SupportsShouldProcess = true, DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(FileInfo))]
public sealed class ExportMkpModelCommand : InstanceExportCmdlet
{
    private bool isMps;

    [Parameter]
    [ValidateSet("None", "Sequential", "Best")]
    public string Cut { get; set; } = "None";

    [Parameter]
    [ValidateSet("Lp", "Mps")]
    public string? Format { get; set; }

    private protected override string Extension => isMps ? ".mps" : ".lp";

    protected override void BeginProcessing()
    {
        base.BeginProcessing();
        string format = (Format ?? (TargetIsFolder ? "Lp" : System.IO.Path.GetExtension(TargetPath).TrimStart('.'))).ToUpperInvariant();
        if (format is not ("LP" or "MPS"))
        {
            Refuse("UnknownFormat", $"The name '{TargetPath}' does not say which format to write. End it in .lp or .mps, or give -Format.", TargetPath);
        }

        isMps = format == "MPS";
    }

    private protected override void Write(MkpInstance instance, Stream stream, WorkContext context)
    {
        IntegerProgram.EnsureWritable(instance);
        long? cut = Cut.ToUpperInvariant() switch
        {
            "SEQUENTIAL" => Scaled(MkpBounds.Sequential(instance, null, context.Cancellation)),
            "BEST" => Scaled(MkpBounds.Best(instance, context.Cancellation)),
            _ => null,
        };
        if (cut is long limit)
        {
            context.Verbose($"The cut limits the profit of '{instance.Name}' to {instance.ProfitScale.ToDecimal(limit)}.");
        }

        using var writer = new StreamWriter(stream, bufferSize: 1 << 16, leaveOpen: true);
        Action<IntegerProgram, TextWriter, CancellationToken> write = isMps ? MpsWriter.Write : LpWriter.Write;
        write(new IntegerProgram(instance, cut), writer, context.Cancellation);

        long Scaled(MkpBound bound) => instance.ProfitScale.TryScale(bound.UpperBound, out long scaled) ? scaled : Problem.MaxTotal;
    }
}
