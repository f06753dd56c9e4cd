using System.Text;
using System.Xml;
using System.Xml.Linq;
using Ponder.Model;
using Ponder.Syntax;
using Ponder.Values;

namespace Ponder.Cli.Export.Xml;

/// <summary>
/// Writes elements that fit the schema as Ponder text. An attribute's value reaches the text only as one checked token, or in quotes.
/// Its methods throw <see cref="XmlFault"/> for a value that can be neither.
/// </summary>
internal sealed partial class PolicyText
{
    private readonly StringBuilder _text = new();
    private readonly bool _keepsLines;
    private int _line = 1;

    private PolicyText(bool keepsLines) => _keepsLines = keepsLines;

    /// <param name="policies">The root.</param>
    /// <param name="keepsLines">Puts each definition, and each part of one, on the line of its element, so that diagnostics lead there.</param>
    public static string Of(XElement policies, bool keepsLines)
    {
        var text = new PolicyText(keepsLines);
        text.List(policies.Elements(), " ", text.Member);
        return text._text.ToString();
    }

    public static string OfArgument(XElement reading)
    {
        var text = new PolicyText(keepsLines: false);
        text.Argument(reading);
        return text._text.ToString();
    }

    private static string Token(XAttribute place, string text, TokenKind kind) =>
        new Lexer(text, 0, text.Length).Scan(0) is { Start: 0 } token && token.End == text.Length && token.Kind == kind
            ? text
            : throw new XmlFault(place, $"'{text}' is not a {(kind == TokenKind.Word ? "name" : "number")}");

    private static string Name(XElement element, string attribute = "name") => Token(element.Attribute(attribute)!, element.Attribute(attribute)!.Value, TokenKind.Word);

    /// <summary>The names in an attribute, each after a dot; nothing if it is absent.</summary>
    private static string Fields(XAttribute? fields) => string.Concat(fields?.Value.Split('.').Select(name => "." + Token(fields, name, TokenKind.Word)) ?? []);

    private static string Variables(XElement element) => element.Attribute("variables") is { } variables
        ? string.Join(", ", variables.Value.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(name => Token(variables, name, TokenKind.Word)))
        : "";

    private static string OneLine(XAttribute place) =>
        place.Value.AsSpan().ContainsAny('\r', '\n') ? throw new XmlFault(place, "text in a policy cannot hold a line break") : place.Value;

    private static string Reference(XElement element, string attribute) =>
        element.Attribute(attribute) is not { Value: ['/', ..] } place ? Name(element, attribute)
        : DomainPath.TryParse(OneLine(place), out var path, out var problem) ? ModelText.Show(path)
        : throw new XmlFault(place, problem);

    private PolicyText Write(string text)
    {
        _text.Append(text);
        return this;
    }

    private PolicyText List(IEnumerable<XElement> items, string separator, Action<XElement> write)
    {
        var before = "";
        foreach (var item in items)
        {
            Write(before);
            write(item);
            before = separator;
        }

        return this;
    }

    private PolicyText MoveTo(XElement element)
    {
        if (_keepsLines && (IXmlLineInfo)element is var place && place.LineNumber > _line)
        {
            // Never at the margin, where the parser would take a misplaced word for the start of a definition.
            _text.Append('\n', place.LineNumber - _line).Append(' ', Math.Max(1, place.LinePosition - 2));
            _line = place.LineNumber;
        }

        return this;
    }

    private void Member(XElement member)
    {
        var kind = member.Name.LocalName;
        MoveTo(member);
        switch (kind)
        {
            case "import":
                Write($"import {Reference(member, "group")};");
                break;
            case "constant" or "set" or "constraint" or "event":
                Write($"{member.Attribute("kind")?.Value ?? kind} {Name(member)}").Parameters(member).Write(" = ").Term(member.Elements().Last()).Write(";");
                break;
            case "script":
                Write($"script {Reference(member, "name")}").Parameters(member).Block(member.Element("body")!);
                break;
            default:
                Definition(member);
                break;
        }
    }

    private void Definition(XElement definition)
    {
        var isType = definition.Attribute("isType")?.Value == "true";
        var domain = definition.Attribute("subjectDomain") is null ? "" : $" @ {Reference(definition, "subjectDomain")}";
        Write($"{(isType ? "type" : "inst")} {definition.Attribute("kind")?.Value ?? "meta"} ");
        Write(definition.Attribute("authorisation") is null ? "" : $"({Reference(definition, "authorisation")}) ");
        Write(Reference(definition, "name")).Parameters(definition);
        if (definition.Element("instanceOf") is { } type)
        {
            Write(" = ").Instantiation(type).Write(domain + ";");
            return;
        }

        if (definition.Element("extends") is { } parent)
        {
            Write(" extends ").Instantiation(parent);
        }

        if (definition.Element("raises") is { } raises)
        {
            Write($" raises {Name(raises)}({Variables(raises)})");
        }

        var body = definition.Elements().Where(child => child.Name.LocalName is not ("parameter" or "extends" or "raises"));
        Write(" { ").List(body, " ", definition.Name == "composite" ? Member : Part).Write(" }" + domain + (domain.Length > 0 ? ";" : ""));
    }

    private PolicyText Parameters(XElement owner) => owner.Element("parameter") is null ? this : Write("(").List(owner.Elements("parameter"), ", ", Parameter).Write(")");

    private void Parameter(XElement parameter) => Write((parameter.Attribute("kind")?.Value, parameter.Attribute("type")) switch
    {
        (null, null) => "",
        (null, _) => $"{Name(parameter, "type")} ",
        (var kind, null) => $"{kind} ",
        (var kind, _) => $"{kind} <{Name(parameter, "type")}> ",
    }).Write(Name(parameter));

    private PolicyText Instantiation(XElement instantiation) => Write(Reference(instantiation, "type") + "(").List(instantiation.Elements(), ", ", Argument).Write(")");

    private void Argument(XElement reading)
    {
        var isList = reading.Elements().Skip(1).Any();
        _ = reading.Name == "actions"
            ? Write(isList ? "{" : "").List(reading.Elements(), ", ", Action).Write(isList ? "}" : "")
            : Inner(reading);
    }

    private void Part(XElement part)
    {
        MoveTo(part);
        _ = part.Name.LocalName switch
        {
            "actions" => Write("action ").List(part.Elements(), ", ", Action),
            "let" => Write($"[{Name(part)}] = ").Inner(part),
            "violatedWhen" => Inner(part),
            var keyword => Write(part.Attribute("variable") is null ? $"{keyword} " : $"{keyword} {Name(part, "variable")} = ").Inner(part),
        };
        Write(";");
    }

    private void Action(XElement action)
    {
        var name = action.Attribute("name")!.Value == ActionPattern.Wildcard ? ActionPattern.Wildcard : Name(action);
        var parameters = string.Join(", ", action.Elements("parameter").Select(parameter => Reference(parameter, "name")));
        Write(parameters.Length > 0 || Keywords.Elements.IgnoringCase(name) is not null ? $"{name}({parameters})" : name);
        foreach (var filter in action.Elements("filter"))
        {
            if (filter.Element("condition") is { } condition)
            {
                MoveTo(condition).Write(" if (").Inner(condition).Write(")");
            }

            Write(" { ").List(filter.Elements().Where(child => child.Name != "condition"), " ", Assignment).Write(" }");
        }
    }

    private void Assignment(XElement assignment)
    {
        var field = Fields(assignment.Attribute("field"));
        MoveTo(assignment).Write(assignment.Name.LocalName switch
        {
            "result" => $"result{field} = ",
            "each" => $"result{Fields(assignment.Attribute("of"))}->each({Name(assignment, "variable")} | {Name(assignment, "variable")}{field} = ",
            var keyword => $"{keyword} {Name(assignment)} = ",
        });
        Inner(assignment).Write(assignment.Name == "each" ? ");" : ";");
    }

    private PolicyText Block(XElement block) => Write(" { ").List(block.Elements(), " ", Statement).Write(" }");

    private void Statement(XElement statement)
    {
        MoveTo(statement);
        if (statement.Element("then") is not { } then)
        {
            Term(statement).Write(";");
            return;
        }

        Write("if (").Inner(statement.Element("condition")!).Write(")").Block(then);
        if (statement.Element("else") is { } otherwise)
        {
            Write(" else").Block(otherwise);
        }
        else if (statement.Element("elseIf") is { } next)
        {
            Write(" else ").Statement(next);
        }
    }
}
