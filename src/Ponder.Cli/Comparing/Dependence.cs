using Ponder.Model;

namespace Ponder.Cli.Comparing;

/// <summary>What must be known before an expression has a value.</summary>
[Flags]
internal enum Needs
{
    Nothing = 0,
    Subject = 1,
    Target = 2,
    Grantee = 4,

    /// <summary>The stored objects.</summary>
    Directory = 8,

    /// <summary>Arguments, context, the time, the result, or the host's code.</summary>
    Request = 16,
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
        ScopeExpr or InScopeExpr or MemberExpr => Needs.Directory,
        _ => Needs.Nothing,
    });
}
