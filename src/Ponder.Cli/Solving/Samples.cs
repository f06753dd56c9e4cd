using Ponder.Values;

namespace Ponder.Cli.Solving;

/// <summary>
/// A few values that stand for all that a variable can hold: each constant that it is tested against, one value from each gap between them,
/// and one of every other kind. If none passes the tests, no value does. The most readable come first.
/// </summary>
internal static class Samples
{
    /// <summary>A Monday.</summary>
    public static readonly DateTimeOffset Noon = new(2026, 1, 5, 12, 0, 0, TimeSpan.Zero);

    public static readonly Value OtherText = Value.Of("other");

    /// <summary>An id that no policy names.</summary>
    public static readonly Value NobodysId = Value.OfId("\uFFFF");

    private static readonly Value[] NoOrYes = [Value.Of(false), Value.Of(true)];
    private static readonly Value[] Standings = [.. Enum.GetValues<Standing>().Select(standing => Value.OfInteger((long)standing))];
    private static readonly Value[] OtherKinds = [OtherText, Value.Of(0m), Value.Of(true), Value.Of(false), Value.Missing, Value.OfList(), Value.Unknown];

    public static Value NewId { get; } = Value.OfId("new");

    public static Value NewType { get; } = Value.Of("Object");

    public static IEnumerable<Value> Passing(Variable variable, List<ValueTest> tests) =>
        Of(variable.Kind, tests is [var only] ? only.Constants : [.. tests.SelectMany(test => test.Constants)]).Where(value => Passes(value, tests));

    public static bool Passes(Value value, List<ValueTest> tests)
    {
        foreach (var test in tests)
        {
            if (!test.Passes(value))
            {
                return false;
            }
        }

        return true;
    }

    public static IEnumerable<Value> Of(VariableKind kind, Value[] constants) => kind switch
    {
        VariableKind.Id => Around(constants).Prepend(NewId).Concat(Between(constants)).Concat(constants.Select(OtherReading)).Select(value => value.AsId()).Where(id => id.IsKnown),
        VariableKind.Type => Around(constants).Prepend(NewType).Concat(Between(constants)).Where(type => type.Kind == ValueKind.Text && type.Text.Length > 0),
        VariableKind.IsSystem or VariableKind.IsOfType => NoOrYes,
        VariableKind.Standing => Standings,
        VariableKind.GrantAge or VariableKind.Relays => constants.Where(limit => limit.Integer > 0).Prepend(Value.OfInteger(0)),
        VariableKind.TimeOfDay => [Value.Of(Noon.TimeOfDay), .. constants.Where(time => time.Integer is >= 0 and < TimeSpan.TicksPerDay), Value.Of(TimeSpan.Zero)],
        VariableKind.Day => Temporal.DayNames.Select(day => Value.Of(day)),
        VariableKind.Now => Around(constants).Concat(Between(constants)).Where(value => value.Kind == ValueKind.Instant).Prepend(Value.Of(Noon)),
        VariableKind.Today => Around(constants).Where(value => value.Kind == ValueKind.Date).Prepend(Value.Of(DateOnly.FromDateTime(Noon.Date))),
        _ => Around(constants).Concat(Between(constants).Where(value => value.Kind != ValueKind.Text)).Concat(OtherKinds).Concat(Between(constants)).Concat(Disguised(constants)).Concat(AcrossIds(constants)),
    };

    /// <summary>The Guid or duration that some text also equals; unknown if there is none.</summary>
    public static Value OtherReading(Value constant) => constant.Kind != ValueKind.Text ? Value.Unknown
        : Guid.TryParse(constant.Text, out var guid) ? Value.Of(guid)
        : Temporal.TryParseDuration(constant.Text, out var duration) ? Value.Of(duration)
        : Value.Unknown;

    /// <summary>The values, and a step to either side of each.</summary>
    public static IEnumerable<Value> Around(Value[] values) => values.Concat(values.SelectMany(value => (Value[])[Step(value, 1), Step(value, -1)]).Where(value => value.IsKnown));

    private static Value Step(Value value, int by) => value.Kind switch
    {
        ValueKind.Number => Arithmetic.Add(value, Value.Of((decimal)by)),
        ValueKind.Date or ValueKind.Instant => Arithmetic.Add(value, Value.Of(TimeSpan.FromDays(by))),
        _ => Value.Unknown,
    };

    private static IEnumerable<Value> Between(Value[] constants)
    {
        var numbers = constants.Where(constant => constant.Kind == ValueKind.Number).Select(constant => constant.Number).Order().ToList();
        for (var i = 1; i < numbers.Count; i++)
        {
            yield return Value.Of(numbers[i - 1] < 0 && numbers[i] > 0 ? 0 : numbers[i - 1] + ((numbers[i] - numbers[i - 1]) / 2));
        }

        foreach (var instant in constants.Where(constant => constant.Kind == ValueKind.Instant))
        {
            yield return Value.Of(new DateTimeOffset(Math.Min(instant.Integer + 1, DateTime.MaxValue.Ticks), TimeSpan.Zero));
            yield return Value.Of(new DateTimeOffset(Math.Max(instant.Integer - 1, 0), TimeSpan.Zero));
        }

        // Nothing sorts between some text and that text followed by U+0000.
        foreach (var suffix in (string[])["2", "\0"])
        {
            foreach (var text in constants.Where(constant => constant.Kind == ValueKind.Text).Append(Value.Of("")))
            {
                yield return Value.Of(text.Text + suffix);
            }
        }

        yield return Value.Of("");
    }

    // What a C# caller can pass that equals constants of another kind or spelling.
    private static IEnumerable<Value> Disguised(Value[] constants) => constants.SelectMany(constant => (IEnumerable<Value>)(constant switch
    {
        { Form: ValueForm.Integer } => [constant.AsId(), NewId, Value.Of(constant.Number)],
        { Kind: ValueKind.Number } => [constant.AsId()],
        _ when Arithmetic.TryDuration(constant, out var duration) => Ticks(duration.Ticks),
        _ => [OtherReading(constant)],
    }));

    // An id compares with an integer, but not with another number. So beside one, each stretch needs a value of the other form too.
    private static IEnumerable<Value> AcrossIds(Value[] constants)
    {
        var ids = Array.FindAll(constants, constant => constant.Form is ValueForm.Id or ValueForm.IntegerId);
        var points = constants.Where(constant => constant.Kind == ValueKind.Number).Select(constant => constant.Number)
            .Concat(ids.Select(id => Comparisons.TryReadInteger(id.Text, out var integer) ? integer : 0m));
        var integers = from point in ids.Length == 0 ? [] : points
                       from step in (int[])[0, 1, -1]
                       select Value.OfInteger((long)Math.Clamp(Math.Floor(point), long.MinValue + 1, long.MaxValue - 1) + step);
        return Array.Exists(constants, constant => constant.Form == ValueForm.Integer)
            ? integers.Concat(constants.Concat(Between(constants)).Where(value => value.Kind == ValueKind.Text).Select(text => text.AsId()))
            : integers;
    }

    private static IEnumerable<Value> Ticks(long ticks) =>
        from near in (long[])[ticks, Math.Max(ticks, long.MinValue + 1) - 1, Math.Min(ticks, long.MaxValue - 1) + 1] select Value.Of(new TimeSpan(near));
}
