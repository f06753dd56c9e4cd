using Ponder.Syntax;
using Ponder.Values;

namespace Ponder.Binding;

/// <summary>Where a piece of text is bound: the names that it sees, and the policy that it becomes part of.</summary>
/// <param name="Table">The declared names.</param>
/// <param name="Frame">The policy or declaration being bound.</param>
/// <param name="Locals">Variables and the names of the parties, innermost first.</param>
/// <param name="Uses">The definitions that were put in place to get here, innermost first.</param>
/// <param name="SeesPolicy">It sees the parameters of the policy's actions or event; the body of a named definition does not.</param>
internal sealed record Place(NameTable Table, Frame Frame, Local? Locals = null, Use? Uses = null, bool SeesPolicy = true)
{
    /// <summary>The place of a declaration that no policy uses yet, which may therefore read anything that some policy could.</summary>
    public static Place Of(NameTable table) => new(table, new Frame { Reads = Reads.Anything }, SeesPolicy: false);

    public Local? FindLocal(string name)
    {
        var local = Locals;
        while (local is not null && !(local.Key is null ? local.Name == name : Names.HasKey(name, local.Key)))
        {
            local = local.Next;
        }

        return local;
    }

    public Local? FindPolicyName(string name) => SeesPolicy ? Frame.Find(name) : null;

    public Place With(string name, Bound value) => this with { Locals = new Local(name, value) { Next = Locals } };
}

/// <summary>The use of a named definition, within the uses that led to it.</summary>
internal sealed record Use(Symbol Symbol, SourceSpan Span, Use? Outer);

/// <summary>A name that lives within one policy or constraint.</summary>
internal sealed record Local(string Name, Bound Value)
{
    public Local? Next { get; init; }

    /// <summary>Set if it is a parameter, and so matches ignoring case and <c>_</c>.</summary>
    public string? Key { get; init; }

    /// <summary>A constraint's argument. It is bound at each use, so that its iterators fit the place where they end up.</summary>
    public (ParameterSyntax Parameter, ExpressionSyntax Syntax, Place Caller)? Argument { get; init; }

    /// <summary>The <c>subject s</c> or <c>target t</c> parameter that it comes from: one object as a value, the argument as a scope.</summary>
    public ValueSymbol? Parameter { get; init; }

    public bool IsRead { get; set; }
}
