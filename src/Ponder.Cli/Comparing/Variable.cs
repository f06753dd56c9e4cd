using System.Globalization;
using Ponder.Model;
using Ponder.Values;

namespace Ponder.Cli.Comparing;

/// <summary>Something about a request that is left open: an argument, the time of day, a membership, or an expression that is not looked into.</summary>
/// <param name="describe">Says in words that it has a value; null if that is not worth saying.</param>
internal sealed class Variable(Func<Value, string?> describe)
{
    /// <summary>Stands for any text that the policies do not mention.</summary>
    public static readonly Value OtherText = Value.Of("\uFFFF");

    public static readonly Value[] YesOrNo = [Value.Of(false), Value.Of(true)];

    /// <summary>All the values that it can have, if they are few.</summary>
    public Value[]? Choices { get; init; }

    /// <summary>It is a duration from zero to this, not included, and never unknown.</summary>
    public TimeSpan? Limit { get; init; }

    /// <summary>It always has a value, of the same kind as this one.</summary>
    public Value? Always { get; init; }

    /// <summary>When it is read, if that is not as the request is decided.</summary>
    public string Occasion { get; set; } = "";

    /// <summary>The party that it is a fact about, if it says who that is.</summary>
    public Party? About { get; init; }

    /// <summary>The memberships that follow from this one.</summary>
    public List<Variable> Implies { get; } = [];

    /// <summary>A value that it can always have, whatever the others have.</summary>
    public Value Default => Choices?[0] ?? Always ?? (Limit is null ? Value.Missing : Value.Of(TimeSpan.Zero));

    public static string Says(string name, Value value) => value.Kind switch
    {
        ValueKind.Missing => $"{name} is missing",
        ValueKind.Unknown => $"{name} is unknown",
        ValueKind.Boolean => $"{name} is {value}",
        _ => value.Equals(OtherText) ? $"{name} has another value" : $"{name} = {value}",
    };

    public static string Clock(Value time) => time.Duration.ToString(time.Duration.Seconds == 0 ? @"hh\:mm" : @"hh\:mm\:ss", CultureInfo.InvariantCulture);

    public string? Describe(Value value) => describe(value);

    /// <summary>One value from each stretch between the boundaries, and each boundary: no test can tell any other from these.</summary>
    public IEnumerable<Value> Candidates(List<Value> boundaries)
    {
        if (Choices is not null)
        {
            return Choices;
        }

        // A time's tests all include their start and leave out their end, so the boundaries alone are enough.
        if (Limit is { } limit)
        {
            return boundaries.Prepend(Default).Where(time => time.Duration >= TimeSpan.Zero && time.Duration < limit).Distinct();
        }

        var values = boundaries.Concat(Numbers(boundaries)).Append(OtherText).Concat(boundaries.SelectMany(Neighbours)).Concat([Default, Value.Unknown]).Distinct();
        return Always is { Kind: var kind } ? values.Where(value => value.Kind == kind) : values;
    }

    private static IEnumerable<Value> Numbers(List<Value> boundaries)
    {
        decimal[] sorted = [.. boundaries.Where(value => value.Kind == ValueKind.Number).Select(value => value.Number).Distinct().Order()];
        return sorted.Length == 0 ? [] : sorted.Zip(sorted.Skip(1), Between)
            .Append(sorted[^1] < decimal.MaxValue - 1 ? sorted[^1] + 1 : decimal.MaxValue)
            .Append(sorted[0] > decimal.MinValue + 1 ? sorted[0] - 1 : decimal.MinValue)
            .Select(Value.Of);

        static decimal Between(decimal low, decimal high) => low < decimal.MaxValue - 1 && low + 1 < high ? low + 1 : low + ((high - low) / 2);
    }

    private static IEnumerable<Value> Neighbours(Value value) => value.Kind switch
    {
        ValueKind.Boolean => YesOrNo,
        ValueKind.Text => [Value.Of(""), Value.Of(value.Text + "\0"), .. Arithmetic.TryDuration(value, out var duration) ? Neighbours(Value.Of(duration)) : []],
        ValueKind.Date => Around(value.Integer, DateOnly.MaxValue.DayNumber).Select(day => Value.Of(DateOnly.FromDayNumber((int)day))),
        ValueKind.Instant => Around(value.Integer, DateTime.MaxValue.Ticks).Select(ticks => Value.Of(new DateTimeOffset(ticks, TimeSpan.Zero))),
        ValueKind.Duration => [value, Value.Of(new TimeSpan(value.Integer - 1)), Value.Of(new TimeSpan(value.Integer + 1))],
        _ => [],
    };

    private static long[] Around(long point, long most) => [Math.Max(0, point - 1), Math.Min(most, point + 1)];
}
