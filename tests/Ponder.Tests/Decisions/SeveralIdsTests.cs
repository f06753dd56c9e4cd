using static Ponder.Tests.TestEngine;

namespace Ponder.Tests.Decisions;

public sealed class SeveralIdsTests
{
    private const string PermitAll = "inst auth+ all { subject /; target /; action *; }";

    private static readonly Contract Named = new(7, "c1", "s1");
    private static readonly Contract Other = new(8, "c2", "s2");

    private interface ISealed
    {
        string Seal { get; }
    }

    [Theory]
    [InlineData("auth-", "/", "<Paper> {\"7\"}")]
    [InlineData("auth-", "/", "<Paper> {7, 9}")]
    [InlineData("auth-", "/", "<ISealed> {\"s1\"}")]
    [InlineData("auth-", "<Paper> {\"7\"}", "/")]
    [InlineData("auth-", "<Paper> {\"7\"}", "<ISealed> {\"s1\"}")]
    [InlineData("refrain", "<Paper> {\"c1\"}", "/papers ^ {\"7\"}")]
    public void A_prohibition_applies_by_any_id(string kind, string subject, string target)
    {
        using var engine = With($"{PermitAll} inst {kind} no {{ subject {subject}; target {target}; action read; }}");

        Assert.False(engine.Authorizer.Check(Named, "read", Named).IsPermitted);
        Assert.Contains("which counts as true in a prohibition", engine.Authorizer.Explain(Named, "read", Named).ToString());
        Assert.True(engine.Authorizer.Check(Other, "read", Other).IsPermitted);
    }

    [Theory]
    [InlineData("<Paper> {\"c1\"}", true)]
    [InlineData("<Paper> {\"7\", \"c1\"}", true)]
    [InlineData("/ - <Paper> {\"8\"}", true)]
    [InlineData("<Paper> {\"7\"}", false)]
    [InlineData("/ - <Paper> {\"7\"}", false)]
    public void A_permit_goes_by_the_first_id_alone(string target, bool permitted)
    {
        using var engine = With($"inst auth+ p {{ subject /; target {target}; action read; }}");

        Assert.Equal(permitted, engine.Authorizer.Check(Other, "read", Named).IsPermitted);
        Assert.Equal(!permitted, engine.Authorizer.Explain(Other, "read", Named).ToString().Contains("it is unknown whether Contract:c1 is in its target", StringComparison.Ordinal));
    }

    [Fact]
    public void A_listing_heeds_a_prohibition_on_another_id()
    {
        using var engine = With(PermitAll + "inst auth- no { subject <Paper> {\"7\"}; target /; action read; }");

        Assert.Empty(engine.Authorizer.ListTargets(Named, "read"));
        Assert.Contains(Ref("File:1"), engine.Authorizer.ListTargets(Other, "read"));
    }

    private static PonderEngine With(string policies) => Of(policies, Objects("File:1 /files"), builder => builder
        .Describe<Paper>(paper => paper.Key, "/papers")
        .Describe<Contract>(contract => contract.Number, "/contracts")
        .Describe<ISealed>(item => item.Seal, "/sealed"));

    private record Paper(int Key);

    private sealed record Contract(int Key, string Number, string Seal) : Paper(Key), ISealed;
}
