using System.Xml.Linq;
using Ponder.Syntax;
using Ponder.Values;

namespace Ponder.Cli.Export.Xml;

/// <summary>
/// Turns a syntax tree into elements. Each is annotated with the node that it came from.
/// A type's argument can be read in several ways, so it is left as a placeholder for <see cref="Reading"/> to fill.
/// </summary>
internal static partial class XmlTree
{
    public const string Placeholder = "argument";

    public static readonly string[] Readings = ["value", "scope", "event", "actions"];

    // In the order of DefinitionKind.
    private static readonly string[] Kinds = ["auth+", "auth-", "refrain", "oblig", "deleg+", "deleg-", "meta", "group", "role", "rel", "mstruct"];

    /// <summary>One document for all the files of a load, which share their names. It therefore needs no import of a file.</summary>
    public static XElement Of(IEnumerable<FileSyntax> files) => new("policies", Attribute("version", "1"), files.SelectMany(file => Members(file.Members)));

    /// <summary>An argument as one of the <see cref="Readings"/>, or null if it cannot be read so.</summary>
    public static XElement? Reading(ArgumentSyntax argument, string reading) => reading switch
    {
        "value" when argument.AsExpression() is { } value => Node(argument, reading, Expression(value)),
        "scope" when argument.AsScope() is { } scope => Node(argument, reading, Scope(scope)),
        "event" when argument.AsEvent() is { } trigger => Node(argument, reading, Event(trigger)),
        "actions" when argument.AsActions() is { } actions => Node(argument, reading, actions.Select(Action)),
        _ => null,
    };

    private static XElement Node(SyntaxNode origin, string name, params object?[] content)
    {
        var element = new XElement(name, content);
        element.AddAnnotation(origin);
        return element;
    }

    private static XAttribute? Attribute(string name, object? value) => value switch
    {
        null => null,
        ReferenceSyntax { IsPath: true } path => new(name, DomainPath.Of(path.Segments).Text),
        _ => new(name, value.ToString()!),
    };

    private static XAttribute? Attribute(string name, char separator, IReadOnlyList<NameSyntax> names) => names.Count == 0 ? null : new(name, string.Join(separator, names));

    private static string Keyword(Enum kind) => kind.ToString().ToLowerInvariant();

    private static IEnumerable<XElement> Members(IEnumerable<MemberSyntax> members) => members.Where(member => member is not ImportFileSyntax).Select(Member);

    private static XElement Member(MemberSyntax member) => member switch
    {
        ImportGroupSyntax n => Node(n, "import", Attribute("group", n.Group)),
        ConstantSyntax n => Node(n, "constant", Attribute("kind", Keyword(n.Kind)), Attribute("name", n.Name), Expression(n.Value)),
        SetConstantSyntax n => Node(n, "set", Attribute("name", n.Name), Scope(n.Scope)),
        ConstraintSyntax n => Node(n, "constraint", Attribute("name", n.Name), n.Parameters.Select(Parameter), Expression(n.Body)),
        EventDeclarationSyntax n => Node(n, "event", Attribute("name", n.Name), n.Parameters.Select(Parameter), Event(n.Body)),
        ScriptSyntax n => Node(n, "script", Attribute("name", n.Name), n.Parameters.Select(Parameter), Block("body", n.Body)),
        DefinitionSyntax n => Node(
            n,
            n.IsComposite ? "composite" : n.Kind == DefinitionKind.Meta ? "meta" : "policy",
            Attribute("kind", n.Kind == DefinitionKind.Meta ? null : Kinds[(int)n.Kind]),
            Attribute("name", n.Name),
            Attribute("isType", n.IsType ? "true" : null),
            Attribute("authorisation", n.Authorisation),
            Attribute("subjectDomain", n.SubjectDomain),
            n.Parameters.Select(Parameter),
            Instantiation("extends", n.Extends),
            Instantiation("instanceOf", n.InstanceOf),
            n.Elements.SelectMany(Part),
            Members(n.Members)),
        _ => throw new ArgumentOutOfRangeException(nameof(member)),
    };

    private static XElement Parameter(ParameterSyntax n) =>
        Node(n, "parameter", Attribute("kind", n.Kind is ParameterKind.Untyped or ParameterKind.Named ? null : Keyword(n.Kind)), Attribute("type", n.TypeName), Attribute("name", n.Name));

    private static XElement? Instantiation(string name, InstantiationSyntax? n) =>
        n is null ? null : Node(n, name, Attribute("type", n.Type), n.Arguments.Select(argument => Node(argument, Placeholder)));

    private static IEnumerable<XElement> Part(ElementSyntax part) => part switch
    {
        ScopeElementSyntax n => [Node(n, Keyword(n.Kind), Attribute("variable", n.Variable), Scope(n.Scope))],
        ActionElementSyntax n => [Node(n, "actions", n.Actions.Select(Action))],
        ExpressionElementSyntax n => [Node(n, Keyword(n.Kind), Expression(n.Expression))],
        EventElementSyntax n => [Node(n, "on", Event(n.Event))],
        ActivityElementSyntax n => [Node(n, Keyword(n.Kind), Activity(n.Activity))],
        RaisesElementSyntax n => [Node(n, "raises", Attribute("name", n.Event), Attribute("variables", ' ', n.Arguments))],
        MetaBodyElementSyntax n =>
        [
            .. n.Variables.Select(variable => Node(variable, "let", Attribute("name", variable.Name), Expression(variable.Value))),
            Node(n.Condition, "violatedWhen", Expression(n.Condition)),
        ],
        _ => throw new ArgumentOutOfRangeException(nameof(part)),
    };

    private static XElement Action(ActionSyntax n) => Node(
        n,
        "action",
        Attribute("name", n.Name?.Text ?? "*"),
        n.Parameters.Select(parameter => Node(parameter, "parameter", Attribute("name", parameter))),
        n.Filters.Select(filter => Node(filter, "filter", Condition(filter.Condition), filter.Assignments.Select(Assignment))));

    private static XElement Assignment(AssignmentSyntax n) => n.Kind switch
    {
        AssignmentKind.In or AssignmentKind.Out => Node(n, Keyword(n.Kind), Attribute("name", n.Name), Expression(n.Value)),
        AssignmentKind.Result => Node(n, "result", Expression(n.Value)),
        AssignmentKind.ResultField => Node(n, "result", Attribute("field", '.', [.. n.FromResult, n.Name!]), Expression(n.Value)),
        _ => Node(n, "each", Attribute("of", '.', n.FromResult), Attribute("variable", n.Variable), Attribute("field", '.', [.. n.FromElement, n.Name!]), Expression(n.Value)),
    };
}
