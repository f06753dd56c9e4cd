using Cronos;

namespace Ponder.Obligations;

/// <summary>The instants of a cron expression in one zone.</summary>
internal sealed class CalendarSchedule(string cron, TimeZoneInfo zone)
{
    private readonly CronExpression _expression = CronExpression.Parse(cron, CronFormat.IncludeSeconds);

    public long Next(long after)
    {
        DateTimeOffset? next = new(after, TimeSpan.Zero);
        do
        {
            next = _expression.GetNextOccurrence(next.Value, zone);
        }
        while (next is { } found && IsRepeat(found));

        return next?.UtcTicks ?? AlarmNode.Never;
    }

    // Cronos runs an expression with a range or a step through both copies of a repeated hour; here a local time fires once.
    private bool IsRepeat(DateTimeOffset instant) => zone.IsAmbiguousTime(instant) && zone.GetUtcOffset(instant) != zone.GetAmbiguousTimeOffsets(instant).Max();
}
