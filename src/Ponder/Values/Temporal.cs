using System.Globalization;

namespace Ponder.Values;

/// <summary>The written forms of times of day, dates, instants and durations.</summary>
internal static class Temporal
{
    public static readonly IReadOnlyList<string> DayNames = ["sunday", "monday", "tuesday", "wednesday", "thursday", "friday", "saturday"];

    private static readonly string[] TimeFormats = ["HHmm", "HH:mm", "HH:mm:ss"];

    // An offset is required: without one, the instant would depend on the machine.
    private static readonly string[] InstantFormats =
    [
        "yyyy-MM-dd'T'HH:mm:ss.FFFFFFF'Z'", "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFzzz", "yyyy-MM-dd'T'HH:mm'Z'", "yyyy-MM-dd'T'HH:mmzzz",
    ];

    public static bool TryParseTimeOfDay(string text, out TimeSpan sinceMidnight)
    {
        var parsed = TimeOnly.TryParseExact(text, TimeFormats, CultureInfo.InvariantCulture, DateTimeStyles.None, out var time);
        sinceMidnight = time.ToTimeSpan();
        return parsed;
    }

    public static bool TryParseDate(string text, out DateOnly date) =>
        DateOnly.TryParseExact(text, "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out date);

    public static bool TryParseInstant(string text, out DateTimeOffset instant)
    {
        // RFC 3339 allows a space for the T, and databases write one.
        var iso = text.Length > 10 && text[10] == ' ' ? $"{text.AsSpan(0, 10)}T{text.AsSpan(11)}" : text;
        return DateTimeOffset.TryParseExact(iso, InstantFormats, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out instant);
    }

    public static bool TryParseDuration(string text, out TimeSpan duration)
    {
        duration = default;
        var unit = text.Length < 2 ? 0 : text[^1] switch
        {
            's' => TimeSpan.TicksPerSecond,
            'm' => TimeSpan.TicksPerMinute,
            'h' => TimeSpan.TicksPerHour,
            'd' => TimeSpan.TicksPerDay,
            _ => 0,
        };
        if (unit == 0
            || !long.TryParse(text.AsSpan(0, text.Length - 1), NumberStyles.None, CultureInfo.InvariantCulture, out var count)
            || count > DateTime.MaxValue.Ticks / unit)
        {
            return false;
        }

        duration = new TimeSpan(count * unit);
        return true;
    }

    public static string Format(DateTimeOffset instant) => instant.UtcDateTime.ToString(InstantFormats[0], CultureInfo.InvariantCulture);

    public static string Format(DateOnly date) => date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);

    public static string Format(TimeSpan duration)
    {
        var (unit, suffix) = duration.Ticks % TimeSpan.TicksPerDay == 0 ? (TimeSpan.TicksPerDay, "d")
            : duration.Ticks % TimeSpan.TicksPerHour == 0 ? (TimeSpan.TicksPerHour, "h")
            : duration.Ticks % TimeSpan.TicksPerMinute == 0 ? (TimeSpan.TicksPerMinute, "m")
            : (TimeSpan.TicksPerSecond, "s");
        return ((decimal)duration.Ticks / unit).ToString(CultureInfo.InvariantCulture) + suffix;
    }
}
