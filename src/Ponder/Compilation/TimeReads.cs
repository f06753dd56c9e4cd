using Ponder.Values;

namespace Ponder.Compilation;

/// <summary>What compiled expressions call for <c>time</c>.</summary>
internal static class TimeReads
{
    public static Value Now(ref Request request) => Value.Of(request.Now);

    public static Value Today(ref Request request) => Value.Of(DateOnly.FromDateTime(Local(ref request)));

    public static Value DayOfWeek(ref Request request) => Value.Of(Temporal.DayNames[(int)Local(ref request).DayOfWeek]);

    public static Truth TimeAfter(ref Request request, in Value start) =>
        TryTimeOfDay(start, out var time) ? Logic.Of(Local(ref request).TimeOfDay >= time) : Truth.Unknown;

    public static Truth TimeBefore(ref Request request, in Value end) => Logic.Not(TimeAfter(ref request, end));

    public static Truth TimeBetween(ref Request request, in Value start, in Value end)
    {
        if (!TryTimeOfDay(start, out var from) || !TryTimeOfDay(end, out var until))
        {
            return Truth.Unknown;
        }

        var now = Local(ref request).TimeOfDay;
        return Logic.Of(from <= until ? now >= from && now < until : now >= from || now < until);
    }

    public static Truth GrantYoungerThan(ref Request request, in Value age) =>
        request.GrantedAt != 0 && Arithmetic.TryDuration(age, out var duration)
            ? Logic.Of(request.Now.UtcTicks - request.GrantedAt < duration.Ticks)
            : Truth.Unknown;

    private static DateTime Local(ref Request request) => TimeZoneInfo.ConvertTimeFromUtc(request.Now.UtcDateTime, request.Clock.Zone);

    private static bool TryTimeOfDay(in Value value, out TimeSpan time)
    {
        time = value.Duration;
        return value.Kind == ValueKind.Duration || (value.Kind == ValueKind.Text && Temporal.TryParseTimeOfDay(value.Text, out time));
    }
}
