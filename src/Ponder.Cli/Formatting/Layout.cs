using Ponder.Syntax;

namespace Ponder.Cli.Formatting;

/// <summary>Walks the tree, and marks on the pieces where spaces, semicolons and line breaks go. This part lays out statements and blocks.</summary>
internal sealed partial class Layout(PieceList pieces)
{
    public const int Step = 4;

    // Elements' values line up after the longest keywords, "subject" and "grantee".
    private const int KeywordWidth = 7;

    public void Arrange(FileSyntax file)
    {
        for (int i = 1; i < pieces.Count; i++)
        {
            TokenKind before = pieces[i - 1].Kind;
            pieces[i].IsTight = before is TokenKind.OpenParenthesis or TokenKind.OpenBracket or TokenKind.Dot
                || pieces[i].Kind is TokenKind.CloseParenthesis or TokenKind.CloseBracket or TokenKind.Comma
                || (pieces[i].Kind == TokenKind.Dot && before != TokenKind.Path);
        }

        Members(file.Members, indent: 0);
        pieces[pieces.Count - 1].Break = new LineBreak(BreakKind.Statement, 0);
    }

    private static bool HasBlock(MemberSyntax member) => member is ScriptSyntax or DefinitionSyntax { InstanceOf: null };

    private void Members(IReadOnlyList<MemberSyntax> members, int indent)
    {
        for (int i = 0; i < members.Count; i++)
        {
            MemberSyntax member = members[i];
            Statement(member, indent, endsWithSemicolon: !HasBlock(member));
            if (i > 0 && (HasBlock(member) || HasBlock(members[i - 1])))
            {
                pieces[pieces.First(member.Span)].Break = new LineBreak(BreakKind.Paragraph, indent);
            }

            Member(member, indent);
        }
    }

    private void Member(MemberSyntax member, int indent)
    {
        switch (member)
        {
            case DefinitionSyntax definition:
                Definition(definition, indent);
                break;
            case ConstantSyntax constant:
                Term(constant.Value, indent + Step);
                break;
            case SetConstantSyntax set:
                Term(set.Scope, indent + Step);
                break;
            case ConstraintSyntax constraint:
                Call(constraint.Name, constraint.Parameters, indent + Step);
                Term(constraint.Body, indent + Step);
                break;
            case EventDeclarationSyntax declaration:
                Call(declaration.Name, declaration.Parameters, indent + Step);
                Term(declaration.Body, indent + Step);
                break;
            case ScriptSyntax script:
                Call(script.Name, script.Parameters, indent + Step);
                ScriptPart(script.Body, indent);
                break;
        }
    }

    private void Definition(DefinitionSyntax definition, int indent)
    {
        int kind = pieces.First(definition.KindSpan);
        pieces[kind + 1].IsTight = pieces.Last(definition.KindSpan) > kind;
        if (definition.Span.Start == definition.KindSpan.Start)
        {
            // Each definition says what it is, so that moving one does not change the next.
            pieces[kind].Text = (definition.IsType ? "type " : "inst ") + pieces[kind].Text;
        }

        Call(definition.Name, definition.Parameters, indent + Step);
        if (definition.InstanceOf is { } instance)
        {
            Call(instance.Type, instance.Arguments, indent + Step);
            return;
        }

        if (definition.Extends is { } parent)
        {
            Call(parent.Type, parent.Arguments, indent + (2 * Step));
            BreakIfLong(pieces.First(parent.Span) - 1, indent + Step, definition.Span.Through(parent.Span));
        }

        Members(definition.Members, indent + Step);
        foreach (ElementSyntax element in definition.Elements)
        {
            Element(element, indent + Step);
        }

        CloseBlock(definition.SubjectDomain is { } domain ? pieces.First(domain.Span) - 2 : pieces.Last(definition.Span), indent);
    }

    private void Element(ElementSyntax element, int indent)
    {
        if (element is RaisesElementSyntax raises)
        {
            Call(raises.Event, raises.Arguments, indent);
            return;
        }

        if (element is MetaBodyElementSyntax body)
        {
            foreach (SyntaxNode statement in body.Variables.Append<SyntaxNode>(body.Condition))
            {
                Statement(statement, indent);
                Term((statement as MetaVariableSyntax)?.Value ?? statement, indent + Step);
            }

            return;
        }

        Statement(element, indent);
        int keyword = pieces.First(element.Span);
        pieces[keyword].Text = pieces[keyword].Text.PadRight(KeywordWidth);
        indent += KeywordWidth + 1;
        switch (element)
        {
            case ActionElementSyntax actions:
                Actions(actions.Actions, indent);
                break;
            case ScopeElementSyntax scope:
                Term(scope.Scope, indent);
                break;
            case ExpressionElementSyntax expression:
                Term(expression.Expression, indent);
                break;
            case EventElementSyntax trigger:
                Term(trigger.Event, indent);
                break;
            case ActivityElementSyntax activity:
                Term(activity.Activity, indent);
                break;
        }
    }

    private void Actions(IReadOnlyList<ActionSyntax> actions, int indent)
    {
        Fill(actions, indent);
        bool oneToALine = actions.Any(action => action.Filters.Count > 0);
        for (int i = 0; i < actions.Count; i++)
        {
            ActionSyntax action = actions[i];
            if (i > 0 && oneToALine)
            {
                pieces[pieces.First(action.Span)].Break = new LineBreak(BreakKind.Line, indent);
            }

            if (action.Name is not null)
            {
                Call(action.Name, action.Parameters, indent + Step);
            }

            bool ownLines = action.Filters.Count > 1;
            foreach (FilterSyntax filter in action.Filters)
            {
                pieces[pieces.First(filter.Span)].Break = ownLines ? new LineBreak(BreakKind.Line, indent + Step) : null;
                Filter(filter, ownLines ? indent + Step : indent);
            }
        }
    }

    private void Filter(FilterSyntax filter, int indent)
    {
        Term(filter.Condition, indent + (2 * Step));
        foreach (AssignmentSyntax assignment in filter.Assignments)
        {
            int first = pieces.First(assignment.Span);
            BreakIfLong(first, indent + Step, filter.Span);
            pieces[pieces.Last(assignment.Span)].Text += ";";
            if (assignment.Kind == AssignmentKind.EachField)
            {
                int arrow = first + 1 + (2 * assignment.FromResult.Count);
                pieces[arrow].IsTight = pieces[arrow + 1].IsTight = pieces[arrow + 2].IsTight = true;
            }

            Term(assignment.Value, indent + (2 * Step));
        }

        BreakIfLong(pieces.Last(filter.Span), indent, filter.Span);
    }

    /// <summary>A script's block, or an <c>if</c> with its blocks.</summary>
    private void ScriptPart(ActivitySyntax? part, int indent)
    {
        if (part is IfActivitySyntax choice)
        {
            Term(choice.Condition, indent + (2 * Step));
            ScriptPart(choice.Then, indent);
            ScriptPart(choice.Else, indent);
        }
        else if (part is SequenceActivitySyntax block)
        {
            foreach (ActivitySyntax statement in block.Steps)
            {
                Statement(statement, indent + Step, endsWithSemicolon: statement is not IfActivitySyntax);
                if (statement is IfActivitySyntax)
                {
                    ScriptPart(statement, indent + Step);
                }
                else
                {
                    Term(statement, indent + (2 * Step));
                }
            }

            CloseBlock(pieces.Last(block.Span), indent);
        }
    }

    private void Statement(SyntaxNode statement, int indent, bool endsWithSemicolon = true)
    {
        pieces[pieces.OuterFirst(statement)].Break = new LineBreak(BreakKind.Statement, indent);
        pieces[pieces.OuterLast(statement)].Text += endsWithSemicolon ? ";" : "";
    }

    private void CloseBlock(int close, int indent)
    {
        bool isEmpty = pieces[close - 1].Kind == TokenKind.OpenBrace && pieces[close].Comments.Count == 0;
        pieces[close].Break = isEmpty ? null : new LineBreak(BreakKind.Line, indent);
    }
}
