using Ponder.Decisions;

namespace Ponder.Tests.Decisions;

public sealed class QueryAvailabilityTests
{
    [Fact]
    public void A_query_has_no_rows_while_the_state_is_out_of_date()
    {
        using var engine = TestEngine.Of("inst auth+ p { subject /; target /; action read; }", configure: builder => builder.Describe<Page>(page => page.Number, "/pages"));
        var authorizer = Authorizer.Behind(engine.Authorizer);
        var (pages, ann) = (new[] { new Page(1) }.AsQueryable(), new ObjectRef("User", "ann"));
        Assert.Single(pages.WherePermitted(authorizer, ann, "read"));

        authorizer.Snapshot = authorizer.Snapshot with { Unavailable = "The store has not answered." };

        Assert.Empty(pages.WherePermitted(authorizer, ann, "read"));
    }

    private sealed record Page(int Number);
}
