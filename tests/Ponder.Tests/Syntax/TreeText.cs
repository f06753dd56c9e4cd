using System.Globalization;
using Ponder.Syntax;

namespace Ponder.Tests.Syntax;

/// <summary>Writes a tree with every grouping in view: round brackets for expressions, events and activities, square ones for scopes.</summary>
internal static class TreeText
{
    public static string Of(SyntaxNode node) => node switch
    {
        null => "",
        NameSyntax n => n.Text,
        ReferenceSyntax n => n.Text,
        LiteralExpressionSyntax n => n.Value is string text ? $"'{text}'" : Convert.ToString(n.Value ?? "Null", CultureInfo.InvariantCulture),
        NameExpressionSyntax n => n.Name,
        MemberExpressionSyntax n => $"{Of(n.Receiver)}.{n.Name}",
        CallExpressionSyntax n => $"{Of(n.Receiver)}.{n.Name}({Of(n.Arguments)})",
        ArrowExpressionSyntax n => $"{Of(n.Receiver)}->{n.Name}({Of(n.Variables)}|{Of(n.Arguments)})",
        UnaryExpressionSyntax n => $"({n.Operator} {Of(n.Operand)})",
        BinaryExpressionSyntax n => $"({Of(n.Left)} {n.Operator} {Of(n.Right)})",
        IfExpressionSyntax n => $"({Of(n.Condition)} ? {Of(n.Then)} : {Of(n.Else)})",
        SetExpressionSyntax n => $"Set({Of(n.Items)})",
        ScopeExpressionSyntax n => $"scope:{Of(n.Scope)}",
        PathScopeSyntax n => $"path({string.Join(", ", n.Segments)})",
        NameScopeSyntax n => n.Name,
        ListScopeSyntax n => $"list({Of(n.Items)})",
        BinaryScopeSyntax n => $"[{Of(n.Left)} {n.Operator} {Of(n.Right)}]",
        SelectScopeSyntax n => $"[{Of(n.Source)} where {n.Variable}: {Of(n.Condition)}]",
        TypedScopeSyntax n => $"[<{n.Type}> {Of(n.Operand)}]",
        NamedEventSyntax n => n.Arguments is null ? n.Name.Text : $"{n.Name}({Of(n.Arguments)})",
        TimerEventSyntax n => $"timer:{n.Function}({Of(n.Arguments)})",
        CountEventSyntax n => $"({Of(n.Count)} Times {Of(n.Operand)})",
        DelayEventSyntax n => $"({Of(n.Operand)} Delay {Of(n.Duration)})",
        WithinEventSyntax n => $"({Of(n.Operand)} Within {Of(n.Duration)})",
        BinaryEventSyntax n => $"({Of(n.Left)} {n.Operator} {Of(n.Right)})",
        CallActivitySyntax n => $"{n.Receiver}.{n.Method}({Of(n.Arguments)})",
        ScriptActivitySyntax n => $"run:{n.Script}({Of(n.Arguments)})",
        SequenceActivitySyntax n => $"seq({Of(n.Steps)})",
        ParallelActivitySyntax n => $"par({Of(n.Branches)})",
        IfActivitySyntax n => $"if({Of(n.Condition)}, {Of(n.Then)}, {Of(n.Else)})",
        ActionSyntax n => $"{n.Name?.Text ?? "*"}({Of(n.Parameters)}){Of(n.Filters)}",
        FilterSyntax n => $"{Of(n.Condition)}{{{Of(n.Assignments)}}}",
        AssignmentSyntax n => $"{n.Kind}:{n.Variable}:{n.Name}={Of(n.Value)}",
        ScopeElementSyntax n => $"{n.Kind} {n.Variable}={Of(n.Scope)}",
        ActionElementSyntax n => $"Action {Of(n.Actions)}",
        ExpressionElementSyntax n => $"{n.Kind} {Of(n.Expression)}",
        EventElementSyntax n => $"On {Of(n.Event)}",
        ActivityElementSyntax n => $"{n.Kind} {Of(n.Activity)}",
        RaisesElementSyntax n => $"Raises {n.Event}({Of(n.Arguments)})",
        MetaBodyElementSyntax n => $"Body {Of(n.Variables)}: {Of(n.Condition)}",
        MetaVariableSyntax n => $"{n.Name}={Of(n.Value)}",
        ParameterSyntax n => $"{n.Kind}:{n.TypeName}:{n.Name}",
        ArgumentSyntax n => n.Span.Text,
        InstantiationSyntax n => $"{n.Type}({Of(n.Arguments)})",
        ErrorMemberSyntax n => $"error {n.Name}",
        ImportFileSyntax n => $"file {n.File}",
        ImportGroupSyntax n => $"group {n.Group}",
        ConstantSyntax n => $"{n.Kind} {n.Name}={Of(n.Value)}",
        SetConstantSyntax n => $"set {n.Name}={Of(n.Scope)}",
        ConstraintSyntax n => $"constraint {n.Name}({Of(n.Parameters)})={Of(n.Body)}",
        EventDeclarationSyntax n => $"event {n.Name}({Of(n.Parameters)})={Of(n.Body)}",
        ScriptSyntax n => $"script {n.Name}({Of(n.Parameters)}) {Of(n.Body)}",
        DefinitionSyntax n => $"{(n.IsType ? "type" : "inst")} {n.Kind} {n.Name}" + Part(" of ", Of(n.Authorisation)) + Part(" takes ", Of(n.Parameters))
            + Part(" extends ", Of(n.Extends)) + Part(" = ", Of(n.InstanceOf)) + Part(" @ ", Of(n.SubjectDomain))
            + $" {{{Of(n.Elements)}{Of(n.Members)}}}" + (n.HasErrors ? "!" : ""),
        _ => throw new ArgumentOutOfRangeException(nameof(node)),
    };

    public static string Of(IEnumerable<SyntaxNode> nodes) => string.Join(", ", nodes.Select(Of));

    private static string Part(string label, string text) => text.Length == 0 ? "" : label + text;
}
