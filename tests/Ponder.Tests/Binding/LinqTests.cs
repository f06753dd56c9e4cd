using System.Globalization;
using System.Linq.Expressions;
using Microsoft.Extensions.Time.Testing;
using Ponder.Binding;

namespace Ponder.Tests.Binding;

public sealed class LinqTests
{
    private const string Declarations = """
        int most = 2; real rate = 1.5; string city = "Oslo"; set regions = Set{"north", "east"};
        """;

    private static readonly Shop.Clerk Ann = new("ann", 3);

    [Theory]
    [InlineData("target.Lines.Sum(Amount) < 1000", true)]
    [InlineData("t.Lines.Sum(Amount) == 120.5 && amount == 10", true)]
    [InlineData("t.Lines.Any(l => l.Item == \"tea\" and l.Amount > amount) && t.Lines.Count <= most", true)]
    [InlineData("t.Lines.OrderByDescending(Amount).First().Item == \"tea\"", false)]
    [InlineData("s.Grade * rate > 4 && t.Address.City == city && t.Address != null", true)]
    [InlineData("t.Stage == \"Open\" && t.Tags.Contains(\"gift\") && t.Counts[\"views\"] == 3", true)]
    [InlineData("t.Region in (\"north\", \"south\") && (t.Priority ?? 0) == 0 && t.Clerk == null", true)]
    [InlineData("t.Placed == \"2026-06-01T02:00:00+02:00\" && t.Placed.AddDays(1) > \"2026-06-01\" && t.Placed.Year == 2026", true)]
    [InlineData("t.Title.ToLower() == \"inbox\" && t.Title.ToUpper() == \"INBOX\" && t.Title + \"!\" == \"Inbox!\"", true)]
    [InlineData("t.Title < \"a\"", true)]
    [InlineData("t.Title.StartsWith(\"\u00ADIn\") || t.Title.IndexOf(\"\u00AD\") == 0", false)]
    [InlineData("t.Title.Equals(\"INBOX\", StringComparison.OrdinalIgnoreCase)", true)]
    [InlineData("t.Priority > 1", false)]
    [InlineData("np(t.Clerk.Grade, 0) == 0 && t.Stage in (\"Open\") && t.Token == \"00000000-0000-0000-0000-000000000000\"", true)]
    [InlineData("t.Lines.Take(most).Count() == 2 && t.Title.Substring(most) == \"box\"", true)]
    [InlineData("t.Clerk.Grade > 1", null)]
    [InlineData("t.Lines[5].Amount > 1", null)]
    [InlineData("t.Number / (t.Number - 7) > 1", null)]
    [InlineData("t.Number * 2147483647 < 100", null)]
    [InlineData("note == null", null)]
    public void An_expression_is_true_false_or_unknown_under_any_culture(string expression, bool? expected)
    {
        var culture = CultureInfo.CurrentCulture;
        try
        {
            foreach (var name in new[] { "tr-TR", "de-DE" })
            {
                CultureInfo.CurrentCulture = new(name);
                Assert.Equal(expected, Evaluate(Linq(expression)));
            }
        }
        finally
        {
            CultureInfo.CurrentCulture = culture;
        }
    }

    [Theory]
    [InlineData("t.Lines->exists(l | linq(\"l.Amount > amount * 5\"))")]
    [InlineData("linq(\"t.Lines.Where(Amount > 50)\")->forAll(l | l.item = \"pot\")")]
    [InlineData("linq(\"t.Lines.Max(Amount)\") = 100")]
    [InlineData("linq(\"regions.Contains(t.Region)\")")]
    [InlineData("under(t, context.limit, time.now())")]
    public void It_mixes_with_the_rest_of_the_language(string condition) => Assert.True(Evaluate(
        condition, "constraint under(order, real limit, now) = linq(\"order.Total < limit && order.Placed < now\");"));

    [Theory]
    [InlineData("PDR0542", "t.Handler.Assembly.FullName == \"x\"", "the type Type")]
    [InlineData("PDR0542", "t.Handler == null", "the type Type")]
    [InlineData("PDR0542", "DateTime.Now.Year > 1", "the static member DateTime.Now")]
    [InlineData("PDR0542", "Math.Abs(1) == 1", "the method Math.Abs")]
    [InlineData("PDR0542", "Guid.NewGuid() == t.Token", "the method Guid.NewGuid")]
    [InlineData("PDR0542", "new(t.Total as X).X > 1", "'new'")]
    [InlineData("PDR0542", "String('x', 2000000000).Length > 1", "making objects")]
    [InlineData("PDR0542", "t.Title.PadLeft(2000000000).Length > 1", "the method String.PadLeft")]
    [InlineData("PDR0542", "t.Tags.Select(x => x + x).Any()", "joining text inside a lambda")]
    [InlineData("PDR0542", "t.Tags.OrderBy(x => x).Any()", "ordering by a String")]
    [InlineData("PDR0542", "t.Title.StartsWith(\"i\", StringComparison.CurrentCultureIgnoreCase)", "by a culture")]
    [InlineData("PDR0542", "t.Placed.ToLocalTime().Hour == 1", "the method DateTime.ToLocalTime")]
    [InlineData("PDR0542", "t.Lines.Any(s => s.Amount > 1)", "hide the policy's 's'")]
    [InlineData("PDR0541", "t.Totl > 1", "Totl")]
    [InlineData("PDR0541", "t.Total >", "not valid")]
    [InlineData("PDR0541", "t.Title == \"open", "not valid")]
    [InlineData("PDR0541", "t.Placed > \"01/06/2026\"", "not a time")]
    [InlineData("PDR0541", "", "not valid")]
    public void What_is_malformed_or_not_allowed_is_refused_at_load(string code, string expression, string words) =>
        Shop.AssertMarked(code, When($"linq(«{Quote(expression)}»)"), words);

    [Theory]
    [InlineData("t.GetType().Name == \"x\"")]
    [InlineData("\"\".GetType().Assembly.DefinedTypes.Any()")]
    [InlineData("t.Payload.GetType().Name == \"x\"")]
    [InlineData("t.Payload.Anything == 1")]
    [InlineData("t.Handler.GetMethods().Any()")]
    [InlineData("t.Callback.Method.Name == \"x\"")]
    [InlineData("t.Callback.Invoke()")]
    [InlineData("t.Secret == \"static\"")]
    [InlineData("t.set_Total(0) == null")]
    [InlineData("t.Lines.Clear() == null")]
    [InlineData("t.Tags.Remove(\"gift\")")]
    [InlineData("t.Approve()")]
    [InlineData("t.Total.ToString() == \"1,5\"")]
    [InlineData("System.Environment.MachineName == \"x\"")]
    [InlineData("\"System.IO.FileInfo\"(\"x\").Exists")]
    [InlineData("Convert.ToInt32(\"1\") == 1")]
    [InlineData("t.Title + t.Address == \"x\"")]
    [InlineData("t.Lines.AsQueryable().Any()")]
    public void There_is_no_way_to_reflection_statics_or_effects(string expression) =>
        Assert.Matches("^PDR054[12]$", Assert.Single(Shop.Load(When(Linq(expression)))).Code);

    [Fact]
    public void The_allow_list_holds_whatever_the_library_lets_through()
    {
        Expression<Func<Shop.Order, bool>>[] trees =
        [
            order => order.Approve(),
            order => order.Tags.Remove("gift"),
            order => order.GetType().Name == "x",
            order => order.Callback(),
            order => Shop.Order.Secret == "x",
            order => order.Payload is string,
            order => new int[order.Number].Length > 1,
            order => order.Address == order.Address,
            order => order.Total.ToString(CultureInfo.CurrentCulture) == "x",
        ];

        Assert.All(trees, tree => Assert.Equal("PDR0542", Assert.Throws<LinqException>(() => new LinqGuard([.. tree.Parameters]).Check(tree.Body)).Problem.Code));
    }

    [Theory]
    [InlineData("t.Fee == \"5\"")]
    [InlineData("\"5\" < t.Fee")]
    [InlineData("t.Fee in (\"5\")")]
    public void Parsing_runs_none_of_the_applications_code(string expression)
    {
        Assert.Equal(DiagnosticSeverity.Error, Assert.Single(Shop.Load(When(Linq(expression)))).Severity);
        Assert.False(Shop.MoneyConverter.WasMade);
    }

    [Theory]
    [InlineData("(", "true", ")", 10_000, "4000 characters")]
    [InlineData("(", "true", ")", 100, "32 nested brackets")]
    [InlineData("!", "true", "", 3000, "500 tokens")]
    [InlineData("np(", "t.Title", ".Trim().Trim())", 30, "5000 parts")]
    [InlineData("t.Lines.Any(", "true", ")", 30, "4 nested loops")]
    public void A_huge_expression_is_a_quick_error(string open, string core, string close, int times, string limit) => Shop.AssertMarked(
        "PDR0543", When($"linq(«{Quote(string.Concat(Enumerable.Repeat(open, times)) + core + string.Concat(Enumerable.Repeat(close, times)))}»)"), limit);

    [Fact]
    public void A_condition_must_be_boolean_and_its_text_constant()
    {
        Shop.AssertMarked("PDR0504", When("«linq(\"t.Total\")»"), "a condition");
        Shop.AssertMarked("PDR0204", When("linq(«note»)"), "known at load");
    }

    [Fact]
    public void A_parameter_needs_a_protected_method_and_must_not_be_taken_for_a_member()
    {
        Shop.AssertMarked("PDR0540", "inst auth+ p { subject /; target /; action print(pages); when linq(«\"pages < 3\"»); }", "'pages'");
        Shop.AssertMarked("PDR0542", "inst auth+ p { subject /; target /orders; action refund(Amount); when linq(«\"target.Lines.Sum(Amount) < 3\"»); }", "both a name of the policy");
    }

    [Fact]
    public void Without_registered_types_the_error_says_what_to_do() =>
        Assert.Contains("Register them with Describe or Protect", Assert.Single(Loaded.From(When(Linq("t.Total > 1"))).Diagnostics).Hint);

    [Fact]
    public void A_party_without_a_class_has_its_id_and_one_that_is_no_instance_is_unknown()
    {
        using var engine = TestEngine.Of(
            "inst auth+ p { subject s = /roles; target t = /orders; action refund; when linq(\"t.Clerk.Name == s.Id\"); }", configure: Shop.Register);
        var order = new Shop.RushOrder { Clerk = Ann };

        Assert.True(engine.Authorizer.Check(new PonderObject("User", "ann").In("/roles"), "refund", order).IsPermitted);
        Assert.False(engine.Authorizer.Check(new PonderObject("User", "bob").In("/roles"), "refund", order).IsPermitted);
        Assert.False(engine.Authorizer.Check(new PonderObject("User", "ann").In("/roles"), "refund", new PonderObject("Order", "7").In("/orders").With("clerk", Ann)).IsPermitted);
    }

    [Fact]
    public void Each_instance_of_a_type_is_parsed_against_its_own_classes()
    {
        using var engine = TestEngine.Of(
            """
            type auth+ Named(target t) { subject /clerks; action show; when linq("t.Region == \"north\""); }
            inst auth+ orders = Named(/orders);
            inst auth+ both = Named(/depots + /orders);
            """,
            configure: builder => Shop.Register(builder.Describe<Depot>(depot => depot.Region, "/depots")));

        Assert.True(engine.Authorizer.Check(Ann, "show", new Shop.Order()).IsPermitted);
        Assert.True(engine.Authorizer.Check(Ann, "show", new Depot("north")).IsPermitted);
        Assert.False(engine.Authorizer.Check(Ann, "show", new Depot("south")).IsPermitted);
    }

    [Fact]
    public void It_computes_the_values_of_filters()
    {
        using var engine = TestEngine.Of(
            """
            inst auth+ p {
                subject s = /clerks; target t = /orders;
                action lines { result = linq("result.Where(Amount < t.Total / 2)"); result->each(l | l.item = linq("l.Item.Substring(0, 1)")); };
            }
            """,
            configure: Shop.Register);
        var order = new Shop.Order();

        Assert.Equal([new("t", 20.5m)], engine.Authorizer.Invoke(Ann, "lines", order, () => order.Lines));
    }

    private static string Quote(string text) => Ponder.Values.ValueText.Quote(text);

    private static string Linq(string expression) => $"linq({Quote(expression)})";

    private static string When(string condition, string sign = "+") => $"inst auth{sign} p {{ subject s = /clerks; target t = /orders; action refund(amount, note); when {condition}; }}";

    private static bool? Evaluate(string condition, string declarations = "")
    {
        var isTrue = Permits(When(condition));
        return isTrue ? true : Permits(When(condition, "-") + " inst auth+ all { subject /; target /; action *; }") ? false : null;

        bool Permits(string policies)
        {
            using var engine = TestEngine.Of(Declarations + declarations + policies, configure: Shop.Register, time: new FakeTimeProvider(TestEngine.Start));
            return engine.Authorizer.Check(Ann, "refund", new Shop.Order(), new { amount = 10 }, new { limit = 500 }).IsPermitted;
        }
    }

    private sealed record Depot(string Region);
}
