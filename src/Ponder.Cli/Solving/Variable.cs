using Ponder.Model;

namespace Ponder.Cli.Solving;

internal enum VariableKind
{
    /// <summary>The domains that a party is in.</summary>
    Place,
    Id,

    /// <summary>Whether a party is a policy, a script or a domain.</summary>
    IsSystem,

    /// <summary>A party's one type, where types are taken not to overlap.</summary>
    Type,

    /// <summary>Whether a party is of some type, where it may be of several.</summary>
    IsOfType,

    /// <summary>An attribute, an argument, a context value, an event's parameter or the result: it can hold anything, or be missing.</summary>
    Free,

    /// <summary>An expression that is not looked into. It can have any value, but has the same one wherever it is written alike.</summary>
    Computed,

    /// <summary>How the two sides of a comparison stand to each other.</summary>
    Standing,
    GrantAge,

    /// <summary>How many times a grant has been passed on.</summary>
    Relays,
    TimeOfDay,
    Day,
    Now,
    Today,
}

/// <summary>How two values can stand to each other. Booleans, objects and collections are equal or not, but have no order.</summary>
internal enum Standing
{
    Below,
    Level,
    Above,
    Same,
    Different,
    Incomparable,
}

/// <summary>One thing that a request can vary. There is one instance for each.</summary>
internal sealed class Variable(Expr read, VariableKind kind, string occasion, int number)
{
    public Expr Read => read;

    public VariableKind Kind => kind;

    /// <summary>When it is read, in words, if that is not as the request is decided.</summary>
    public string Occasion => occasion;

    public int Number => number;

    public bool IsClock => kind >= VariableKind.TimeOfDay;

    /// <summary>The party that it is a fact or a field of, at whatever depth.</summary>
    public Party? Owner { get; } = (RootOf(read is KindOfExpr test ? test.Operand : read) as PartyExpr)?.Party;

    public static Expr RootOf(Expr read) => read is MemberExpr member ? RootOf(member.Owner) : read;
}
