namespace MkpTools.Bounds.Lagrangian;

/// <summary>The part of the search space where each size has between Least and Most of its items packed.</summary>
internal sealed record Domain(int[] Least, int[] Most)
{
    public static Domain Whole(GroupedProblem problem) => new(new int[problem.SizeCount], [.. problem.Items.Select(size => size.Length)]);

    public Domain Copy() => new([.. Least], [.. Most]);
}
