using System.Xml.Linq;
using Ponder.Syntax;
using Ponder.Values;

namespace Ponder.Cli.Export.Xml;

// Expressions, scopes, events and activities.
internal static partial class XmlTree
{
    private static XElement Expression(ExpressionSyntax expression) => expression switch
    {
        LiteralExpressionSyntax { Value: string text } n => Node(n, "text", Attribute("value", text)),
        LiteralExpressionSyntax { Value: decimal } n => Node(n, "number", Attribute("value", n.Span.Text)),
        LiteralExpressionSyntax n => Node(n, n.Value switch { true => "true", false => "false", _ => "null" }),
        NameExpressionSyntax n => Node(n, "ref", Attribute("name", n.Name)),
        MemberExpressionSyntax n => Node(n, "attribute", Attribute("name", n.Name), Expression(n.Receiver)),
        CallExpressionSyntax { Receiver: { } receiver } n => Node(n, "method", Attribute("name", n.Name), Expression(receiver), n.Arguments.Select(Expression)),
        CallExpressionSyntax n => Node(n, "function", Attribute("name", n.Name), n.Arguments.Select(Expression)),
        ArrowExpressionSyntax n =>
            Node(n, "operation", Attribute("name", n.Name), Attribute("variables", ' ', n.Variables), Expression(n.Receiver), n.Arguments.Select(Expression)),
        UnaryExpressionSyntax n => Node(n, Keyword(n.Operator), Expression(n.Operand)),
        BinaryExpressionSyntax n => Chain(n, n.Operator, Expression(n.Left), Expression(n.Right)),
        IfExpressionSyntax n => Node(n, "conditional", Expression(n.Condition), Expression(n.Then), Expression(n.Else)),
        SetExpressionSyntax n => Node(n, "values", n.Items.Select(Expression)),
        ScopeExpressionSyntax n => Node(n, "scope", Scope(n.Scope)),
        _ => throw new ArgumentOutOfRangeException(nameof(expression)),
    };

    private static XElement? Condition(ExpressionSyntax? condition) => condition is null ? null : Node(condition, "condition", Expression(condition));

    private static XElement Scope(ScopeSyntax scope) => scope switch
    {
        PathScopeSyntax n => Node(n, "domain", Attribute("path", DomainPath.Of(n.Segments).Text)),
        NameScopeSyntax n => Node(n, "ref", Attribute("name", n.Name)),
        ListScopeSyntax n => Node(n, n.IsSetOfValues ? "values" : "list", n.Items.Select(Expression)),
        BinaryScopeSyntax n => Chain(n, n.Operator, Scope(n.Left), Scope(n.Right)),
        SelectScopeSyntax n => Node(n, "select", Attribute("variable", n.Variable), Scope(n.Source), Condition(n.Condition)),
        TypedScopeSyntax n => Node(n, "typed", Attribute("type", n.Type), Scope(n.Operand)),
        _ => throw new ArgumentOutOfRangeException(nameof(scope)),
    };

    private static XElement Event(EventSyntax trigger) => trigger switch
    {
        NamedEventSyntax n => Node(n, "occurrence", Attribute("name", n.Name), n.Arguments is null ? null : Node(n, "arguments", n.Arguments.Select(Expression))),
        TimerEventSyntax n => Node(n, "timer", Attribute("name", n.Function), n.Arguments.Select(Expression)),
        CountEventSyntax n => Node(n, "repeat", Expression(n.Count), Event(n.Operand)),
        DelayEventSyntax n => Node(n, "delay", Event(n.Operand), Expression(n.Duration)),
        WithinEventSyntax n => Node(n, "within", Event(n.Operand), Expression(n.Duration)),
        BinaryEventSyntax n => Chain(n, n.Operator, Event(n.Left), Event(n.Right)),
        _ => throw new ArgumentOutOfRangeException(nameof(trigger)),
    };

    private static XElement Activity(ActivitySyntax activity) => activity switch
    {
        CallActivitySyntax n => Node(n, "call", Attribute("on", n.Receiver), Attribute("name", n.Method), n.Arguments.Select(Expression)),
        ScriptActivitySyntax n => Node(n, "run", Attribute("script", n.Script), n.Arguments.Select(Expression)),
        SequenceActivitySyntax n => Node(n, "sequence", n.Steps.Select(Activity)),
        ParallelActivitySyntax n => Node(n, "parallel", n.Branches.Select(Activity)),
        IfActivitySyntax n => If("if", n),
        _ => throw new ArgumentOutOfRangeException(nameof(activity)),
    };

    private static XElement If(string name, IfActivitySyntax n) => Node(n, name, Condition(n.Condition), Block("then", n.Then), n.Else switch
    {
        null => null,
        IfActivitySyntax next => If("elseIf", next),
        var block => Block("else", block),
    });

    private static XElement Block(string name, ActivitySyntax block) => Node(block, name, ((SequenceActivitySyntax)block).Steps.Select(Activity));

    // a and b and c is one element with three children.
    private static XElement Chain(SyntaxNode origin, Enum op, XElement left, XElement right)
    {
        var name = Operators.Of(op).Element;
        var chain = left.Name == name ? left : Node(origin, name, left);
        chain.Add(right);
        return chain;
    }
}
