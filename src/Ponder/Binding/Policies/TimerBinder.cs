using System.Globalization;
using Cronos;
using Ponder.Model;
using Ponder.Syntax;
using Ponder.Values;

namespace Ponder.Binding;

/// <summary>Binds the <c>timer</c> events.</summary>
internal sealed class TimerBinder(TermBinder terms, Reporter reporter)
{
    private static readonly string[] Functions = ["every", "at", "day", "cron"];

    /// <summary>The timer; null if it has an error or awaits a type's argument.</summary>
    public EventPattern? Bind(TimerEventSyntax timer, Place place)
    {
        var name = timer.Function;
        if (!Functions.Contains(name.Text))
        {
            reporter.ReportUnknown(place, Problems.UnknownOperation, name.Span, name.Text, Functions, "timer has " + Wording.List(Functions, "and"));
            return null;
        }

        if (timer.Arguments is not [var argument])
        {
            reporter.Report(place, Problems.ArgumentCount, name.Span, name.Text, Wording.Count(1, "argument"), timer.Arguments.Count);
            return null;
        }

        if (name.Text == "every")
        {
            var interval = terms.BindDuration(argument, name.Text, place);
            if (interval == TimeSpan.Zero)
            {
                reporter.Report(place, Problems.ZeroInterval, argument.Span);
            }

            return interval is { } every ? new IntervalTimer(every) : null;
        }

        var cron = terms.BindConstant(argument, StaticType.Text, name.Text, place)?.Text is not { } text ? null
            : name.Text == "at" ? AtTime(text, argument.Span, place)
            : name.Text == "day" ? OnDay(text, argument.Span, place)
            : ByCron(text, argument.Span, place);
        return cron is null ? null : new CalendarTimer(cron);
    }

    private static string WithSeconds(string[] fields) => (fields.Length == 5 ? "0 " : "") + string.Join(' ', fields);

    private string? AtTime(string text, SourceSpan span, Place place)
    {
        if (Temporal.TryParseTimeOfDay(text, out var time))
        {
            return string.Create(CultureInfo.InvariantCulture, $"{time.Seconds} {time.Minutes} {time.Hours} * * *");
        }

        reporter.Report(place, Problems.BadTimeOfDay, span, text);
        return null;
    }

    private string? OnDay(string text, SourceSpan span, Place place)
    {
        if (Temporal.DayNames.ToList().IndexOf(text) is >= 0 and var day)
        {
            return string.Create(CultureInfo.InvariantCulture, $"0 0 0 * * {day}");
        }

        reporter.ReportUnknown(place, Problems.NotAChoice, span, text, Temporal.DayNames, $"{StaticType.Day}, which is {Wording.List(Temporal.DayNames, "or")}");
        return null;
    }

    private string? ByCron(string text, SourceSpan span, Place place)
    {
        var fields = text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        var isMacro = fields is [['@', ..]];
        var cron = WithSeconds(fields);
        string fault;
        try
        {
            var schedule = isMacro || fields.Length is 5 or 6 ? CronExpression.Parse(cron, CronFormat.IncludeSeconds) : null;
            if (schedule?.GetNextOccurrence(DateTime.UnixEpoch) is not null)
            {
                return isMacro ? WithSeconds(schedule.ToString().Split(' ')) : cron;
            }

            fault = schedule is null ? $"it has {Wording.Count(fields.Length, "field")}" : "no date fits it";
        }
        catch (Exception exception) when (exception is FormatException or MissingSeedException)
        {
            fault = exception.Message;
        }

        reporter.Report(place, Problems.BadCron, span, text, fault);
        return null;
    }
}
