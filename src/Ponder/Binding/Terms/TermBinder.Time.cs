using Ponder.Model;
using Ponder.Syntax;
using Ponder.Values;

namespace Ponder.Binding;

// The time library, and text that spells a time, a date or a duration.
internal sealed partial class TermBinder
{
    private static readonly string[] TimeFunctions = ["between", "after", "before", "dayOfWeek", "now", "date", "duration"];

    /// <summary>A duration that is known at load; null as for <see cref="BindConstant"/>.</summary>
    public TimeSpan? BindDuration(ExpressionSyntax syntax, string user, Place place) =>
        BindConstant(syntax, StaticType.Text, user, place) is { } text && AsDuration(Bound.Of(text, syntax.Span), wholeDays: false, place).Expr is ConstantExpr duration
            ? duration.Value.Duration
            : null;

    private Bound BindTime(NameSyntax name, IReadOnlyList<ExpressionSyntax> arguments, SourceSpan span, Place place)
    {
        var (function, count, type) = name.Text switch
        {
            "between" => (Builtin.TimeBetween, 2, StaticType.Boolean),
            "after" => (Builtin.TimeAfter, 1, StaticType.Boolean),
            "before" => (Builtin.TimeBefore, 1, StaticType.Boolean),
            "dayOfWeek" => (Builtin.DayOfWeek, 0, StaticType.Day),
            "now" => (Builtin.Now, 0, StaticType.Instant),
            "date" => (Builtin.Today, 0, StaticType.Date),
            "duration" => (Builtin.GrantYoungerThan, 1, StaticType.Boolean),
            _ => (default, 0, StaticType.Error),
        };
        if (type == StaticType.Error)
        {
            return FailUnknown(place, Problems.UnknownOperation, name, TimeFunctions, "time has " + Wording.List(TimeFunctions, "and"));
        }

        var isAge = function == Builtin.GrantYoungerThan;
        if (!HasArguments(name, count, arguments, place) || !CanRead(isAge ? Reads.GrantAge : Reads.Clock, span, place))
        {
            return Bound.Error;
        }

        var operands = new Bound[count];
        for (var i = 0; i < count; i++)
        {
            var argument = Bind(arguments[i], place);
            operands[i] = isAge ? AsLifetime(argument, place) : AsTimeOfDay(argument, name.Text, place);
        }

        return Call(function, type, span, place, operands);
    }

    private Bound AsTimeOfDay(Bound value, string user, Place place) =>
        value.ConstantText is not { } text ? (value.Type.Kind == TypeKind.Duration ? value : Require(value, StaticType.Text, user, place))
        : Temporal.TryParseTimeOfDay(text, out var time) ? Bound.Of(Value.Of(time), value.Span)
        : Fail(place, Problems.BadTimeOfDay, value.Span, text);

    /// <summary>The argument of <c>time.duration</c>: a duration, or a constant number of hours.</summary>
    private Bound AsLifetime(Bound value, Place place)
    {
        if (value.Type.Kind != TypeKind.Number)
        {
            return value.Type.Kind == TypeKind.Duration ? value : AsDuration(Require(value, StaticType.Text, "duration", place), wholeDays: false, place);
        }

        if (value.Expr is not ConstantExpr hours)
        {
            return PlaceholderExpr.IsIn(value.Expr) ? Bound.Error : Fail(place, Problems.NotConstant, value.Span, "duration", value.Span);
        }

        return hours.Value.Number >= 0 && hours.Value.Number <= DateTime.MaxValue.Ticks / TimeSpan.TicksPerHour
            ? Bound.Of(Value.Of(new TimeSpan((long)(hours.Value.Number * TimeSpan.TicksPerHour))), value.Span)
            : Fail(place, Problems.BadDuration, value.Span, hours.Value);
    }

    /// <summary>Reads constant text as a duration, and leaves anything else as it is.</summary>
    private Bound AsDuration(Bound value, bool wholeDays, Place place) =>
        value.ConstantText is not { } text ? value
        : !Temporal.TryParseDuration(text, out var duration) ? Fail(place, Problems.BadDuration, value.Span, text)
        : wholeDays && duration.Ticks % TimeSpan.TicksPerDay != 0 ? Fail(place, Problems.NotWholeDays, value.Span, text)
        : Bound.Of(Value.Of(duration), value.Span);

    private Bound BindMoment(string function, Bound argument, SourceSpan span, Place place)
    {
        var (builtin, type, example) = function == "date"
            ? (Builtin.ToDate, StaticType.Date, "2027-01-31")
            : (Builtin.ToInstant, StaticType.Instant, "2027-01-31T09:00:00Z");
        var moment = Call(builtin, type, span, place, argument.Type.Kind == type.Kind ? argument : Require(argument, StaticType.Text, function, place));
        return argument.ConstantText is { } text && moment.Expr is not ConstantExpr ? Fail(place, Problems.BadMoment, argument.Span, text, type, example) : moment;
    }
}
