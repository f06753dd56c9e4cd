using Ponder.Syntax;

namespace Ponder.Cli.Formatting;

// Expressions, scopes, events and activities. An indent is that of the lines on which the term continues.
internal sealed partial class Layout
{
    private void Term(SyntaxNode? node, int indent)
    {
        if (LinkOf(node) is { } link)
        {
            Chain(node!, link.Level, indent);
            return;
        }

        switch (node)
        {
            case BinaryExpressionSyntax binary:
                Term(binary.Left, indent);
                Term(binary.Right, indent);
                break;
            case UnaryExpressionSyntax unary:
                pieces[pieces.First(unary.Span) + 1].IsTight = unary.Operator == UnaryOperator.Negate;
                Term(unary.Operand, indent);
                break;
            case MemberExpressionSyntax member:
                Term(member.Receiver, indent);
                break;
            case CallExpressionSyntax call:
                Term(call.Receiver, indent);
                Call(call.Name, call.Arguments, indent + Step);
                break;
            case ArrowExpressionSyntax { Variables.Count: > 0 } iterator:
                Iterator(iterator, iterator.Receiver, iterator.Variables[0], iterator.Arguments[0], indent);
                break;
            case ArrowExpressionSyntax arrow:
                Term(arrow.Receiver, indent);
                pieces[pieces.First(arrow.Name.Span) - 1].IsTight = pieces[pieces.First(arrow.Name.Span)].IsTight = true;
                Call(arrow.Name, arrow.Arguments, indent + Step);
                break;
            case IfExpressionSyntax choice:
                BreakIfLong(pieces.OuterFirst(choice.Then) - 1, indent, choice.Span);
                BreakIfLong(pieces.OuterFirst(choice.Else) - 1, indent, choice.Span);
                Terms([choice.Condition, choice.Then, choice.Else], indent + Step);
                break;
            case SetExpressionSyntax set:
                pieces[pieces.First(set.Span) + 1].IsTight = true;
                Braces(pieces.First(set.Span) + 1, set.Span);
                Items(set.Items, indent + Step);
                break;
            case ScopeExpressionSyntax scope:
                Term(scope.Scope, indent);
                break;
            case ListScopeSyntax list:
                Braces(pieces.First(list.Span), list.Span);
                Items(list.Items, indent + Step);
                break;
            case SelectScopeSyntax selection:
                Iterator(selection, selection.Source, selection.Variable, selection.Condition, indent);
                break;
            case TypedScopeSyntax typed:
                TypeMark(typed.Type);
                Term(typed.Operand, indent);
                break;
            case ParameterSyntax { Kind: ParameterKind.Subject or ParameterKind.Target, TypeName: { } type }:
                TypeMark(type);
                break;
            case ArgumentSyntax argument:
                Argument(argument, indent);
                break;
            case NamedEventSyntax named:
                Call(named.Name, named.Arguments ?? [], indent + Step);
                break;
            case TimerEventSyntax timer:
                Call(timer.Function, timer.Arguments, indent + Step);
                break;
            case CountEventSyntax count:
                Terms([count.Count, count.Operand], indent);
                break;
            case DelayEventSyntax delay:
                Terms([delay.Operand, delay.Duration], indent);
                break;
            case CallActivitySyntax call:
                Call(call.Method, call.Arguments, indent + Step);
                break;
            case ScriptActivitySyntax call:
                Call(call.Script, call.Arguments, indent + Step);
                break;
            case SequenceActivitySyntax sequence:
                Operands(sequence, sequence.Steps, indent);
                break;
            case ParallelActivitySyntax parallel:
                Operands(parallel, parallel.Branches, indent);
                break;
        }
    }

    /// <summary>The operators before which a long line is broken. Those of one level make one chain, which is broken at all of them or none.</summary>
    private static (object Level, SyntaxNode Left, SyntaxNode Right)? LinkOf(SyntaxNode? node) => node switch
    {
        BinaryExpressionSyntax { Operator: >= BinaryOperator.And } logical => (logical.Operator, logical.Left, logical.Right),
        BinaryExpressionSyntax { Operator: BinaryOperator.Add or BinaryOperator.Subtract } sum => (BinaryOperator.Add, sum.Left, sum.Right),
        BinaryScopeSyntax scope => (ScopeOperator.Union, scope.Left, scope.Right),
        BinaryEventSyntax pair => (pair.Operator, pair.Left, pair.Right),
        WithinEventSyntax within => (EventOperator.Unless, within.Operand, within.Duration),
        _ => null,
    };

    private void Chain(SyntaxNode chain, object level, int indent)
    {
        List<SyntaxNode> operands = [];
        SyntaxNode rest = chain;
        for (; LinkOf(rest) is { } link && link.Level.Equals(level); rest = link.Left)
        {
            operands.Add(link.Right);
        }

        operands.Add(rest);
        operands.Reverse();
        Operands(chain, operands, indent);
    }

    private void Operands(SyntaxNode chain, IReadOnlyList<SyntaxNode> operands, int indent)
    {
        foreach (SyntaxNode operand in operands.Skip(1))
        {
            BreakIfLong(pieces.OuterFirst(operand) - 1, indent, chain.Span);
        }

        Terms(operands, indent + Step);
    }

    private void Iterator(SyntaxNode iterator, SyntaxNode source, NameSyntax firstVariable, SyntaxNode body, int indent)
    {
        Term(source, indent);
        int variable = pieces.First(firstVariable.Span);
        pieces[variable - 3].IsTight = pieces[variable - 2].IsTight = pieces[variable - 1].IsTight = true;
        BreakIfLong(pieces.OuterFirst(body), indent + Step, firstVariable.Span.Through(iterator.Span));
        Term(body, indent + Step);
    }

    // The readings of an argument differ only in spacing, and "a(x) -> b(x)" is more likely an event than a collection operation.
    private void Argument(ArgumentSyntax argument, int indent)
    {
        ExpressionSyntax? expression = argument.AsExpression();
        SyntaxNode? reading = expression is null or ArrowExpressionSyntax { Receiver: CallExpressionSyntax } ? argument.AsEvent() : null;
        if ((reading ?? expression ?? (SyntaxNode?)argument.AsScope()) is { } term)
        {
            Term(term, indent);
            return;
        }

        if (pieces[pieces.First(argument.Span)].Kind == TokenKind.OpenBrace)
        {
            Braces(pieces.First(argument.Span), argument.Span);
        }

        Actions(argument.AsActions() ?? [], indent + Step);
    }

    private void Call(SyntaxNode name, IReadOnlyList<SyntaxNode> arguments, int indent)
    {
        Piece next = pieces[pieces.Last(name.Span) + 1];
        next.IsTight |= next.Kind == TokenKind.OpenParenthesis;
        Items(arguments, indent);
    }

    private void Braces(int open, SourceSpan list) => pieces[open + 1].IsTight = pieces[pieces.Last(list)].IsTight = true;

    private void TypeMark(NameSyntax type) => pieces[pieces.First(type.Span)].IsTight = pieces[pieces.First(type.Span) + 1].IsTight = true;

    private void Items(IReadOnlyList<SyntaxNode> items, int indent)
    {
        Fill(items, indent);
        Terms(items, indent);
    }

    private void Terms(IReadOnlyList<SyntaxNode> terms, int indent)
    {
        foreach (SyntaxNode term in terms)
        {
            Term(term, indent);
        }
    }

    /// <summary>Puts as many items on each line as fit.</summary>
    private void Fill(IReadOnlyList<SyntaxNode> items, int indent)
    {
        for (int i = 1; i < items.Count; i++)
        {
            int first = pieces.OuterFirst(items[i]);
            pieces[first].Break = new LineBreak(BreakKind.Optional, indent, first, pieces.Last(items[i].Span));
        }
    }

    private void BreakIfLong(int piece, int indent, SourceSpan group) =>
        pieces[piece].Break = new LineBreak(BreakKind.Optional, indent, pieces.First(group), pieces.Last(group));
}
