namespace MkpTools.Solving.Beam;

/// <summary>Reads trial values of the search's constants from the environment while they are being measured.</summary>
internal static class Tune
{
    public static readonly bool Log = D("LOG", 0) > 0;
    private static readonly System.Diagnostics.Stopwatch Clock = System.Diagnostics.Stopwatch.StartNew();

    public static double D(string name, double otherwise) =>
        Environment.GetEnvironmentVariable(name) is { } text ? double.Parse(text, System.Globalization.CultureInfo.InvariantCulture) : otherwise;

    public static void Say(string text)
    {
        if (Log)
        {
            Console.WriteLine($"   {Clock.ElapsedMilliseconds,6} {text}");
        }
    }
}
