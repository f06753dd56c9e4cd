using Ponder.Syntax;

namespace Ponder.Cli.Export.Xml;

/// <summary>An operator that stands between its operands and groups to the left. A higher level binds tighter.</summary>
internal sealed record Infix(Enum Operator, string Element, string Symbol, int Level);

/// <summary>The operators of expressions, scopes and events, as XML names them and as Ponder spells them.</summary>
internal static class Operators
{
    private static readonly Infix[] All =
    [
        new(BinaryOperator.Implies, "implies", "implies", 1),
        new(BinaryOperator.Or, "or", "or", 2),
        new(BinaryOperator.Xor, "xor", "xor", 2),
        new(BinaryOperator.And, "and", "and", 3),
        new(BinaryOperator.Equal, "equal", "=", 4),
        new(BinaryOperator.NotEqual, "notEqual", "<>", 4),
        new(BinaryOperator.Less, "less", "<", 5),
        new(BinaryOperator.LessOrEqual, "lessOrEqual", "<=", 5),
        new(BinaryOperator.Greater, "greater", ">", 5),
        new(BinaryOperator.GreaterOrEqual, "greaterOrEqual", ">=", 5),
        new(BinaryOperator.In, "in", "in", 5),
        new(BinaryOperator.Add, "add", "+", 6),
        new(BinaryOperator.Subtract, "subtract", "-", 6),
        new(BinaryOperator.Multiply, "multiply", "*", 7),
        new(BinaryOperator.Divide, "divide", "/", 7),
        new(BinaryOperator.Modulo, "modulo", "mod", 7),
        new(ScopeOperator.Union, "union", "+", 6),
        new(ScopeOperator.Difference, "difference", "-", 6),
        new(ScopeOperator.Intersection, "intersection", "^", 6),
        new(EventOperator.Unless, "unless", "unless", 1),
        new(EventOperator.Either, "either", "|", 2),
        new(EventOperator.Both, "both", "&&", 3),
        new(EventOperator.Sequence, "followedBy", "->", 4),
    ];

    private static readonly Dictionary<Enum, Infix> ByOperator = All.ToDictionary(infix => infix.Operator);
    private static readonly Dictionary<string, Infix> ByElement = All.ToDictionary(infix => infix.Element);

    public static Infix Of(Enum op) => ByOperator[op];

    public static Infix? Named(string element) => ByElement.GetValueOrDefault(element);
}
