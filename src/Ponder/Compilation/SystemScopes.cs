using Ponder.Domains;
using Ponder.Model;

namespace Ponder.Compilation;

/// <summary>Only a scope that names their type holds policies, scripts and domains.</summary>
internal static class SystemScopes
{
    public static Scope Nothing { get; } = new UnionScope([]);

    /// <summary>The part of a scope that lies under such a mark, to test a system object against.</summary>
    public static Scope MarkedPart(Scope scope) => scope switch
    {
        TypedScope typed => SystemObjects.IsSystemType(typed.TypeName) ? typed : Nothing,
        UnionScope union => Either([.. union.Parts.Map(MarkedPart)]),
        IntersectionScope both => Within(Either([MarkedPart(both.Left), MarkedPart(both.Right)]), both),
        DifferenceScope except => Within(MarkedPart(except.Left), except),
        SelectScope select => Within(MarkedPart(select.Source), select),
        _ => Nothing,
    };

    /// <summary>Whether a party is in a scope, where system objects need a mark unless the scope belongs to a prohibition.</summary>
    public static Expr Test(Party party, Scope scope, bool isSystem, bool prohibits) =>
        new InScopeExpr(new PartyExpr(party), isSystem && !prohibits ? MarkedPart(scope) : scope) { Span = scope.Span };

    private static Scope Either(Scope[] parts) => Array.FindAll(parts, part => !ReferenceEquals(part, Nothing)) is { Length: > 0 } marked ? new UnionScope(new(marked)) : Nothing;

    private static Scope Within(Scope marked, Scope whole) => ReferenceEquals(marked, Nothing) ? Nothing : new IntersectionScope(marked, whole);
}
