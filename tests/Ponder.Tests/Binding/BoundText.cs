using Ponder.Model;

namespace Ponder.Tests.Binding;

/// <summary>Writes the bound model compactly, so that a test's expectation fits on a line.</summary>
internal static class BoundText
{
    public static string Of(object? node) => node switch
    {
        null => "-",
        ConstantExpr n => n.Value.Kind == Ponder.Values.ValueKind.Duration ? n.Value.Duration.ToString() : n.Value.ToString(),
        PartyExpr n => n.Party.ToString(),
        ArgumentExpr n => "arg:" + n.Key,
        ContextExpr n => "context:" + n.Key,
        ResultExpr => "Result",
        SelfExpr => "Self",
        VariableExpr n => $"${n.Slot}",
        ElementExpr n => $"#{n.Level}",
        MemberExpr n => $"{Of(n.Owner)}.{n.Key}",
        UnaryExpr n => Call(n.Operator, n.Operand),
        BinaryExpr n => Call(n.Operator, n.Left, n.Right),
        BuiltinExpr n => Call(n.Function, [.. n.Arguments]),
        IterateExpr n => Call($"{n.Iterator}#{n.Level}{(n.Variables == 2 ? "x2" : "")}{(n.DropsUnknown ? "!" : "")}", n.Source, n.Body),
        KindOfExpr n => Call("Is" + n.TypeName, n.Operand),
        HostCallExpr n => Call(n.Function.Name, [.. n.Arguments]),
        DomainScope n => n.Path.Text,
        IdScope n => $"{{{Of(n.Id)}}}",
        SelectScope n => Call($"Where#{n.Level}", n.Source, n.Condition),
        TypedScope n => $"<{n.TypeName}>{Of(n.Source)}",
        Expr or Scope => Call(node.GetType().Name.Replace(node is Expr ? "Expr" : "Scope", "", StringComparison.Ordinal), [.. Trees.Children(node)]),
        RaisedEvent n => Call(n.Key, [.. n.Arguments.Select(argument => argument.Slot is { } slot ? $"${slot}" : argument.Literal?.ToString() ?? "_")]),
        NamedEvent n => $"[{Of(n.Event)} shows {string.Join(',', n.ShownSlots)}]",
        RepeatedEvent n => $"{n.Count}*{Of(n.Event)}",
        SequenceEvent n => Call("Then", n.First, n.Then),
        BothEvent n => Call("Both", n.Left, n.Right),
        EitherEvent n => Call("Either", n.Left, n.Right),
        DelayedEvent n => Call("Delay", n.Event, n.Delay),
        WithinEvent n => Call("Within", n.Event, n.Window),
        UnlessEvent n => Call("Unless", n.Event, n.Cancel),
        IntervalTimer n => Call("Every", n.Interval),
        CalendarTimer n => n.Cron,
        CallStep n => Call((n.OnTarget ? "Target." : "") + n.Name, [.. n.Arguments]),
        ScriptStep n => Call(n.Script, [.. n.Arguments]),
        SequenceStep n => Call("Sequence", [.. n.Steps]),
        ParallelStep n => Call("Parallel", [.. n.Steps]),
        BranchStep n => Call("If", n.Condition, n.Then, n.Else),
        StepArgument n => n.Value is null ? $"out ${n.OutSlot}" : Of(n.Value),
        ActionPattern n => Call(n.Key, [.. n.Parameters.Select(parameter => parameter.Policy?.Text ?? parameter.Key)]) + string.Concat(n.Filters.Select(Of)),
        FilterBlock n => $" {(n.Condition is null ? "" : Call(n.TestsAfterCall ? "after" : "before", n.Condition))}{{{string.Join("; ", n.Steps.Select(Of))}}}",
        FilterStep n => $"{n.Slot}{(n.Key.Length == 0 ? "" : ":" + n.Key)}{Of(n.Edit)}",
        ReplaceEdit n => " = " + Of(n.Value),
        FieldEdit n => $".{n.Key}{Of(n.Edit)}",
        EachEdit n => $"[${n.Slot}]{string.Concat(n.Edits.Select(Of))}",
        BasicPolicy n => $"{Of(n.SubjectScope)} | {Of(n.TargetScope)} | {string.Join(", ", n.ActionPatterns.Select(Of))} | {Of(n.Condition)}",
        _ => node.ToString()!,
    };

    private static string Call(object name, params object?[] arguments) => $"{name}({string.Join(", ", arguments.Select(Of))})";
}
