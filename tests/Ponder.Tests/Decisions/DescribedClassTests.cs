using static Ponder.Tests.TestEngine;

namespace Ponder.Tests.Decisions;

public class DescribedClassTests
{
    private static readonly Guid Key = Guid.Parse("0a1b2c3d-0000-4000-8000-00000000000f");

    public enum Stage
    {
        Draft,
        Sent,
    }

    public interface ISealed
    {
        string Seal { get; }
    }

    [Theory]
    [InlineData("42", "t.ownerNumber = s.id", true)]
    [InlineData("042", "t.ownerNumber = s.id", false)]
    [InlineData("+42", "t.ownerNumber = s.id", false)]
    [InlineData("bob", "t.ownerNumber <> s.id", true)]
    [InlineData("0A1B2C3D-0000-4000-8000-00000000000F", "t.ownerKey = s.id", true)]
    [InlineData("bob", "t.ownerKey = s.id", false)]
    [InlineData("bob", "t.id = \"17\" and t.stage = \"Sent\" and t.total = 9.5 and t.weight = 0.1", true)]
    [InlineData("bob", "t.discount = null and t.discount.size() = 1", null)]
    [InlineData("bob", "t.broken = null", null)]
    [InlineData("bob", "t.ratio > 0 or t.ratio <= 0", null)]
    [InlineData("bob", "t.lines->exists(l | l.quantity = 3) and t.tags->includes(\"a\") and t.extra.colour = \"red\"", true)]
    [InlineData("bob", "t.sent = instant(\"2026-06-01T10:00:00Z\") and t.due > time.date()", true)]
    [InlineData("bob", "t.previous <> t and t.previous.id = \"16\" and t.previous in /invoices/north", true)]
    public void Properties_are_attributes(string subject, string condition, bool? expected) => Assert.Equal(expected, ExpressionTests.Evaluate(
        condition,
        (authorizer, action) => authorizer.Check(new PonderObject("User", subject), action, new Invoice { Previous = new() { Number = 16 } }),
        configure: builder => builder.Describe<Invoice>(invoice => invoice.Number, "/invoices", invoice => invoice.Office)));

    [Theory]
    [InlineData("north", true)]
    [InlineData("north/vip", false)]
    [InlineData("\"north\"", false)]
    [InlineData("..", false)]
    [InlineData("North", false)]
    [InlineData("", false)]
    [InlineData(null, false)]
    public void A_value_is_exactly_one_segment(string? office, bool permitted)
    {
        using var engine = WithInvoices("inst auth+ p { subject /; target /invoices/north; action read; }");

        Assert.Equal(permitted, engine.Authorizer.Check(Ref("User:a"), "read", new Invoice { Office = office }).IsPermitted);
    }

    [Theory]
    [InlineData("a/b", "/invoices/\"a/b\"")]
    [InlineData("Zu\u0308rich", "/invoices/Z\u00fcrich")]
    [InlineData("R&D Paris", "/invoices/\"R&D Paris\"")]
    public void An_unusual_segment_is_in_the_domain_of_that_name(string office, string path)
    {
        using var engine = WithInvoices($"inst auth+ p {{ subject /; target {path}; action read; }}");

        Assert.True(engine.Authorizer.Check(Ref("User:a"), "read", new Invoice { Office = office }).IsPermitted);
        Assert.False(engine.Authorizer.Check(Ref("User:a"), "read", new Invoice { Office = "a" }).IsPermitted);
    }

    [Fact]
    public void A_segment_that_cannot_be_read_denies_even_a_broad_permit()
    {
        using var engine = WithInvoices("inst auth+ p { subject /; target /; action read; }");

        var explanation = engine.Authorizer.Explain(Ref("User:a"), "read", new Invoice { Office = null });

        Assert.False(explanation.Decision.IsPermitted);
        Assert.Contains("segment", explanation.Summary);
    }

    [Fact]
    public void An_id_that_throws_or_is_only_a_type_name_denies()
    {
        using var engine = Of("inst auth+ p { subject /; target /; action read; }", configure: builder => builder
            .Describe<Invoice>(invoice => invoice.Broken, "/invoices")
            .Describe<Line>(line => new object(), "/lines"));

        Assert.False(engine.Authorizer.Check(Ref("User:a"), "read", new Invoice()).IsPermitted);
        Assert.False(engine.Authorizer.Check(Ref("User:a"), "read", new Line(1)).IsPermitted);
    }

    [Fact]
    public void A_class_that_is_not_described_is_denied_and_named()
    {
        using var engine = Of("inst auth+ p { subject /; target /; action *; }");

        var error = Assert.Throws<AccessDeniedException>(() => engine.Authorizer.Demand(Ref("User:a"), "read", new Invoice()));

        Assert.Contains("Describe<Invoice>", error.Message);
    }

    [Theory]
    [InlineData("<Invoice> /")]
    [InlineData("<ISealed> /")]
    [InlineData("/invoices")]
    [InlineData("/frozen")]
    public void A_denial_on_the_base_type_holds_for_a_subclass(string scope)
    {
        using var engine = WithInvoices(
            $"inst auth+ p {{ subject /; target /; action pay; }} inst auth- d {{ subject /; target {scope}; action pay; }}",
            Objects("Invoice:17 /frozen"),
            builder => builder.Describe<CreditNote>(note => note.Number, "/credits"));

        Assert.Equal("/d", engine.Authorizer.Check(Ref("User:a"), "pay", new CreditNote()).Policy?.Name);
    }

    [Fact]
    public void A_subclass_cannot_hide_a_described_property()
    {
        using var engine = WithInvoices("inst auth+ p { subject /; target /invoices; action pay; when target.total < 5; }");

        Assert.False(engine.Authorizer.Check(Ref("User:a"), "pay", new CreditNote()).IsPermitted);
    }

    [Fact]
    public void A_stored_and_described_object_has_both_domains_and_the_described_attributes()
    {
        using var engine = Of(
            "inst auth+ p { subject s = /stored ^ /claimed; target /; action read; when s.level = 2 and s.team = \"x\" and s.cleared = null; }",
            """{ "objects": { "User:a": { "in": ["/stored"], "attributes": { "level": 1, "team": "x", "cleared": true } } } }""");
        var user = new PonderObject("User", "a").In("/claimed/deep/down").With("Level", 2).With("cleared", null);

        Assert.True(engine.Authorizer.Check(user, "read", Ref("Doc:1")).IsPermitted);
        Assert.False(engine.Permits("User:a read Doc:1"));
    }

    [Fact]
    public async Task A_class_that_was_checked_before_any_instance_was_stored_gets_the_stored_domains_at_once()
    {
        using var engine = Of(
            "inst auth+ p { subject /; target /lines; action read; } inst auth- d { subject /; target /frozen; action read; }",
            configure: builder => builder.Describe<Line>(line => line.Quantity, "/lines"));
        bool Reads(int id) => engine.Authorizer.Check(new PonderObject("User", "a"), "read", new Line(id)).IsPermitted;
        Assert.True(Reads(1) && Reads(1));

        await engine.Administrator.AddMemberAsync(Ref("Line:1"), "/frozen");

        Assert.Equal([false, false, true], [Reads(1), Reads(1), Reads(2)]);
    }

    [Fact]
    public void An_id_that_is_lacking_denies_after_the_class_has_been_met()
    {
        using var engine = Of("inst auth+ p { subject /; target /; action read; }", configure: builder => builder.Describe<Invoice>(invoice => invoice.Office!.Trim(), "/invoices"));
        bool Reads(string? office) => engine.Authorizer.Check(new PonderObject("User", "a"), "read", new Invoice { Office = office }).IsPermitted;

        Assert.Equal([true, false, false, true], [Reads("north"), Reads(" "), Reads(null), Reads("south")]);
    }

    [Fact]
    public void A_described_object_does_not_follow_its_collection()
    {
        using var engine = Of("inst auth+ p { subject s = /; target /; action read; when \"b\" in s.tags; }");
        List<string> tags = ["a"];
        var user = new PonderObject("User", "a").With("tags", tags);

        tags.Add("b");

        Assert.False(engine.Authorizer.Check(user, "read", user).IsPermitted);
        Assert.Equal(new object[] { "a" }, user.Attributes["tags"]);
    }

    private static PonderEngine WithInvoices(string policies, string domains = null, Action<PonderBuilder> more = null) =>
        Of(policies, domains, builder => (more ?? (_ => { }))(builder.Describe<Invoice>(invoice => invoice.Number, "/invoices", invoice => invoice.Office)));

    public class Invoice
    {
        public int Number { get; init; } = 17;

        public string Office { get; init; } = "north";

        public long OwnerNumber { get; } = 42;

        public Guid OwnerKey { get; } = Key;

        public Stage Stage { get; } = Stage.Sent;

        public decimal Total { get; } = 9.5m;

        public double Weight { get; } = 0.1;

        public double Ratio { get; } = double.NaN;

        public string Discount { get; }

        public string Broken => throw new InvalidOperationException(Office);

        public DateTime Sent { get; } = new(2026, 6, 1, 10, 0, 0, DateTimeKind.Unspecified);

        public DateOnly? Due { get; } = new(2026, 7, 1);

        public List<Line> Lines { get; } = [new(1), new(3)];

        public HashSet<string> Tags { get; } = ["a"];

        public Dictionary<string, object> Extra { get; } = new() { ["Colour"] = "red" };

        public Invoice Previous { get; init; }
    }

    public class CreditNote : Invoice, ISealed
    {
        public new decimal Total { get; } = 1;

        public string Seal => "wax";
    }

    public record Line(int Quantity);
}
