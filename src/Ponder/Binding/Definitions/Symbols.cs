using Ponder.Model;
using Ponder.Syntax;
using Ponder.Values;

namespace Ponder.Binding;

/// <summary>What a declared name stands for.</summary>
internal abstract class Symbol(string name, SourceSpan span)
{
    public string Name => name;

    public SourceSpan Span => span;

    /// <summary>Its fault has been reported, so its uses draw no further error.</summary>
    public bool IsBroken { get; set; }
}

/// <summary>A name whose definition could not be read.</summary>
internal sealed class ErrorSymbol : Symbol
{
    private ErrorSymbol()
        : base("", default) => IsBroken = true;

    public static ErrorSymbol Instance { get; } = new();
}

/// <summary>A constant, or a type's parameter together with its argument.</summary>
/// <param name="name">Its name where it is declared.</param>
/// <param name="kind">Its declared kind.</param>
/// <param name="source">An expression, a scope or an argument; null for a parameter of a type that is checked on its own.</param>
/// <param name="table">The names that <paramref name="source"/> sees.</param>
internal sealed class ValueSymbol(NameSyntax name, ParameterKind kind, SyntaxNode? source, NameTable table) : Symbol(name.Text, name.Span)
{
    public string Key { get; } = Names.Key(name.Text);

    public ParameterKind Kind => kind;

    public SyntaxNode? Source => source;

    public NameTable Table => table;

    /// <summary>The type that a parameter names, as in <c>Doc papers</c> and <c>target &lt;Doc&gt; t</c>.</summary>
    public string? TypeName { get; init; }

    public TypeSymbol? RoleType { get; init; }

    public bool IsConstant => kind is ParameterKind.Int or ParameterKind.Real or ParameterKind.String or ParameterKind.Boolean;

    public bool IsScope => kind is ParameterKind.Set or ParameterKind.Subject or ParameterKind.Target or ParameterKind.Named;

    public Memo? Memo { get; set; }

    public ExpressionSyntax? AsExpression() => source as ExpressionSyntax ?? (source as ArgumentSyntax)?.AsExpression();

    public ScopeSyntax? AsScope() => source as ScopeSyntax ?? (source as ArgumentSyntax)?.AsScope();
}

/// <summary>The bound value or scope of a <see cref="ValueSymbol"/>, with what each use of it adds to the limits.</summary>
/// <param name="Value">A constant's value.</param>
/// <param name="Scope">A set's scope.</param>
/// <param name="Parts">Its size.</param>
/// <param name="Depth">Its depth.</param>
/// <param name="DependsOnPlace">It reads the request or has iterators, so each use binds it afresh.</param>
internal sealed record Memo(Bound Value, Scope? Scope, int Parts, int Depth, bool DependsOnPlace);

internal sealed class ConstraintSymbol(ConstraintSyntax syntax, NameTable table) : Symbol(syntax.Name.Text, syntax.Name.Span)
{
    public ConstraintSyntax Syntax => syntax;

    public NameTable Table => table;
}

internal sealed class EventSymbol(EventDeclarationSyntax syntax, NameTable table) : Symbol(syntax.Name.Text, syntax.Name.Span)
{
    public EventDeclarationSyntax Syntax => syntax;

    public NameTable Table => table;
}

internal sealed class TypeSymbol(DefinitionSyntax syntax, NameTable table) : Symbol(syntax.Name.Text, syntax.Name.Span)
{
    public DefinitionSyntax Syntax => syntax;

    public NameTable Table => table;
}

internal sealed class ScriptSymbol(ScriptSyntax syntax, NameTable table, DomainPath path) : Symbol(syntax.Name.Text, syntax.Name.Span)
{
    public ScriptSyntax Syntax => syntax;

    public NameTable Table => table;

    public DomainPath Path => path;

    public BoundScript? Bound { get; set; }
}

/// <summary>A script with every action that it can call, and what a call of it adds to the limits.</summary>
internal sealed record BoundScript(Script Script, List<ActionPattern> Calls, int Parts, int Depth);
