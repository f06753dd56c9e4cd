using Cronos;
using Ponder.Cli.Solving;
using Ponder.Model;
using Ponder.Values;

namespace Ponder.Cli.Analysis;

/// <summary>When an obligation can fire, as far as its calendar timers say.</summary>
internal sealed class Schedule(EventPattern trigger)
{
    private const int MostTimes = 100;
    private const int MostInstants = 2000;

    /// <summary>Instants at which it does fire; null if it can at any. There are none where a timer is combined with other events.</summary>
    public IEnumerable<DateTimeOffset>? Instants => InstantsOf(trigger);

    public static Schedule Of(ObligationPolicy obligation) => new(obligation.Trigger);

    /// <summary>Holds at least at every time of day, and on every day of the week, at which it fires.</summary>
    public Formula Times(Translator translator) => TimesOf(trigger, translator);

    private static IEnumerable<DateTimeOffset> Occurrences(string cron, int days) =>
        CronExpression.Parse(cron, CronFormat.IncludeSeconds).GetOccurrences(Samples.Noon, Samples.Noon.AddDays(days), TimeZoneInfo.Utc);

    private static IEnumerable<DateTimeOffset>? InstantsOf(EventPattern pattern) => pattern switch
    {
        CalendarTimer timer => Occurrences(timer.Cron, days: 3000).Take(MostInstants),
        NamedEvent named => InstantsOf(named.Event),
        EitherEvent either => InstantsOf(either.Left) is { } left && InstantsOf(either.Right) is { } right ? left.Concat(right) : null,
        _ => DependsOnCalendar(pattern) ? [] : null,
    };

    private static bool DependsOnCalendar(EventPattern pattern) => pattern switch
    {
        CalendarTimer => true,
        NamedEvent named => DependsOnCalendar(named.Event),
        RepeatedEvent repeated => DependsOnCalendar(repeated.Event),
        DelayedEvent delayed => DependsOnCalendar(delayed.Event),
        WithinEvent within => DependsOnCalendar(within.Event),
        UnlessEvent unless => DependsOnCalendar(unless.Event),
        SequenceEvent sequence => DependsOnCalendar(sequence.First) || DependsOnCalendar(sequence.Then),
        BothEvent both => DependsOnCalendar(both.Left) || DependsOnCalendar(both.Right),
        EitherEvent either => DependsOnCalendar(either.Left) || DependsOnCalendar(either.Right),
        _ => false,
    };

    private static Formula TimesOf(EventPattern pattern, Translator translator) => pattern switch
    {
        CalendarTimer timer when timer.Cron.Split(' ', StringSplitOptions.RemoveEmptyEntries) is { Length: 6 } fields => Formula.All(TimesOfDay(fields, translator), Days(fields, translator)),
        NamedEvent named => TimesOf(named.Event, translator),
        EitherEvent either => Formula.Any(TimesOf(either.Left, translator), TimesOf(either.Right, translator)),
        _ => Formula.True,
    };

    private static Formula TimesOfDay(string[] fields, Translator translator)
    {
        var times = Occurrences($"{string.Join(' ', fields[..3])} * * *", days: 1).Take(MostTimes + 1).Select(at => at.TimeOfDay).ToList();
        return times.Count > MostTimes ? Formula.True : Formula.Any(times.Select(time =>
            translator.Is(new BuiltinExpr(Builtin.TimeBetween, [new ConstantExpr(Value.Of(time)), new ConstantExpr(Value.Of(time + TimeSpan.FromSeconds(1)))]), true)));
    }

    // Long enough to hold a fifth Friday, or any other day that the field can name.
    private static Formula Days(string[] fields, Translator translator)
    {
        Value[] days = [.. Occurrences($"0 0 0 * * {fields[5]}", days: 140).Select(at => at.DayOfWeek).Distinct().Select(day => Value.Of(Temporal.DayNames[(int)day]))];
        return translator.Is(new BuiltinExpr(Builtin.Includes, [new ConstantExpr(Value.OfList(days)), new BuiltinExpr(Builtin.DayOfWeek, [])]), true);
    }
}
