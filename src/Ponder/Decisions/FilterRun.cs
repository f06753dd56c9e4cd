using Ponder.Compilation;
using Ponder.Domains;
using Ponder.Model;
using Ponder.Values;

namespace Ponder.Decisions;

/// <summary>The filters of one permitted call: first what runs before it, then what runs after. It belongs to one caller.</summary>
internal sealed class FilterRun
{
    private readonly List<Turn> _after = [];
    private readonly List<Match> _permits;
    private readonly PlacedObject _caller;
    private Request _request;

    /// <param name="request">The request that was permitted.</param>
    /// <param name="matches">What applied to it.</param>
    public FilterRun(in Request request, List<Match> matches)
    {
        _request = request;
        _caller = request.Subject;
        _permits = [.. matches.Where(match => match.Rule.Filters is not null).DistinctBy(match => (match.Rule, match.Grantor.Ref))
            .OrderByDescending(match => match.Rule.IfTrue).ThenBy(match => match.Rule.Pattern.Span.Start).ThenBy(match => match.Grantor.Ref, ObjectRef.Order)];
        _request.Frame = new Value[_permits.Select(match => match.Rule.Filters!.FrameSize).DefaultIfEmpty().Max()];
    }

    /// <summary>The arguments as the filters have left them: a plain record, or a list if they go by position.</summary>
    public Value Arguments => _request.Arguments;

    /// <summary>The keys of the arguments that an <c>in</c> or <c>out</c> filter assigned.</summary>
    public HashSet<string> Assigned { get; } = [];

    /// <summary>After <see cref="After"/>, the filtered result.</summary>
    public Value Result => _request.Result;

    /// <summary>After <see cref="After"/>, the filtered <c>out</c> values.</summary>
    public AttributeBag Outs { get; private set; } = AttributeBag.Empty;

    /// <summary>Whether anything is still owed once <see cref="Before"/> has run.</summary>
    public bool RunsAfterCall => _after.Count > 0;

    /// <summary>Which filter could not be applied, and why.</summary>
    public string? Failure { get; private set; }

    /// <summary>Runs the conditions that do not need the result, and the <c>in</c> filters. False refuses the call.</summary>
    public bool Before()
    {
        foreach (var permit in _permits)
        {
            foreach (var block in permit.Rule.Filters!.Blocks)
            {
                var turn = new Turn(permit, block);
                var holds = block.Source.TestsAfterCall ? Truth.True : Test(turn);
                if (holds == Truth.Unknown || (holds == Truth.True && !Apply(turn, slot => slot == FilterSlot.In)))
                {
                    return false;
                }

                if (holds == Truth.True && (block.Source.TestsAfterCall || block.Steps.Any(step => step.Source.Slot != FilterSlot.In)))
                {
                    _after.Add(turn);
                }
            }
        }

        return true;
    }

    /// <summary>Runs the rest. False withholds the result and the <c>out</c> values.</summary>
    /// <param name="result">What the call returned; null if it is not to be filtered, which skips whatever needs it.</param>
    /// <param name="outs">The call's <c>out</c> values.</param>
    public bool After(Value? result, AttributeBag outs)
    {
        _request.Result = result is { Kind: ValueKind.Missing } ? Value.Null : result ?? Value.Unknown;
        Outs = outs;
        foreach (var turn in _after.Where(turn => result is not null || !turn.Block.Source.TestsAfterCall))
        {
            ShowOuts(turn);
            var holds = turn.Block.Source.TestsAfterCall ? Test(turn) : Truth.True;
            if (holds == Truth.Unknown || (holds == Truth.True && !Apply(turn, slot => slot == FilterSlot.Out || (slot == FilterSlot.Result && result is not null))))
            {
                return false;
            }
        }

        return true;
    }

    private Truth Test(Turn turn)
    {
        Enter(turn);
        var holds = turn.Block.Condition?.Evaluate(ref _request) ?? Truth.True;
        if (holds == Truth.Unknown)
        {
            var condition = turn.Block.Source.Condition!.Span;
            Failure = $"The filter condition '{condition.Text}' at {condition.Location} is unknown.";
        }

        return holds;
    }

    private bool Apply(Turn turn, Func<FilterSlot, bool> isDue)
    {
        Enter(turn);
        foreach (var step in turn.Block.Steps)
        {
            if (isDue(step.Source.Slot) && !TryApply(turn, step))
            {
                Failure = $"The filter '{step.Source.Span.Text}' at {step.Source.Span.Location} has an unknown value, or assigns to something that is not there.";
                return false;
            }
        }

        return true;
    }

    private bool TryApply(Turn turn, CompiledStep step)
    {
        try
        {
            return step.Source.Slot switch
            {
                FilterSlot.In => EditArgument(turn, step),
                FilterSlot.Out => EditOut(turn, step),
                _ => (_request.Result = step.Edit.Apply(ref _request, _request.Result)).Kind != ValueKind.Unknown,
            };
        }
        catch (Exception)
        {
            // Copying runs the application's constructors and collections.
            return false;
        }
    }

    private bool EditArgument(Turn turn, CompiledStep step)
    {
        var key = step.Source.Key;
        Assigned.Add(key);
        if (Arguments.Kind == ValueKind.List)
        {
            var items = Arguments.ToArray();
            var position = turn.Permit.Rule.Pattern.PositionOf(key);
            _request.Arguments = Value.OfList(items);
            return position >= 0 && position < items.Length && (items[position] = step.Edit.Apply(ref _request, items[position])).Kind != ValueKind.Unknown;
        }

        var arguments = NamedArguments();
        if (!TryEdit(ref arguments, step))
        {
            return false;
        }

        _request.Arguments = Value.Of(arguments);
        return true;
    }

    private bool EditOut(Turn turn, CompiledStep step)
    {
        Assigned.Add(step.Source.Key);
        var outs = Outs;
        var edited = TryEdit(ref outs, step);
        Outs = outs;
        ShowOuts(turn);
        return edited;
    }

    private bool TryEdit(ref AttributeBag fields, CompiledStep step)
    {
        var key = step.Source.Key;
        if (fields.Fields.Count(field => field.Key == key) != 1 || step.Edit.Apply(ref _request, fields[key]) is not { Kind: not ValueKind.Unknown } edited)
        {
            return false;
        }

        fields = fields.With(key, edited);
        return true;
    }

    // After the call, an out parameter's name reads what the method left in it.
    private void ShowOuts(Turn turn)
    {
        if (Outs.Fields.Count > 0 && Arguments.Kind != ValueKind.List)
        {
            _request.Arguments = Value.Of(NamedArguments().With(Outs));
        }
        else if (Outs.Fields.Count > 0)
        {
            var names = turn.Permit.Rule.Pattern.Parameters;
            _request.Arguments = Value.OfList([.. Arguments.ToArray().Select((item, i) => i < names.Count && Outs.TryGet(names[i].Key, out var left) ? left : item)]);
        }
    }

    private AttributeBag NamedArguments() =>
        Arguments.Kind != ValueKind.Record ? AttributeBag.Empty : Arguments.Instance as AttributeBag ?? new([.. Arguments.RecordShape.Fields(Arguments.Instance)]);

    private void Enter(Turn turn)
    {
        _request.Subject = turn.Permit.Grant is null ? _caller : turn.Permit.Grantor;
        _request.Pattern = turn.Permit.Rule.Pattern;
    }

    private sealed record Turn(Match Permit, CompiledBlock Block);
}
