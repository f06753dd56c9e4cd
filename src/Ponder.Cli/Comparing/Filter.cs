using Ponder.Cli.Shell;
using Ponder.Cli.Solving;
using Ponder.Model;

namespace Ponder.Cli.Comparing;

/// <summary>One assignment of a filter block, with the block's condition.</summary>
internal sealed class Filter
{
    private readonly string[] _writes;
    private readonly string[] _reads;

    public Filter(BasicPolicy policy, FilterBlock block, FilterStep step, int index)
    {
        Text = Words.OneLine(step.Span.Text).TrimEnd(';');
        Condition = block.Condition;
        _writes = [.. Places(step.Slot == FilterSlot.Result ? "result." : $"argument {step.Key}.", step.Edit)];
        string[] valueReads = [.. PolicyParts.Values(step.Edit).SelectMany(Places)];
        _reads = [.. valueReads, .. block.Condition is null ? [] : Places(block.Condition)];

        // One that reads what it writes does something more each time it runs, so no other can stand in for it.
        Key = Overlap(valueReads, _writes) && !IsSelection(step.Edit) ? Fingerprint.Of(step, policy.Name, index) : Fingerprint.Of(step);
    }

    public string Text { get; }

    public Expr? Condition { get; }

    /// <summary>The same for assignments that do the same.</summary>
    public string Key { get; }

    /// <summary>Whether running this one changes what the other does, or undoes it.</summary>
    public bool Disturbs(Filter other) => Overlap(_writes, other._writes) || Overlap(_writes, other._reads);

    private static bool IsSelection(Edit edit) => edit is ReplaceEdit { Value: IterateExpr { Iterator: Iterator.Select or Iterator.Reject, Source: ResultExpr } };

    private static bool Overlap(string[] places, string[] others) =>
        places.Any(place => others.Any(other => place.StartsWith(other, StringComparison.Ordinal) || other.StartsWith(place, StringComparison.Ordinal)));

    private static IEnumerable<string> Places(string owner, Edit edit) => edit switch
    {
        FieldEdit field => Places($"{owner}{field.Key}.", field.Edit),
        EachEdit each => each.Edits.SelectMany(inner => Places(owner, inner)),
        _ => [owner],
    };

    private static IEnumerable<string> Places(object node) => node switch
    {
        MemberExpr { Owner: ResultExpr or VariableExpr } member => [$"result.{member.Key}."],
        ResultExpr or VariableExpr => ["result."],
        ArgumentExpr argument => [$"argument {argument.Key}."],
        _ => Trees.Children(node).SelectMany(Places),
    };
}
