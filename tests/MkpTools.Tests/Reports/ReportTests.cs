using System.Globalization;
using System.Net;
using System.Text;
using System.Text.RegularExpressions;
using Markdig;
using MkpTools.Model;
using MkpTools.Reporting;
using MkpTools.Reporting.Reports;

namespace MkpTools.Tests.Reports;

public sealed class ReportTests
{
    private const int Out = Problem.Unpacked;

    private static readonly MkpInstance Cluster = new MkpInstanceBuilder()
        .AddItem(6, 1000.5m, "db").AddItem(2, 7, "web").AddItem(99, 50, "giant").AddItem(1, 0, "idle").AddItem(5, 3, "batch")
        .AddKnapsack(10, "big").AddKnapsack(0, "broken")
        .Build("cluster");

    private static readonly MkpSolution Proved = new(Cluster, [0, 0, Out, Out, Out], 10075, 10075);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_plan_is_told_in_plain_words(bool markdown)
    {
        string text = TextOf(Html(Of(Proved), markdown));
        Assert.Contains("This is the best possible plan. The plan for “cluster” packs 2 of 5 items into 1 of 2 knapsacks, for a profit of 1,007.5. It leaves out 3 items, worth 53.", text);
        Assert.Contains("8 of 10 · 80.0% db (6), web (2)", text);
        Assert.Contains("giant Fits nowhere: the largest knapsack holds 10 99 50 batch No room left 5 3 idle Earns nothing 1 0", text);
    }

    [Fact]
    public void An_unproved_plan_is_never_called_the_best()
    {
        string text = TextOf(Html(Of(new MkpSolution(Cluster, [0, 0, Out, Out, Out], 10075, 10076) { StopReason = StopReason.TimeLimit })));
        Assert.Contains("A better plan may exist.", text);
        Assert.Contains("at most 0.1 more (under 0.01%). The search reached its time limit", text);
        Assert.DoesNotContain("best possible", text);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Names_and_titles_stay_text(bool markdown)
    {
        string[] names =
        [
            "<script>alert(1)</script>", "</title><img src=x>", "a|b\\|c", "**bold** _it_ `code` ~~gone~~", "[link](http://example.com)", "![i](x)",
            "www.example.com", "&amp; &#60;", "# one\n# two", "$x$ {#id} ^up^", "ends in \\", "größe 日本 🎒",
        ];
        string[] TagsWith(string name)
        {
            MkpInstance instance = new MkpInstanceBuilder().AddItem(1, 1, name).AddItem(9, 1, name).AddKnapsack(1, name).Build(name);
            var plan = new MkpSolution(instance, [0, Out], 1, 1);
            string html = Html(Of(plan, plan) with { Title = name }, markdown);
            Assert.Contains($"<h1>{name.Replace('\n', ' ')}</h1>", WebUtility.HtmlDecode(html));
            return [.. Regex.Matches(html, @"<\w+").Select(tag => tag.Value)];
        }

        Assert.All(names, name => Assert.Equal(TagsWith("plain"), TagsWith(name)));
    }

    [Theory]
    [InlineData(30_000, 1, "k", "leave out the other 29,988")]
    [InlineData(200, 1, "&\"<", "and 6 more")]
    [InlineData(20, 2100, "&\"<", "those of the other 2,080 are left out")]
    public void Large_plans_are_summarised_under_two_megabytes(int knapsacks, int plans, string letters, string admission)
    {
        string name = string.Concat(Enumerable.Repeat(letters, 100));
        int items = Math.Min(30 * knapsacks, 45_000);
        var builder = new MkpInstanceBuilder();
        Enumerable.Range(0, items).ToList().ForEach(_ => builder.AddItem(1, 1, name));
        Enumerable.Range(0, knapsacks).ToList().ForEach(_ => builder.AddKnapsack(30, name));
        var plan = new MkpSolution(builder.Build(name), [.. Enumerable.Range(0, items).Select(item => item % knapsacks)], items, items);
        Report report = Of([.. Enumerable.Repeat(plan, plans)]);
        Assert.All([report.ToHtml(default), report.ToMarkdown(default)], bytes =>
        {
            Assert.InRange(bytes.Length, 1, Report.MaxBytes);
            Assert.Contains(admission, Encoding.UTF8.GetString(bytes));
        });
    }

    [Fact]
    public void Thousands_of_different_rows_are_summarised()
    {
        BoundComparison[] rows = [.. Enumerable.Range(1, 2100).Select(size => Row(size, 7, 110, 105, 104, 103))];
        string html = Html(new Report([], rows, default));
        Assert.InRange(html.Length, 1, Report.MaxBytes);
        Assert.Contains("show the first 1,000 and leave out the other 1,100", html);
    }

    [Fact]
    public void Winners_and_gaps_follow_the_rows()
    {
        BoundComparison[] rows = [Row(20, 10, 150, 140, 120, 110), Row(20, 10, 150, 140, 110, 110), Row(60, 10, 110, 100, 110, 110)];
        string text = TextOf(Html(new Report([], rows, default)));
        Assert.Contains("The Fit bound is the tightest most often.", text);
        Assert.Contains("Linear gap 30.00% Surrogate gap 20.00% Sequential gap 12.50% Fit gap 10.00%", text);
        Assert.Contains("Weak 2 Fit 2 0 0 1 2 Weak 6 Surrogate 1 0 1 0 0", text);
        Assert.Contains("above the Best bound", text);

        string Solved(SolutionStatus status) => TextOf(Html(new Report([], [.. rows.Select(row => row with { Profit = 80, Status = status })], default)));
        Assert.Contains("Best gap 25.00%", Solved(SolutionStatus.Optimal));
        Assert.Contains("above the optimum", Solved(SolutionStatus.Optimal));
        Assert.DoesNotContain("optimum", Solved(SolutionStatus.Feasible));
    }

    [Fact]
    public void Degenerate_instances_give_real_numbers()
    {
        foreach (Problem problem in Support.TinyProblems.Draw(seed: 3, count: 150))
        {
            var instance = new MkpInstance("tiny", problem);
            var empty = new MkpSolution(instance, [.. problem.Weights.Select(_ => Out)], 0, problem.Profits.Sum());
            Assert.DoesNotMatch("NaN|Infinity|∞", Html(new Report([empty], [BoundComparison.Of(instance, default)], default)));
        }
    }

    [Fact]
    public void The_current_culture_changes_nothing()
    {
        var report = new Report([Proved], [Row(25, 10, 150.5, 140, 120, 110)], default);
        string expected = Html(report);
        CultureInfo before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new CultureInfo("de-DE");
        string german = Html(report);
        CultureInfo.CurrentCulture = before;
        Assert.Equal(expected, german);
    }

    private static Report Of(params MkpSolution[] plans) => new(plans, [], default);

    private static BoundComparison Row(int items, int knapsacks, double linear, double surrogate, double sequential, double fit) => new()
    {
        ItemCount = items,
        KnapsackCount = knapsacks,
        Correlation = Correlation.Weak,
        Linear = linear,
        Surrogate = surrogate,
        Sequential = sequential,
        Fit = fit,
        Best = 100,
    };

    /// <summary>Markdown goes through a real renderer, with the extensions that code hosts switch on.</summary>
    private static string Html(Report report, bool markdown = false) => markdown
        ? Markdown.ToHtml(
            Encoding.UTF8.GetString(report.ToMarkdown(default)),
            new MarkdownPipelineBuilder().UsePipeTables().UseAutoLinks().UseEmphasisExtras().UseMathematics().UseGenericAttributes().Build())
        : Encoding.UTF8.GetString(report.ToHtml(default));

    private static string TextOf(string html) => WebUtility.HtmlDecode(Regex.Replace(html, @"(<[^>]*>|\s|&#160;)+", " "));
}
