using System.Globalization;

namespace Ponder.Tests.Properties.Reference;

/// <summary>An expression, which prints as Ponder text.</summary>
internal abstract record Term
{
    public sealed override string ToString() => this switch
    {
        Literal { Value: null } => "null",
        Literal { Value: bool flag } => flag ? "true" : "false",
        Literal { Value: string text } => $"\"{text}\"",
        Literal { Value: decimal number } => number.ToString(CultureInfo.InvariantCulture),
        Literal { Value: List<object> items } => $"Set{{{string.Join(", ", items.Select(item => new Literal(item)))}}}",
        Variable variable => variable.Name,
        Field field => $"{field.Of}.{field.Name}",
        Not not => $"(not {not.Operand})",
        Binary binary => $"({binary.Left} {binary.Operator} {binary.Right})",
        Choice choice => $"(if {choice.If} then {choice.Then} else {choice.Else} endif)",
        TextCall call => $"{call.Of}.{call.Name}({string.Join<Term>(", ", call.Arguments)})",
        CollectionCall call => $"{call.Of}->{call.Name}({call.Argument})",
        Loop loop => $"{loop.Of}->{loop.Name}({loop.Variable} | {loop.Body})",
        Within within => $"({within.Item} in {within.Path})",
        KindOf kind => $"{kind.Item}.oclIsKindOf({kind.Type})",
        Clock clock => $"time.{clock.Name}({string.Join(", ", clock.Hours.Select(hour => $"\"{hour:00}00\""))})",
        Later later => $"({later.Instant} + \"{later.Hours}h\")",
        _ => throw new NotSupportedException(GetType().Name),
    };
}

internal sealed record Literal(object Value) : Term;

internal sealed record Variable(string Name) : Term;

internal sealed record Field(Term Of, string Name) : Term;

internal sealed record Not(Term Operand) : Term;

internal sealed record Binary(Term Left, string Operator, Term Right) : Term;

internal sealed record Choice(Term If, Term Then, Term Else) : Term;

internal sealed record TextCall(Term Of, string Name, params Term[] Arguments) : Term;

internal sealed record CollectionCall(Term Of, string Name, Term Argument = null) : Term;

internal sealed record Loop(Term Of, string Name, string Variable, Term Body) : Term;

internal sealed record Within(Term Item, string Path) : Term;

internal sealed record KindOf(Term Item, string Type) : Term;

internal sealed record Clock(string Name, params int[] Hours) : Term;

internal sealed record Later(Term Instant, int Hours) : Term;
