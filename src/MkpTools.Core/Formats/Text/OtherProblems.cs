namespace MkpTools.Formats.Text;

/// <summary>Knows, by their counts, the files of other knapsack problems that people take for ours.</summary>
internal static class OtherProblems
{
    public const string SingleKnapsack =
        "a single-knapsack (0-1 knapsack) file: n and the capacity, then n pairs with the profit first. To use it, write 1, n and the capacity, then each pair with the weight first.";

    private const string Multidimensional =
        "an OR-Library multidimensional knapsack file, which is also called MKP but is another problem: one knapsack with several constraints.";

    /// <summary>What a file of <paramref name="count"/> numbers, starting with the two given, is; null if unknown.</summary>
    public static string? Recognise(TextTokens start, long count, long first, long second)
    {
        TextTokens afterFirst = start;
        afterFirst.MoveNext();
        if (IsMultidimensional(start, count, instances: 1) || IsMultidimensional(afterFirst, count - 1, instances: first))
        {
            return Multidimensional;
        }

        // Some collections add the optimal choice, n more numbers, as a last line.
        return first > 0 && (count == 2 + (2 * first) || (count == 2 + (3 * first) && second > first && EndsInBits(start, count, first))) ? SingleKnapsack : null;
    }

    /// <summary>Each instance is n, m, the optimum, n profits, m rows of n weights, and m limits.</summary>
    private static bool IsMultidimensional(TextTokens tokens, long count, long instances)
    {
        for (long instance = 0; instance < instances; instance++)
        {
            long n = tokens.NextCount();
            long m = tokens.NextCount();
            long size = 3 + n + m + (m * n);
            if (n < 1 || m < 1 || (count -= size) < 0)
            {
                return false;
            }

            for (long skipped = 2; skipped < size; skipped++)
            {
                tokens.MoveNext();
            }
        }

        return instances > 0 && count == 0;
    }

    private static bool EndsInBits(TextTokens tokens, long count, long bits)
    {
        for (long index = 0; tokens.MoveNext(); index++)
        {
            if (index >= count - bits && tokens.Text is not ("0" or "1"))
            {
                return false;
            }
        }

        return true;
    }
}
