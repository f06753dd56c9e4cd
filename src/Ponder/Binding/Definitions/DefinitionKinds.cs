using Ponder.Syntax;

namespace Ponder.Binding;

/// <summary>What each kind of policy is called, and what it may hold.</summary>
internal static class DefinitionKinds
{
    public static string Keyword(this DefinitionKind kind) => kind switch
    {
        DefinitionKind.PositiveAuthorisation => "auth+",
        DefinitionKind.NegativeAuthorisation => "auth-",
        DefinitionKind.Refrain => "refrain",
        DefinitionKind.Obligation => "oblig",
        DefinitionKind.PositiveDelegation => "deleg+",
        DefinitionKind.NegativeDelegation => "deleg-",
        DefinitionKind.Meta => "meta",
        DefinitionKind.Group => "group",
        DefinitionKind.Role => "role",
        DefinitionKind.Relationship => "rel",
        _ => "mstruct",
    };

    public static string Keyword(this ElementKind kind) => kind == ElementKind.MetaBody ? "condition" : kind.ToString().ToLowerInvariant();

    public static bool IsDelegation(this DefinitionKind kind) => kind is DefinitionKind.PositiveDelegation or DefinitionKind.NegativeDelegation;

    public static bool MayHold(this DefinitionKind composite, DefinitionKind member) => member switch
    {
        DefinitionKind.Role => composite is DefinitionKind.Relationship or DefinitionKind.ManagementStructure,
        DefinitionKind.Relationship or DefinitionKind.ManagementStructure => composite is DefinitionKind.ManagementStructure,
        _ => true,
    };

    public static bool MayHave(this DefinitionKind policy, ElementKind element) => element switch
    {
        ElementKind.Raises or ElementKind.MetaBody => policy == DefinitionKind.Meta,
        ElementKind.On or ElementKind.Do or ElementKind.Catch => policy == DefinitionKind.Obligation,
        ElementKind.Valid or ElementKind.Hops => policy == DefinitionKind.PositiveDelegation,
        ElementKind.Grantee => policy.IsDelegation(),
        ElementKind.Action => policy is not (DefinitionKind.Obligation or DefinitionKind.Meta),
        _ => policy != DefinitionKind.Meta,
    };

    public static bool Needs(this DefinitionKind policy, ElementKind element) => policy.MayHave(element) && element switch
    {
        ElementKind.Subject or ElementKind.Action => !policy.IsDelegation(),
        ElementKind.Target => !policy.IsDelegation() && policy != DefinitionKind.Obligation,
        ElementKind.Grantee or ElementKind.On or ElementKind.Do or ElementKind.Raises or ElementKind.MetaBody => true,
        _ => false,
    };
}
