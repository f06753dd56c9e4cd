using Ponder.Model;
using Ponder.Values;

namespace Ponder.Obligations;

/// <summary><c>e(a, "x", _)</c>.</summary>
internal sealed class RaisedNode(RaisedEvent pattern, int[] slots, int width) : EventNode(slots, slots)
{
    private readonly int _actionPosition = AccessEvents.Includes(pattern.Key) ? AccessEvents.ActionPosition : -1;

    public string Key => pattern.Key;

    /// <summary>Whether the arguments equal its literals. It reads no state, so it needs no lock.</summary>
    public bool Accepts(Value[] arguments)
    {
        for (var i = 0; i < pattern.Arguments.Count; i++)
        {
            if (pattern.Arguments[i].Literal is { } literal && !Matches(literal, At(arguments, i), i))
            {
                return false;
            }
        }

        return true;
    }

    public override void Feed(in Stimulus stimulus, List<Occurrence> output)
    {
        if (stimulus.Source as string != pattern.Key || !Accepts(stimulus.Arguments))
        {
            return;
        }

        var names = new Value[width];
        for (var i = 0; i < pattern.Arguments.Count; i++)
        {
            if (pattern.Arguments[i].Slot is not { } slot)
            {
                continue;
            }

            var argument = At(stimulus.Arguments, i);
            if (names[slot].Kind != ValueKind.Unknown && !Correlation.Same(names[slot], argument))
            {
                return;
            }

            names[slot] = argument;
        }

        output.Add(new(names, stimulus.Now));
    }

    // Unknown marks a name as unbound, so an argument that has no value in the language, such as NaN, becomes missing.
    private static Value At(Value[] arguments, int position) =>
        position >= arguments.Length ? Value.Null : arguments[position].Kind == ValueKind.Unknown ? Value.Missing : arguments[position];

    private bool Matches(in Value literal, in Value argument, int position) =>
        Correlation.Same(literal, argument)
        || (position == _actionPosition && literal.Kind == ValueKind.Text && argument.Kind == ValueKind.Text && Names.ActionKey(literal.Text) == Names.ActionKey(argument.Text));
}
