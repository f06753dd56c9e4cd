using System.Xml.Linq;
using Ponder.Syntax;
using Ponder.Values;

namespace Ponder.Cli.Export.Xml;

// Expressions, scopes, events and activities. One scale of levels serves all four, since each is compared only with its own kind.
internal sealed partial class PolicyText
{
    private const int Loosest = 0;
    private const int Prefixed = 8;
    private const int Suffixed = 9;
    private const int Whole = 10;

    private static int LevelOf(XElement term) => term.Name.LocalName switch
    {
        "scope" => term.Elements().First() is var scope && LevelOf(scope) >= Suffixed ? LevelOf(scope) : Loosest,
        "typed" => Loosest,
        "within" or "sequence" => 1,
        "parallel" => 2,
        "delay" => 5,
        "not" or "negate" or "repeat" => Prefixed,
        "attribute" or "method" or "operation" or "select" => Suffixed,
        var name => Operators.Named(name)?.Level ?? Whole,
    };

    private PolicyText Inner(XElement holder) => Term(holder.Elements().First());

    /// <summary>Writes a term, in parentheses if it binds less tightly than <paramref name="least"/>.</summary>
    private PolicyText Term(XElement term, int least = Loosest) => LevelOf(term) < least ? Write("(").Bare(term).Write(")") : Bare(term);

    private PolicyText Terms(string open, IEnumerable<XElement> terms, string close) => Write(open).List(terms, ", ", term => Term(term)).Write(close);

    private PolicyText Bare(XElement term)
    {
        List<XElement> parts = [.. term.Elements()];
        var level = LevelOf(term);
        return term.Name.LocalName switch
        {
            "text" => Write(ValueText.Quote(OneLine(term.Attribute("value")!))),
            "number" => Write(Token(term.Attribute("value")!, term.Attribute("value")!.Value, TokenKind.Number)),
            "true" or "false" or "null" => Write(term.Name.LocalName),
            "ref" => Write(Name(term)),
            "values" => Terms("Set{", parts, "}"),
            "scope" => Term(parts[0]),
            "attribute" => Owner(parts[0]).Write($".{Name(term)}"),
            "function" => Terms($"{Name(term)}(", parts, ")"),
            "method" => Owner(parts[0]).Terms($".{Name(term)}(", parts[1..], ")"),
            "operation" => Term(parts[0], Suffixed).Terms($"->{Name(term)}({(Variables(term) is { Length: > 0 } variables ? variables + " | " : "")}", parts[1..], ")"),
            "conditional" => Write("if ").Term(parts[0]).Write(" then ").Term(parts[1]).Write(" else ").Term(parts[2]).Write(" endif"),
            "not" => Write("not ").Term(parts[0], level),
            "negate" => Write("-").Term(parts[0], level),
            "domain" => Write(Reference(term, "path")),
            "list" => Terms("{", parts, "}"),
            "select" => Term(parts[0], level).Write($"->select({Name(term, "variable")} | ").Inner(parts[1]).Write(")"),
            "typed" => Write($"<{Name(term, "type")}> ").Term(parts[0], Suffixed),
            "occurrence" => parts is [var arguments] ? Terms($"{Name(term)}(", arguments.Elements(), ")") : Write(Name(term)),
            "timer" => Terms($"timer.{Name(term)}(", parts, ")"),
            "repeat" => Term(parts[0], Whole).Write(" * ").Term(parts[1], level),
            "delay" => Term(parts[0], level).Write(" + ").Term(parts[1], Whole),
            "within" => Term(parts[0], level).Write(" within ").Term(parts[1], Whole),
            "call" => Terms($"{(term.Attribute("on") is null ? "" : Name(term, "on") + ".")}{Name(term)}(", parts, ")"),
            "run" => Terms($"{Reference(term, "script")}(", parts, ")"),
            "sequence" => List(parts, " -> ", step => Term(step, level + 1)),
            "parallel" => List(parts, " || ", branch => Term(branch, level + 1)),
            var name => Chain(Operators.Named(name)!, parts),
        };
    }

    // A dot straight after a path would be part of it.
    private PolicyText Owner(XElement owner) => Term(owner, owner.Name == "scope" && owner.Element("domain") is not null ? Whole + 1 : Suffixed);

    private PolicyText Chain(Infix infix, List<XElement> operands) => List(operands, $" {infix.Symbol} ", operand =>
    {
        // In a filter, "in x =" would start the next assignment.
        var isUnclear = operand.Name == "in" && infix.Operator is BinaryOperator.Equal or BinaryOperator.NotEqual;
        Term(operand, isUnclear ? Whole : operand == operands[0] ? infix.Level : infix.Level + 1);
    });
}
