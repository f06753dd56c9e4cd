using Ponder.Model;

namespace Ponder.Cli.Solving;

/// <summary>What must be known before an expression has a value.</summary>
[Flags]
internal enum Needs
{
    Nothing = 0,
    Subject = 1,
    Target = 2,
    Grantee = 4,

    /// <summary>The domains and attributes of a stored object.</summary>
    Directory = 8,

    /// <summary>Which objects are stored in a domain.</summary>
    Members = 16,

    /// <summary>Arguments, context, the time, the result, or the host's code.</summary>
    Request = 32,
}

internal static class Dependence
{
    public static Needs Of(Party party) => party == Party.Subject ? Needs.Subject : party == Party.Target ? Needs.Target : Needs.Grantee;

    /// <summary>What an expression or a scope needs.</summary>
    public static Needs Of(object root) => Trees.Nodes(root).Aggregate(Needs.Nothing, (needs, node) => needs | node switch
    {
        PartyExpr named => Of(named.Party),
        ArgumentExpr or ContextExpr or ResultExpr or VariableExpr or HostCallExpr => Needs.Request,
        BuiltinExpr { Function: > Builtin.ToInstant } => Needs.Request,
        ScopeExpr => Needs.Members,
        InScopeExpr or MemberExpr => Needs.Directory,
        _ => Needs.Nothing,
    });
}
