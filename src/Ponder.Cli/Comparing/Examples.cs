using System.Globalization;
using Ponder.Cli.Shell;
using Ponder.Cli.Solving;
using Ponder.Domains;
using Ponder.Model;
using Ponder.Values;

namespace Ponder.Cli.Comparing;

/// <summary>One thing that is so in an example.</summary>
/// <param name="Text">In words.</param>
/// <param name="About">The party, if it says who that is.</param>
/// <param name="Occasion">When it is so, if not as the request is decided.</param>
internal sealed record Fact(string Text, Party? About, string Occasion);

/// <summary>A request for which a formula holds. If the search gave up, it has no facts, and it is only possible that there is one.</summary>
internal sealed record Example(IReadOnlyList<Fact> Facts, bool IsUnconfirmed = false);

/// <summary>Finds requests for the formulas of both versions, and puts them in words. Any object may be in any domains, and of several types.</summary>
internal sealed class Examples
{
    // Giving up costs a reviewer more than it costs an analysis, since it shows as a gain.
    private const int Steps = 500_000;

    private static readonly string[] Standings = ["<", "=", ">", "=", "<>", "cannot be compared with"];

    private readonly ObjectDirectory _directory;
    private readonly Assumptions _assumptions;
    private readonly Dictionary<DomainPath, int> _numbers = [];
    private readonly List<(DomainPath Path, HashSet<DomainPath> Around)> _domains = [];

    public Examples(ObjectDirectory directory)
    {
        _directory = directory;
        _assumptions = new(new OpenWorld(IsWithin));
        Variables = new(NumberOf, typesOverlap: true);
    }

    public Variables Variables { get; }

    public DomainPath PathOf(int domain) => _domains[domain].Path;

    /// <summary>False only if the formula is surely never true.</summary>
    public bool MayHold(Formula formula) => Solver.Solve(formula, _assumptions, _ => true, Steps) != Answer.Impossible;

    /// <summary>Null only if the formula is surely never true.</summary>
    public Example? Find(Formula formula)
    {
        Example? example = null;
        var answer = Solver.Solve(formula, _assumptions, assumed => (example = new([.. Facts(assumed)])) is not null, Steps);
        return answer == Answer.Undecided ? new([], IsUnconfirmed: true) : example;
    }

    private static string? Describe(Variable variable, List<ValueTest> tests)
    {
        var value = Samples.Passing(variable, tests).First();
        return (variable.Kind, variable.Read) switch
        {
            (VariableKind.Id, _) => value.Equals(Samples.NewId) && !IsNamed(value, tests) ? null : $"with the id {value}",
            (VariableKind.IsSystem, _) => value.Truth == Truth.True ? "a policy, script or domain" : null,
            (VariableKind.IsOfType, KindOfExpr kind) => $"{(value.Truth == Truth.True ? "" : "not ")}of type {kind.TypeName}",
            (VariableKind.Standing, BinaryExpr both) => $"{NameOf(both.Left)} {Standings[(int)(OnlyDiffer(tests) ? Standing.Different : (Standing)value.Integer)]} {NameOf(both.Right)}",
            (VariableKind.GrantAge, _) => value.Integer == 0 ? null : $"the grant is {Temporal.Format(value.Duration)} old",
            (VariableKind.Relays, _) => value.Integer == 0 ? null : $"it has been passed on {Words.Count(value.Integer, "time")}",
            (VariableKind.TimeOfDay, _) => $"the time is {value.Duration.ToString(value.Duration.Seconds == 0 ? @"hh\:mm" : @"hh\:mm\:ss", CultureInfo.InvariantCulture)}",
            (VariableKind.Day, _) => $"it is {value.Text}",
            (VariableKind.Free or VariableKind.Computed, _) => $"{NameOf(variable.Read)} {Has(variable, value, tests)}",
            _ => $"{NameOf(variable.Read)} = {value}",
        };
    }

    private static bool OnlyDiffer(List<ValueTest> tests) =>
        Array.TrueForAll([Standing.Below, Standing.Above, Standing.Different], standing => Samples.Passes(Value.OfInteger((long)standing), tests));

    private static string Has(Variable variable, Value value, List<ValueTest> tests)
    {
        // To say that there is no value is plainer than to give one of the wrong kind.
        var none = variable.Kind == VariableKind.Free ? Value.Missing : Value.Unknown;
        var isOfAnotherKind = !tests.Exists(test => Array.Exists(test.Constants, constant => constant.Kind == value.Kind));
        return (isOfAnotherKind && Samples.Passes(none, tests) ? none : value).Kind switch
        {
            ValueKind.Missing => "is missing",
            ValueKind.Unknown => "is unknown",
            ValueKind.Boolean => $"is {value}",
            _ when tests.TrueForAll(test => test.Constants.Length == 0) => "has a value",
            _ => value.Equals(Samples.OtherText) && !IsNamed(value, tests) ? "has another value" : $"= {value}",
        };
    }

    private static bool IsNamed(Value value, List<ValueTest> tests) => tests.Exists(test => Array.Exists(test.Constants, constant => Comparisons.Equal(constant, value) == Truth.True));

    // The policy's text names the subject there.
    private static bool IsOfGrantee(Variable variable) => Trees.Nodes(variable.Read).Exists(node => node is PartyExpr { Party: Party.Grantee, Span.Length: 0 });

    // A negative is read as its opposite, and so is not what was written.
    private static string NameOf(Expr expr) => expr switch
    {
        PartyExpr party when expr.Span.Length == 0 => party.Party.ToString().ToLowerInvariant(),
        BuiltinExpr { Function: Builtin.IsEmpty, Arguments: [var source] } => $"{NameOf(source)}->isEmpty()",
        BuiltinExpr { Function: Builtin.Includes, Arguments: [var source, var item] } => $"{NameOf(source)}->includes({NameOf(item)})",
        InScopeExpr test => $"({NameOf(test.Item)} in {ModelText.Show(test.Scope)})",
        BinaryExpr or IterateExpr or ConditionalExpr => $"({Words.OneLine(expr.Span.Text)})",
        _ => Words.OneLine(expr.Span.Text),
    };

    private IEnumerable<Fact> Facts(Assumptions assumed) =>
        from variable in assumed.Literals.Select(literal => literal.Variable).Distinct()
        orderby variable.Kind < VariableKind.Free ? variable.Kind : VariableKind.Free
        from text in variable.Kind == VariableKind.Place ? Memberships(assumed.MembershipsOf(variable)) : [Describe(variable, assumed.TestsOf(variable))]
        where text is not null
        select variable.Kind < VariableKind.Free ? new Fact(text, variable.Owner, variable.Occasion) : new(IsOfGrantee(variable) ? $"{text} for the grantee" : text, null, variable.Occasion);

    // A membership that follows from another goes without saying.
    private IEnumerable<string?> Memberships(List<InDomain> memberships)
    {
        List<int> joined = [];
        foreach (var domain in memberships.Where(membership => membership.IsIn).Select(membership => membership.Domain))
        {
            if (!joined.Exists(other => IsWithin(other, domain)))
            {
                joined.RemoveAll(other => IsWithin(domain, other));
                joined.Add(domain);
            }
        }

        return joined.Select(domain => $"in {ModelText.Show(PathOf(domain))}");
    }

    private bool IsWithin(int inner, int outer) => inner == outer || _domains[inner].Around.Contains(_domains[outer].Path);

    private int NumberOf(DomainPath path)
    {
        if (_numbers.TryAdd(path, _domains.Count))
        {
            _domains.Add((path, [.. _directory.Ancestors([path])]));
        }

        return _numbers[path];
    }
}
