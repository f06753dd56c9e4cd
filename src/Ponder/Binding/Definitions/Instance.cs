using Ponder.Model;
using Ponder.Syntax;
using Ponder.Values;

namespace Ponder.Binding;

/// <summary>
/// A policy of any kind on its way to the model: an <c>inst</c> in one particular place, or a <em>probe</em>, which stands for
/// any instance of a type so that the type can be measured and checked on its own.
/// </summary>
internal sealed class Instance(DefinitionSyntax syntax, NameTable table, Instance? parent, DomainPath path, Dictionary<string, Symbol>? probeNames)
    : Symbol(syntax.Name.Text, syntax.Name.Span)
{
    public DefinitionSyntax Syntax => syntax;

    public DefinitionKind Kind => syntax.Kind;

    /// <summary>The table that it is declared in.</summary>
    public NameTable Table => table;

    public Instance? Parent => parent;

    public int Level { get; } = parent is null ? 1 : parent.Level + 1;

    public DomainPath Path => path;

    /// <summary>The full names within its probe, which the real policies never see; null outside a probe.</summary>
    public Dictionary<string, Symbol>? ProbeNames => probeNames;

    public bool IsInProbe => probeNames is not null;

    public bool IsResolving { get; set; }

    /// <summary>Its own body or its type's, then those of the types extended in turn. Null until its type is resolved.</summary>
    public Layer[]? Layers { get; set; }

    /// <summary>What a composite holds, inherited members included. Null until it is expanded.</summary>
    public List<Symbol>? Members { get; set; }

    /// <summary>A role's subject domain, once it is bound.</summary>
    public Scope? SubjectScope { get; set; }

    public bool IsBinding { get; set; }

    public bool IsBound { get; set; }

    public Policy? Policy { get; set; }

    public string? TypeName => syntax.InstanceOf is not null && Layers is [var type, ..] ? type.Syntax.Name.Text : null;

    public Instance? EnclosingRole => parent is null || parent.Kind == DefinitionKind.Role ? parent : parent.EnclosingRole;

    public Instance Outermost => parent?.Outermost ?? this;

    /// <summary>The <c>@</c> that holds for a role, with the names that it sees.</summary>
    public (ReferenceSyntax Domain, NameTable Table)? StatedDomain =>
        syntax is { IsType: false, SubjectDomain: { } own } ? (own, table)
        : Array.Find(Layers ?? [], static layer => layer.Syntax.SubjectDomain is not null) is { } layer ? (layer.Syntax.SubjectDomain!, layer.Table)
        : null;
}

/// <summary>One body that contributes to an instance, and the names that it sees.</summary>
internal sealed record Layer(DefinitionSyntax Syntax, NameTable Table);

/// <summary>One step of the way from the top level into a type, for the notes of a diagnostic.</summary>
internal sealed record Instantiation(InstantiationSyntax Syntax, DefinitionSyntax By, Instantiation? Outer)
{
    public override string ToString() => By.IsType ? $"'{Syntax.Type}' is extended here by '{By.Name}'" : $"'{Syntax.Type}' is instantiated here as '{By.Name}'";
}
