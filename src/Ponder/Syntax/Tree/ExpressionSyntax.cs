namespace Ponder.Syntax;

internal abstract record ExpressionSyntax(SourceSpan Span, int Depth) : TermSyntax(Span, Depth)
{
    /// <summary>
    /// This expression read as a scope, or null. The parser cannot tell that <c>staff - leavers</c> or <c>docs->select(...)</c> is one
    /// when it holds only names; the binder, which can, asks here.
    /// </summary>
    public ScopeSyntax? AsScope() => this switch
    {
        ScopeExpressionSyntax scope => scope.Scope,
        NameExpressionSyntax name => new NameScopeSyntax(Span, name.Name),
        BinaryExpressionSyntax { Operator: BinaryOperator.Add or BinaryOperator.Subtract } binary
            when binary.Right.AsScope() is { } right && binary.Left.AsScope() is { } left =>
            new BinaryScopeSyntax(Span, binary.Operator == BinaryOperator.Add ? ScopeOperator.Union : ScopeOperator.Difference, left, right),
        ArrowExpressionSyntax { Name.Text: "select", Variables: [var variable], Arguments: [var condition] } arrow
            when arrow.Receiver.AsScope() is { } source => new SelectScopeSyntax(Span, source, variable, condition),
        _ => null,
    };
}

/// <summary>The value is a <see cref="bool"/>, a <see cref="decimal"/> (never negative), a <see cref="string"/> or null.</summary>
internal sealed record LiteralExpressionSyntax(SourceSpan Span, object? Value) : ExpressionSyntax(Span, 1);

/// <summary>Any bare name, including <c>subject</c>, <c>target</c>, <c>time</c>, <c>context</c>, <c>result</c>, <c>self</c> and <c>_</c>.</summary>
internal sealed record NameExpressionSyntax(SourceSpan Span, string Name) : ExpressionSyntax(Span, 1);

/// <summary><c>x.name</c>, without parentheses.</summary>
internal sealed record MemberExpressionSyntax(SourceSpan Span, ExpressionSyntax Receiver, NameSyntax Name) : ExpressionSyntax(Span, Above(Receiver));

/// <summary><c>x.name(args)</c>, or <c>name(args)</c> with no receiver.</summary>
internal sealed record CallExpressionSyntax(SourceSpan Span, ExpressionSyntax? Receiver, NameSyntax Name, IReadOnlyList<ExpressionSyntax> Arguments)
    : ExpressionSyntax(Span, AboveAll(Arguments, Receiver));

/// <summary><c>x->name</c>, <c>x->name(args)</c> or <c>x->name(a, b | body)</c>. With variables, the body is the only argument.</summary>
internal sealed record ArrowExpressionSyntax(
    SourceSpan Span, ExpressionSyntax Receiver, NameSyntax Name, IReadOnlyList<NameSyntax> Variables, IReadOnlyList<ExpressionSyntax> Arguments)
    : ExpressionSyntax(Span, AboveAll(Arguments, Receiver));

internal enum UnaryOperator
{
    Not,
    Negate,
}

internal sealed record UnaryExpressionSyntax(SourceSpan Span, UnaryOperator Operator, ExpressionSyntax Operand) : ExpressionSyntax(Span, Above(Operand));

internal enum BinaryOperator
{
    Multiply,
    Divide,
    Modulo,
    Add,
    Subtract,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    In,
    Equal,
    NotEqual,
    And,
    Or,
    Xor,
    Implies,
}

internal sealed record BinaryExpressionSyntax(SourceSpan Span, BinaryOperator Operator, SourceSpan OperatorSpan, ExpressionSyntax Left, ExpressionSyntax Right)
    : ExpressionSyntax(Span, Above(Left, Right));

/// <summary><c>if c then a else b endif</c></summary>
internal sealed record IfExpressionSyntax(SourceSpan Span, ExpressionSyntax Condition, ExpressionSyntax Then, ExpressionSyntax Else)
    : ExpressionSyntax(Span, Above(Condition, Then, Else));

/// <summary><c>Set{1, 2}</c></summary>
internal sealed record SetExpressionSyntax(SourceSpan Span, IReadOnlyList<ExpressionSyntax> Items) : ExpressionSyntax(Span, AboveAll(Items));

/// <summary>
/// A scope where an expression stands, as in <c>x in /a + /b</c> or <c>do notify(/admins)</c>. The parser makes one of whatever has a
/// path, braces, <c>&lt;T&gt;</c> or <c>^</c> in it; for the rest, see <see cref="ExpressionSyntax.AsScope"/>.
/// </summary>
internal sealed record ScopeExpressionSyntax(SourceSpan Span, ScopeSyntax Scope) : ExpressionSyntax(Span, Above(Scope));
