using MkpTools.Bounds;
using MkpTools.Model;
using MkpTools.Tests.Support;

namespace MkpTools.Tests.Bounds;

public class BoundPropertyTests
{
    [Fact]
    public void Every_bound_lies_between_the_optimum_and_the_linear_bound()
    {
        foreach (Problem problem in TinyProblems.Draw(1, 4000))
        {
            long optimum = BruteForce.Optimum(problem), linear = LinearBound.Value(problem).Floor;
            Assert.InRange(FitBound.UpperBound(problem, default), optimum, linear);
            Assert.InRange(BestBound.UpperBound(problem, default), optimum, linear);
        }
    }
}
