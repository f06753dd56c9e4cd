using Ponder.Model;
using Ponder.Values;

namespace Ponder.Cli.Solving;

/// <summary>Numbers the variables of one run, so that equal expressions are one thing in every policy, and in both versions of a comparison.</summary>
internal sealed class Variables
{
    private static readonly ConstantExpr NoExpression = new(Value.Missing);

    private readonly Shared _shared;
    private readonly string _occasion;
    private readonly Dictionary<(VariableKind, Expr), Variable> _byExpression = [];
    private readonly Dictionary<(VariableKind, string), Variable> _byFingerprint = [];
    private readonly Variable?[,] _ofParties = new Variable?[(int)VariableKind.Type + 1, (int)Party.Grantee + 1];

    /// <param name="numberOf">Numbers the domains.</param>
    /// <param name="typesOverlap">An object may be of several types, as a subclass is.</param>
    public Variables(Func<DomainPath, int> numberOf, bool typesOverlap)
        : this(new Shared(numberOf, typesOverlap), "")
    {
    }

    private Variables(Shared shared, string occasion)
    {
        (_shared, _occasion) = (shared, occasion);
        shared.Occasions[occasion] = this;
    }

    public bool TypesOverlap => _shared.TypesOverlap;

    public Variable TimeOfDay => Intern(NoExpression, VariableKind.TimeOfDay);

    public Variable GrantAge => Intern(NoExpression, VariableKind.GrantAge);

    public Variable Relays => Intern(NoExpression, VariableKind.Relays);

    /// <summary>The variables of another moment, at which everything may have another value.</summary>
    public Variables On(string occasion) => _shared.Occasions.GetValueOrDefault(occasion) ?? new(_shared, occasion);

    public int NumberOf(DomainPath domain) => _shared.NumberOf(domain);

    /// <summary>Numbers text, in no particular order.</summary>
    public int NumberOf(string text) => _shared.Texts.TryGetValue(text, out var number) ? number : _shared.Texts[text] = _shared.Texts.Count;

    public Variable PlaceOf(Party party) => Of(party, VariableKind.Place);

    public Variable IdOf(Party party) => Of(party, VariableKind.Id);

    public Variable IsSystem(Party party) => Of(party, VariableKind.IsSystem);

    public Variable TypeOf(Party party) => Of(party, VariableKind.Type);

    public Variable IsOfType(Party party, string type) => Intern(new KindOfExpr(new PartyExpr(party), type), VariableKind.IsOfType);

    /// <summary>The value of any expression.</summary>
    public Variable Term(Expr expr) => Find(expr) ?? Intern(expr, VariableKind.Computed);

    /// <summary>How two terms stand to each other, whichever is written first.</summary>
    public (Variable Variable, bool IsMirrored) StandingOf(Expr left, Expr right)
    {
        var isMirrored = Term(left).Number > Term(right).Number;
        return (Intern(new BinaryExpr(BinaryOperator.Equal, isMirrored ? right : left, isMirrored ? left : right), VariableKind.Standing), isMirrored);
    }

    /// <summary>The variables that an expression or a scope reads, none of them computed.</summary>
    public IEnumerable<Variable> In(object node) => node switch
    {
        // Any argument can carry the policy's name.
        BuiltinExpr { Function: Builtin.PassesPolicy } => [Intern(new ArgumentExpr("policy"), VariableKind.Free)],
        Expr expr when Find(expr) is { } variable => [variable],
        _ => Trees.Children(node).SelectMany(In),
    };

    /// <summary>The variable that an expression reads, if that is all that it does.</summary>
    private Variable? Find(Expr expr) => expr switch
    {
        MemberExpr { Owner: PartyExpr owner, Key: "id" } => IdOf(owner.Party),
        BuiltinExpr { Function: Builtin.DayOfWeek } => Intern(expr, VariableKind.Day),
        BuiltinExpr { Function: Builtin.Now } => Intern(expr, VariableKind.Now),
        BuiltinExpr { Function: Builtin.Today } => Intern(expr, VariableKind.Today),
        PartyExpr => null,
        _ => Variable.RootOf(expr) is PartyExpr or ArgumentExpr or ContextExpr or VariableExpr or ResultExpr ? Intern(expr, VariableKind.Free) : null,
    };

    private Variable Of(Party party, VariableKind kind) =>
        _ofParties[(int)kind, (int)party] ??= Intern(kind == VariableKind.Id ? new MemberExpr(new PartyExpr(party), "id") : new PartyExpr(party), kind);

    private Variable Intern(Expr read, VariableKind kind)
    {
        if (_byExpression.TryGetValue((kind, read), out var known))
        {
            return known;
        }

        // Calls of C# code are equal only within one load, and each linq only to itself.
        var key = (kind, kind is VariableKind.Computed or VariableKind.Standing ? Fingerprint.Of(read) : $"{_byExpression.Count}");
        return _byExpression[(kind, read)] = _byFingerprint.GetValueOrDefault(key) ?? (_byFingerprint[key] = new(read, kind, _occasion, _shared.Count++));
    }

    private sealed record Shared(Func<DomainPath, int> NumberOf, bool TypesOverlap)
    {
        public Dictionary<string, Variables> Occasions { get; } = [];

        public Dictionary<string, int> Texts { get; } = [];

        public int Count { get; set; }
    }
}
