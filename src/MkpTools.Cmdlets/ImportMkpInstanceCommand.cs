using System.Globalization;
using System.Management.Automation;
using System.Text;
using MkpTools.Formats;
using MkpTools.Model;

namespace MkpTools.Cmdlets;

[Cmdlet(VerbsData.Import, "MkpInstance", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(MkpInstance))]
public sealed class ImportMkpInstanceCommand : InstanceCmdlet
{
    private ReadOptions? options;

    [Parameter]
    public InstanceFormat Format { get; set; }

    [Parameter]
    [Encoding]
    [ArgumentCompleter(typeof(ReadOptionCompleter))]
    public Encoding? Encoding { get; set; }

    [Parameter]
    [ArgumentCompleter(typeof(ReadOptionCompleter))]
    public char Delimiter { get; set; }

    [Parameter]
    [ArgumentCompleter(typeof(ReadOptionCompleter))]
    public CultureInfo? Culture { get; set; }

    [Parameter]
    [Numbers("capacity")]
    [ValidateNotNull]
    public decimal[]? Capacity { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? KnapsackPath { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? NameColumn { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? WeightColumn { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? ProfitColumn { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? QuantityColumn { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? KnapsackNameColumn { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? CapacityColumn { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? KnapsackQuantityColumn { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? TypeColumn { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? ItemSheet { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? KnapsackSheet { get; set; }

    private protected override ReadOptions? ReadOptions => options;

    protected override void BeginProcessing()
    {
        if (Capacity is not null && KnapsackPath is not null)
        {
            Refuse("ConflictingParameters", "Give the knapsacks by either -Capacity or -KnapsackPath, not both.");
        }

        options = new ReadOptions
        {
            Format = Format,
            Encoding = Encoding,
            Delimiter = Delimiter == '\0' ? null : Delimiter,
            Culture = Culture,
            Capacities = Capacity,
            KnapsackPath = KnapsackPath is null ? null : ResolveKnapsackPath(KnapsackPath),
            NameColumn = NameColumn,
            WeightColumn = WeightColumn,
            ProfitColumn = ProfitColumn,
            QuantityColumn = QuantityColumn,
            KnapsackNameColumn = KnapsackNameColumn,
            CapacityColumn = CapacityColumn,
            KnapsackQuantityColumn = KnapsackQuantityColumn,
            TypeColumn = TypeColumn,
            ItemSheet = ItemSheet,
            KnapsackSheet = KnapsackSheet,
        };
    }

    private protected override object? Process(MkpInstance instance, WorkContext context) => instance;

    private string? ResolveKnapsackPath(string path)
    {
        try
        {
            string literal = Paths.Literal(SessionState, path);
            return File.Exists(literal) ? literal : Paths.Single(SessionState, path);
        }
        catch (Exception failure) when (Errors.IsAboutInput(failure))
        {
            ThrowTerminatingError(Errors.ToRecord(failure, path));
            return null;
        }
    }
}
