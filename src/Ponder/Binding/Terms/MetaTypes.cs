namespace Ponder.Binding;

/// <summary>What a meta-policy can inspect. A misspelt attribute would make it blind, so each is checked at load.</summary>
internal static class MetaTypes
{
    public static StaticType Self { get; } = new(TypeKind.Meta, "'self'");

    private static StaticType Policy { get; } = new(TypeKind.Meta, "a policy");

    private static StaticType Action { get; } = new(TypeKind.Meta, "an action");

    private static StaticType Parameter { get; } = new(TypeKind.Meta, "a parameter");

    private static StaticType OclType { get; } = new(TypeKind.Meta, "a parameter's type");

    private static StaticType Role { get; } = new(TypeKind.Meta, "a role");

    private static StaticType Policies { get; } = StaticType.CollectionOf(Policy);

    private static StaticType Kind { get; } = new(TypeKind.Text, "a kind of policy")
    {
        Choices = ["auth+", "auth-", "refrain", "oblig", "deleg+", "deleg-", "meta", "group", "role", "rel", "mstruct"],
    };

    private static (string Name, StaticType Type)[] OfPolicy { get; } =
    [
        ("name", StaticType.Text), ("kind", Kind), ("subject", StaticType.Scope), ("target", StaticType.Scope), ("action", StaticType.CollectionOf(Action)),
    ];

    public static (string Name, StaticType Type)[] AttributesOf(StaticType type) =>
        type == Policy ? OfPolicy
        : type == Action ? [("name", StaticType.Text), ("parameter", StaticType.CollectionOf(Parameter))]
        : type == Parameter ? [("oclType", OclType), .. OfPolicy]
        : type == OclType ? [("name", StaticType.Text)]
        : type == Role ? [("name", StaticType.Text), ("subject", StaticType.Scope), ("policies", Policies)]
        : [("policies", Policies), ("authorisations", Policies), ("obligations", Policies), ("refrains", Policies), ("delegations", Policies), ("roles", StaticType.CollectionOf(Role))];
}
