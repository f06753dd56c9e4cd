namespace Ponder.Syntax;

internal enum DefinitionKind
{
    PositiveAuthorisation,
    NegativeAuthorisation,
    Refrain,
    Obligation,
    PositiveDelegation,
    NegativeDelegation,
    Meta,
    Group,
    Role,
    Relationship,
    ManagementStructure,
}

/// <summary>
/// An <c>inst</c> or a <c>type</c>, of any kind. The parser sees to it that only composites have members, that only the others have
/// elements, and that no element is repeated. Which elements, filters and members a kind needs or allows is the binder's to check.
/// </summary>
internal sealed record DefinitionSyntax(SourceSpan Span, bool IsType, DefinitionKind Kind, SourceSpan KindSpan, ReferenceSyntax Name)
    : MemberSyntax(Span)
{
    /// <summary>The <c>(authPolicy)</c> of a delegation. It may be absent from any: an instance or a subtype can take its type's.</summary>
    public ReferenceSyntax? Authorisation { get; init; }

    /// <summary>Empty unless this is a type.</summary>
    public IReadOnlyList<ParameterSyntax> Parameters { get; init; } = [];

    /// <summary><c>extends Parent(args)</c>; only on a type.</summary>
    public InstantiationSyntax? Extends { get; init; }

    /// <summary><c>= Type(args)</c>; only on an instance, which then has no elements or members.</summary>
    public InstantiationSyntax? InstanceOf { get; init; }

    public IReadOnlyList<ElementSyntax> Elements { get; init; } = [];

    public IReadOnlyList<MemberSyntax> Members { get; init; } = [];

    /// <summary>What follows <c>@</c>; only on a role.</summary>
    public ReferenceSyntax? SubjectDomain { get; init; }

    /// <summary>A syntax error was reported among the elements, and some may be left out. Bind no further: what seems missing may not be.</summary>
    public bool HasErrors { get; init; }

    public bool IsComposite => Kind >= DefinitionKind.Group;
}

internal enum ParameterKind
{
    Untyped,
    Int,
    Real,
    String,
    Boolean,
    Set,
    Event,
    Action,
    Constraint,
    Subject,
    Target,

    /// <summary>A role type or an external type.</summary>
    Named,
}

/// <summary><c>name</c>, <c>Kind name</c> or <c>target &lt;T&gt; t</c>. <c>TypeName</c> is a Named kind's name, or that <c>T</c>.</summary>
internal sealed record ParameterSyntax(SourceSpan Span, ParameterKind Kind, NameSyntax? TypeName, NameSyntax Name) : SyntaxNode(Span);

/// <summary><c>Type(args)</c>, after <c>=</c> or <c>extends</c>. The parentheses may be left out.</summary>
internal sealed record InstantiationSyntax(SourceSpan Span, ReferenceSyntax Type, IReadOnlyList<ArgumentSyntax> Arguments) : SyntaxNode(Span);
