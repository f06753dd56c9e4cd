using System.Linq.Expressions;
using Ponder.Values;

namespace Ponder.Decisions.Queries;

/// <summary>Order and arithmetic on instants, dates and durations. Arithmetic moves to the known side, so the column is compared as it is.</summary>
internal sealed class TimeOperations(QueryContext context)
{
    public static ValueKind? KindOf(Type type) =>
        type == typeof(DateTime) || type == typeof(DateTimeOffset) ? ValueKind.Instant
        : type == typeof(DateOnly) ? ValueKind.Date
        : type == typeof(TimeSpan) || type == typeof(TimeOnly) ? ValueKind.Duration
        : null;

    public static DateTime InUtc(DateTime time) => time.Kind == DateTimeKind.Local ? time.ToUniversalTime() : time;

    public Term Exceeds(Operand left, Operand right, bool orEquals)
    {
        if (left is not Moment moment)
        {
            return Exceeds(right, left, !orEquals).Not;
        }

        return right switch
        {
            Fixed known when TicksOf(known.Value, moment.Kind) is { } ticks => Unordered(moment) ?? Term.Of(AtLeast(moment, orEquals ? ticks : ticks + 1)),
            Moment other when other.Kind == moment.Kind => Unordered(moment) ?? Unordered(other) ?? (moment with { Column = other.Column } == other && moment.Column.Type == other.Column.Type
                ? Term.Of(Compare(moment.Sign > 0 ? moment : other, moment.Sign > 0 ? other : moment, orEquals))
                : context.Inexact("compares two times of the row that differ in type or have been shifted")),
            Column text when moment.Kind == ValueKind.Duration && text.Type == typeof(string) => context.Inexact("reads a column of text as a duration"),
            _ => Term.Unknown,
        };
    }

    /// <summary>Addition or, with a negative <paramref name="sign"/>, subtraction.</summary>
    public Term Add(Operand left, Operand right, int sign) => (left, right) switch
    {
        (Moment moment, Fixed known) when sign < 0 && moment.Kind != ValueKind.Duration && known.Value.Kind == moment.Kind =>
            Term.Of(moment with { Kind = ValueKind.Duration, Offset = moment.Offset - TicksOf(known.Value, moment.Kind)!.Value }),
        (Fixed known, Moment moment) when sign < 0 && moment.Kind != ValueKind.Duration && known.Value.Kind == moment.Kind =>
            Term.Of(new Moment(moment.Column, ValueKind.Duration, -moment.Sign, TicksOf(known.Value, moment.Kind)!.Value - moment.Offset)),
        (Moment moment, Fixed known) when TicksOf(known.Value, ValueKind.Duration) is { } ticks => InRange(moment with { Offset = moment.Offset + (sign * ticks) }),
        (Fixed, Moment { Kind: not ValueKind.Duration }) when sign > 0 => Add(right, left, sign),
        (Fixed { Value.Kind: ValueKind.Instant or ValueKind.Duration } known, Moment { Kind: ValueKind.Duration } moment) =>
            InRange(new(moment.Column, known.Value.Kind, sign * moment.Sign, known.Value.Integer + (sign * moment.Offset))),
        (Moment { Kind: ValueKind.Duration }, Fixed { Value.Kind: ValueKind.Instant }) when sign > 0 => Add(right, left, sign),
        (Moment, Fixed { Value.Kind: not ValueKind.Date }) or (Fixed { Value.Kind: not ValueKind.Date }, Moment) => Term.Unknown,
        _ => context.Inexact("adds or subtracts times in a way that depends on the database; shift one column by a duration that is known beforehand"),
    };

    private static Int128? TicksOf(Value value, ValueKind kind) =>
        kind == ValueKind.Duration ? Arithmetic.TryDuration(value, out var duration) ? duration.Ticks : null
        : value.Kind != kind ? null
        : (Int128)value.Integer * (kind == ValueKind.Date ? TimeSpan.TicksPerDay : 1);

    private static (long Least, long Most) RangeOf(Type type) =>
        type == typeof(TimeSpan) ? (long.MinValue, long.MaxValue)
        : type == typeof(TimeOnly) ? (0, TimeOnly.MaxValue.Ticks)
        : type == typeof(DateOnly) ? (0, DateTime.MaxValue.Date.Ticks)
        : (0, DateTime.MaxValue.Ticks);

    private Term? Unordered(Moment moment)
    {
        var (type, stored) = (moment.Column.Type, moment.Column.Storage.ConvertedTo);
        return context.Dialect.Backend == Backend.Sqlite && (stored ?? type) is var kept && (kept == typeof(DateTimeOffset) || kept == typeof(TimeSpan))
            ? context.Inexact($"compares a {kept.Name}, which SQLite cannot order; store it as a DateTime in UTC, or as ticks")
            : stored == typeof(string) || stored == typeof(byte[]) ? context.Inexact("compares a time that a value converter stores as text or bytes")
            : null;
    }

    // Leaving the calendar is unknown, and so is a date that is shifted by part of a day.
    private Term InRange(Moment moment)
    {
        var (least, most) = RangeOf(moment.Kind == ValueKind.Duration ? typeof(TimeSpan) : typeof(DateTime));
        return moment.Kind == ValueKind.Date && moment.Offset % TimeSpan.TicksPerDay != 0
            ? Term.Unknown
            : Unordered(moment) ?? Term.Of(moment).Where(Predicate.All(AtLeast(moment, least), AtLeast(moment, (Int128)most + 1).Not));
    }

    private Predicate Compare(Moment left, Moment right, bool orEquals) =>
        Predicate.Of(Expression.MakeBinary(orEquals ? ExpressionType.GreaterThanOrEqual : ExpressionType.GreaterThan, Read(left.Column), Read(right.Column)));

    private Predicate AtLeast(Moment moment, Int128 ticks) =>
        moment.Sign > 0 ? AtLeast(moment.Column, ticks - moment.Offset) : AtLeast(moment.Column, moment.Offset - ticks + 1).Not;

    private Predicate AtLeast(Column column, Int128 ticks)
    {
        var (least, most) = RangeOf(column.Type);
        if (ticks <= least || ticks > most)
        {
            return Predicate.Of(ticks <= least);
        }

        // Up to the next value that the column can hold, since the provider would round the parameter down.
        var step = column.Type == typeof(DateOnly) ? TimeSpan.TicksPerDay : context.Dialect.Backend == Backend.Postgres ? TimeSpan.TicksPerMicrosecond : 1;
        var first = (long)Int128.Min(most, ticks + ((step - (ticks % step)) % step));
        var isZoneless = column.Storage.StoreType is { } store && store.StartsWith("timestamp", StringComparison.Ordinal) && store.EndsWith("without time zone", StringComparison.Ordinal);
        object limit = column.Type == typeof(DateTime) ? (object)new DateTime(first, isZoneless || column.Storage.StoreType == "timestamp" ? DateTimeKind.Unspecified : DateTimeKind.Utc)
            : column.Type == typeof(DateTimeOffset) ? new DateTimeOffset(first, TimeSpan.Zero)
            : column.Type == typeof(DateOnly) ? DateOnly.FromDateTime(new(first))
            : column.Type == typeof(TimeOnly) ? new TimeOnly(first)
            : (object)new TimeSpan(first);
        return Predicate.Of(Expression.GreaterThanOrEqual(Read(column), Dialect.Parameter(limit)));
    }

    private Expression Read(Column column) => column.Type == typeof(DateTime) && context.Dialect.Backend == Backend.Memory
        ? Expression.Call(typeof(TimeOperations), nameof(InUtc), null, column.Data)
        : column.Data;
}
