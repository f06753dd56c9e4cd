using CsCheck;
using Ponder.Values;

namespace Ponder.Tests.Values;

public class DomainPathTests
{
    [Theory]
    [InlineData("/", "/", "/")]
    [InlineData("/a/", "/a", "/")]
    [InlineData("/a/R&D Paris", "/a/R&D Paris", "/a")]
    [InlineData("/a/\"R&D\"", "/a/R&D", "/a")]
    [InlineData("/a/\"x/y\"", "/a/\"x/y\"", "/a")]
    [InlineData("/a/5\" disk/..", "/a/5\" disk/..", "/a/5\" disk")]
    [InlineData("/e\u0301", "/\u00e9", "/")]
    public void A_path_has_one_spelling(string given, string canonical, string parent) =>
        Assert.Equal((canonical, parent), (DomainPath.Parse(given).Text, DomainPath.Parse(given).Parent.Text));

    [Theory]
    [InlineData("")]
    [InlineData("staff")]
    [InlineData("//")]
    [InlineData("/a//b")]
    [InlineData("/a/\"\"")]
    public void A_malformed_path_is_refused(string given) => Assert.Throws<ArgumentException>(() => DomainPath.Parse(given));

    [Theory]
    [InlineData("/a")]
    [InlineData("/\"a/b/c\"")]
    public void A_path_has_at_most_256_segments(string segment)
    {
        var longest = string.Concat(Enumerable.Repeat(segment, 256));

        Assert.Equal(256, DomainPath.Parse(longest + "/").Segments().Count);
        Assert.Contains("limit of 256 segments", Assert.Throws<ArgumentException>(() => DomainPath.Parse(longest + segment)).Message);
        Assert.Contains("limit of 256 segments", Assert.Throws<PolicyException>(() => TestEngine.Of("", TestEngine.Objects("U:1 " + longest.Replace("\"", "") + "/a"))).Message);
    }

    [Fact]
    public void Any_values_stay_the_segments_that_they_were() => Gen.String[Gen.Char["a/\"\\. "], 1, 5].Array[1, 4].Sample(
        segments =>
        {
            var path = segments.Aggregate(DomainPath.Root, (parent, segment) => parent.Child(segment));

            Assert.Equal(segments, path.Segments());
            Assert.Equal(path, DomainPath.Parse(path.Text));
            Assert.Equal(DomainPath.Of(segments[..^1]), path.Parent);
        },
        iter: 5000);
}
