using MkpTools.SolverBench;

const string Usage = """
    Usage: build.ps1 SolverBench <command> [name=value ...]

      folder       Solve every file below path= (default: MKP_BENCHMARKS), and compare with published.csv if it is there.
      rival        The first file of each group below path=, by this solver and by CP-SAT on the paper's model.
      versus       Every file below path=, in turns by this solver and by that of the module in baseline=.
      generated    Solve count= (2) new instances of each FK shape and class, with range= (1000).
      large        One new instance of each class with 3,000 to 30,000 items, three or four per knapsack, and range=.
      money        Solve count= new instances of each shape with lognormal amounts of 10^5 to 10^10.
      knapsack     Solve the hard single knapsacks in path=, and compare with its best.csv.
      set6         Solve one new instance of each Set 6 group, and time the largest in sorts.
      lagrangian   The mean gap of the Lagrangian bound over the groups with a published optimum.

    limit= is the seconds per instance (10), threads= the threads (2), and match= a regular expression for the
    instances to take; ratio= takes the files with at least so many items per knapsack. Results go line by line to
    out= (below artifacts/solver-bench); a run that finds them there goes on where they end. With csv=, folder also
    writes each file's profit and bound there. On a busy machine, clock=cpu counts processor time per thread instead.
    """;

Action<Settings>? command = args.FirstOrDefault() switch
{
    "folder" => Commands.Folder,
    "rival" => Commands.Rival,
    "versus" => Commands.Versus,
    "large" => Commands.Large,
    "generated" => Commands.Generated,
    "money" => LargeNumbers.Money,
    "knapsack" => LargeNumbers.HardKnapsacks,
    "set6" => Set6.Run,
    "lagrangian" => Commands.Lagrangian,
    _ => null,
};
try
{
    System.Globalization.CultureInfo.CurrentCulture = System.Globalization.CultureInfo.InvariantCulture;
    (command ?? throw new ArgumentException(Usage))(new Settings(args));
    return 0;
}
catch (Exception error) when (error is ArgumentException or FormatException or InvalidDataException or IOException)
{
    Console.Error.WriteLine(error.Message);
    return 1;
}
