using Ponder.Cli.Shell;
using Ponder.Domains;
using Ponder.Model;
using Ponder.Values;

namespace Ponder.Cli.Comparing;

/// <summary>The variables of one comparison. Both versions share it, so that the same expression is the same variable in each.</summary>
/// <param name="directory">Says which memberships follow from which.</param>
internal sealed class Vocabulary(ObjectDirectory directory)
{
    /// <summary>How two values can stand to each other. Some are equal or unequal without having an order.</summary>
    private static readonly string[] Relations = ["cannot be compared with", "<", "=", ">", "=", "<>"];

    private readonly Dictionary<(string Occasion, string Key), Variable> _variables = [];
    private readonly Dictionary<Expr, string> _fingerprints = new(ReferenceEqualityComparer.Instance);

    /// <summary>The truth of <c>left op right</c>, given the value of their <see cref="Relation"/>.</summary>
    public static Truth Holds(BinaryOperator comparison, Value relation) => (relation.Integer, comparison) switch
    {
        (0, _) => Truth.Unknown,
        (var index, BinaryOperator.Equal) => Logic.Of(index is 2 or 4),
        (var index, BinaryOperator.NotEqual) => Logic.Of(index is not (2 or 4)),
        (> 3, _) => Truth.Unknown,
        (var index, BinaryOperator.Less) => Logic.Of(index < 2),
        (var index, BinaryOperator.LessOrEqual) => Logic.Of(index <= 2),
        (var index, BinaryOperator.Greater) => Logic.Of(index > 2),
        (var index, _) => Logic.Of(index >= 2),
    };

    public string FingerprintOf(Expr expr) => _fingerprints.TryGetValue(expr, out var known) ? known : _fingerprints[expr] = Fingerprint.Of(expr);

    /// <summary>The value of an expression.</summary>
    public Variable Term(string occasion, Expr expr) => Find(occasion, FingerprintOf(expr), () => expr switch
    {
        IsSystemExpr system => new(value => value.Truth == Truth.True ? "a policy, script or domain" : null) { Choices = Variable.YesOrNo, About = system.Party },
        KindOfExpr { Operand: PartyExpr party } kind =>
            new(value => $"{(value.Truth == Truth.True ? "" : "not ")}of type {kind.TypeName}") { Choices = Variable.YesOrNo, About = party.Party },
        MemberExpr { Owner: PartyExpr party, Key: "id" } =>
            new(value => value.Equals(Variable.OtherText) ? null : $"with the id {value}") { About = party.Party, Always = Variable.OtherText },
        BuiltinExpr { Function: Builtin.DayOfWeek } => new(value => $"it is {value.Text}") { Choices = [.. Temporal.DayNames.Select(Value.Of)] },
        BuiltinExpr { Function: Builtin.Today } => new(value => Variable.Says("time.date()", value)) { Always = Value.Of(DateOnly.MinValue) },
        BuiltinExpr { Function: Builtin.Now } => new(value => Variable.Says("time.now()", value)) { Always = Value.Of(DateTimeOffset.MinValue) },
        _ => new(value => Variable.Says(NameOf(expr), value)),
    });

    /// <summary>How the values of two expressions stand to each other.</summary>
    public Variable Relation(string occasion, Expr left, Expr right) => Find(occasion, $"{FingerprintOf(left)} ? {FingerprintOf(right)}", () =>
        new(value => $"{NameOf(left)} {Relations[value.Integer]} {NameOf(right)}") { Choices = [.. ((long[])[1, 2, 3, 4, 5, 0]).Select(Value.OfInteger)] });

    public Variable Membership(string occasion, Party party, DomainPath path)
    {
        var variable = BareMembership(occasion, party, path);
        if (variable.Implies.Count == 0)
        {
            variable.Implies.AddRange(directory.Ancestors([path]).Where(above => !above.IsRoot).Select(above => BareMembership(occasion, party, above)));
        }

        return variable;
    }

    public Variable TimeOfDay(string occasion) => Find(occasion, "time", () => new(value => $"the time is {Variable.Clock(value)}") { Limit = TimeSpan.FromDays(1) });

    public Variable GrantAge(string occasion) =>
        Find(occasion, "age", () => new(value => value.Integer == 0 ? null : $"the grant is {Temporal.Format(value.Duration)} old") { Limit = TimeSpan.MaxValue });

    /// <summary>How many times a grant has been passed on.</summary>
    public Variable Relays() => Find("", "relays", () => new(value => value.Integer == 0 ? null : $"it has been passed on {Words.Count(value.Integer, "time")}") { Limit = TimeSpan.MaxValue });

    private static string NameOf(Expr expr) => expr is BinaryExpr or IterateExpr or InScopeExpr or ConditionalExpr ? $"({Words.OneLine(expr.Span.Text)})" : Words.OneLine(expr.Span.Text);

    private Variable BareMembership(string occasion, Party party, DomainPath path) => Find(occasion, $"{party} in {path}", () =>
        new(value => value.Truth == Truth.True ? $"in {ModelText.Show(path)}" : null) { Choices = Variable.YesOrNo, About = party });

    private Variable Find(string occasion, string key, Func<Variable> make)
    {
        if (!_variables.TryGetValue((occasion, key), out var variable))
        {
            _variables[(occasion, key)] = variable = make();
            variable.Occasion = occasion;
        }

        return variable;
    }
}
