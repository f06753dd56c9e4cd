using Ponder.Model;

namespace Ponder.Cli.Analysis;

internal enum VariableKind
{
    /// <summary>An attribute, an argument, a context value, an event's parameter or the result: it can hold anything, or be missing.</summary>
    Free,
    Id,
    Type,
    TimeOfDay,
    Day,
    Now,
    Today,
}

/// <summary>One thing that a request can vary. There is one instance for each.</summary>
internal sealed class Variable(Expr read, VariableKind kind, int number)
{
    public Expr Read => read;

    public VariableKind Kind => kind;

    public int Number => number;

    /// <summary>What it is a field of, at whatever depth; itself if it is not a field.</summary>
    public Expr Root { get; } = RootOf(read);

    public Party? Owner => (Root as PartyExpr)?.Party;

    public static Expr RootOf(Expr read) => read is MemberExpr member ? RootOf(member.Owner) : read;
}
