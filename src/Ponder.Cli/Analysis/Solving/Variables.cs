using Ponder.Model;

namespace Ponder.Cli.Analysis;

/// <summary>Numbers the variables and the opaque terms of one analysis, so that equal expressions in different policies are one thing.</summary>
internal sealed class Variables
{
    private readonly Dictionary<Expr, Variable> _variables = [];
    private readonly Dictionary<object, int> _keys = [];

    public Variable TimeOfDay => Intern(new BuiltinExpr(Builtin.TimeAfter, []), VariableKind.TimeOfDay);

    /// <summary>The key of the choice between an ordinary object and a policy, script or domain.</summary>
    public static int SystemKey(Party party) => -1 - (int)party;

    public Variable IdOf(Party party) => Intern(new MemberExpr(new PartyExpr(party), "id"), VariableKind.Id);

    // No attribute has an empty key.
    public Variable TypeOf(Party party) => Intern(new MemberExpr(new PartyExpr(party), ""), VariableKind.Type);

    /// <summary>The variable that an expression reads, if that is all that it does.</summary>
    public Variable? Find(Expr expr) => expr switch
    {
        MemberExpr { Owner: PartyExpr, Key: "id" } => Intern(expr, VariableKind.Id),
        BuiltinExpr { Function: Builtin.DayOfWeek } => Intern(expr, VariableKind.Day),
        BuiltinExpr { Function: Builtin.Now } => Intern(expr, VariableKind.Now),
        BuiltinExpr { Function: Builtin.Today } => Intern(expr, VariableKind.Today),
        PartyExpr => null,
        _ => Variable.RootOf(expr) is PartyExpr or ArgumentExpr or ContextExpr or VariableExpr or ResultExpr ? Intern(expr, VariableKind.Free) : null,
    };

    /// <summary>The variables that an expression or a scope reads.</summary>
    public IEnumerable<Variable> In(object node) => node switch
    {
        // Any argument can carry the policy's name.
        BuiltinExpr { Function: Builtin.PassesPolicy } => [Intern(new ArgumentExpr("policy"), VariableKind.Free)],
        Expr expr when Find(expr) is { } variable => [variable],
        _ => Trees.Children(node).SelectMany(In),
    };

    public int KeyOf(object term) => _keys.TryGetValue(term, out var key) ? key : _keys[term] = _keys.Count;

    private Variable Intern(Expr read, VariableKind kind) =>
        _variables.TryGetValue(read, out var known) ? known : _variables[read] = new(read, kind, _variables.Count);
}
