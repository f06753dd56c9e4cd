namespace Ponder.Tests.Properties.Reference;

/// <summary>A scope, which prints as Ponder text.</summary>
internal abstract record Area
{
    private bool HasMark => this is Marked || (this is Combined both && (both.Left.HasMark || both.Right.HasMark)) || (this is Selected some && some.From.HasMark);

    private string Operand => this is Combined or Marked ? $"({this})" : ToString();

    public sealed override string ToString() => this switch
    {
        Members { IsBare: true } members => members.Path[1..],
        Members members => members.Path,
        Listed listed => $"{{{string.Join(", ", listed.Items)}}}",
        Combined { Left: Combined } chain => $"{chain.Left} {chain.Operator} {chain.Right.Operand}",
        Combined pair => $"{pair.Left.Operand} {pair.Operator} {pair.Right.Operand}",
        Selected selected => $"{selected.From.Operand}->select(x | {selected.Test})",
        Marked marked => $"<{marked.Type}> {(marked.Of.HasMark ? marked.Of.Operand : marked.Of)}",
        _ => throw new NotSupportedException(GetType().Name),
    };
}

internal sealed record Members(string Path, bool IsBare = false) : Area;

/// <summary>Braces, whose items are each a <see cref="Members"/> or a <see cref="Term"/> that gives an id.</summary>
internal sealed record Listed(params object[] Items) : Area;

internal sealed record Combined(Area Left, char Operator, Area Right) : Area;

internal sealed record Selected(Area From, Term Test) : Area;

internal sealed record Marked(string Type, Area Of) : Area;
