using static Ponder.Tests.TestEngine;

namespace Ponder.Tests.Decisions;

public sealed class ExplanationTests : IDisposable
{
    private readonly PonderEngine _engine = Of(
        """
        inst auth+ lend {
            subject s = /desk; target t = /books; action lend(days);
            when t.shelf = "open"
                and days <= s.longest;
        }
        inst auth+ repair { subject /workshop; target /books; action repair, bind; }
        inst auth+ read { subject /; target /books; action read; }
        inst auth- rare { subject /; target t = /books/rare; action read; when t.age > 100 or t.shelf = "locked"; }
        """,
        """
        { "objects": {
          "U:dee": { "in": ["/desk"], "attributes": { "longest": 14 } }, "U:wes": { "in": ["/workshop"] },
          "B:1": { "in": ["/books"], "attributes": { "shelf": "open" } }, "B:2": { "in": ["/books/rare"], "attributes": { "shelf": "open" } } } }
        """);

    public void Dispose() => _engine.Dispose();

    [Fact]
    public void A_permit_names_its_policy_and_place()
    {
        var finding = Assert.Single(Explain("U:dee", "lend", "B:1", 7).Deciding);

        Assert.Equal(("/lend", "policies.pdr", 1), (finding.Policy.Name, finding.Location.File, finding.Location.Line));
    }

    [Fact]
    public void A_default_denial_names_the_false_part_with_its_values()
    {
        var explanation = Explain("U:dee", "lend", "B:1", 30);

        Assert.Empty(explanation.Deciding);
        Assert.Equal(4, explanation.NearMisses[0].Location.Line);
        Assert.Equal("'days <= s.longest' is false ('days' is 30, 's.longest' is 14)", explanation.NearMisses[0].Reason);
        Assert.StartsWith("U:dee may not 'lend' on B:1. No policy permits it.", explanation.ToString());
    }

    [Fact]
    public void A_denial_on_a_missing_attribute_names_it_and_touches_nothing_else()
    {
        var finding = Assert.Single(Explain("U:dee", "read", "B:2").Deciding);

        Assert.Equal("/rare", finding.Policy.Name);
        Assert.Contains("'t.age' is missing or null", finding.Reason);
        Assert.True(_engine.Permits("U:dee read B:1"));
    }

    [Theory]
    [InlineData("U:dee", "repair", "B:1", "U:dee is not in its subject, /workshop")]
    [InlineData("U:wes", "repair", "U:dee", "U:dee is not in its target, /books")]
    [InlineData("U:wes", "burn", "B:1", "it does not list the action, only repair, bind")]
    public void A_near_miss_says_what_it_lacks(string subject, string action, string target, string reason) =>
        Assert.Equal(reason, Explain(subject, action, target).NearMisses.Single(miss => miss.Policy.Name == "/repair").Reason);

    [Fact]
    public async Task A_disabled_policy_is_a_near_miss()
    {
        await _engine.Administrator.DisableAsync("/repair");

        Assert.Equal("it is disabled", Explain("U:wes", "repair", "B:1").NearMisses[0].Reason);
    }

    private Explanation Explain(string subject, string action, string target, int days = 0) => _engine.Authorizer.Explain(Ref(subject), action, Ref(target), new { days });
}
