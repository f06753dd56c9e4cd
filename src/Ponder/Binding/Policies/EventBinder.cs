using Ponder.Model;
using Ponder.Syntax;
using Ponder.Values;

namespace Ponder.Binding;

/// <summary>Binds an obligation's <c>on</c>, with named events put in place.</summary>
internal sealed class EventBinder(DefinitionTree definitions, TermBinder terms, Reporter reporter, Budget budget)
{
    private readonly TimerBinder _timers = new(terms, reporter);

    /// <summary>Stands for an event with an error, or for one that a type's instances will bring.</summary>
    public static EventPattern Placeholder { get; } = new RaisedEvent("", []);

    /// <summary>Binds the event, and declares the names that it binds for the rest of the policy.</summary>
    public EventPattern Bind(EventSyntax syntax, Place place, Place[] layers)
    {
        var names = new EventNames();
        var pattern = Bind(syntax, place, names);
        foreach (var (name, argument) in names.Bound.Values)
        {
            Array.ForEach(layers, layer => terms.RefuseHiding(name.Name, name.Span, layer));
            place.Frame.Declare(name.Name, new VariableExpr(argument.Slot!.Value));
        }

        return pattern;
    }

    public void Check(EventSymbol named)
    {
        var place = Place.Of(named.Table);
        definitions.CheckParameters(named.Syntax.Parameters, named.Table);
        Inline(named, [], named.Span, place);
    }

    private static NamedEvent Show(EventPattern pattern, EventArgument[] arguments) =>
        new(pattern, [.. arguments.Where(argument => argument.Slot is not null).Select(argument => argument.Slot!.Value).Distinct()]);

    private EventPattern Bind(EventSyntax syntax, Place place, EventNames names)
    {
        budget.Enter(syntax.Span, place);
        var pattern = syntax switch
        {
            NamedEventSyntax named => BindNamed(named.Name, named.Arguments is null ? null : BindArguments(named.Arguments, place, names), place, names),
            TimerEventSyntax timer => _timers.Bind(timer, place) ?? Placeholder,
            CountEventSyntax count => new RepeatedEvent(terms.BindCount(count.Count, "*", place), Bind(count.Operand, place, names)),
            DelayEventSyntax delay => new DelayedEvent(Bind(delay.Operand, place, names), terms.BindDuration(delay.Duration, "+", place) ?? default),
            WithinEventSyntax within => new WithinEvent(Bind(within.Operand, place, names), terms.BindDuration(within.Duration, "within", place) ?? default),
            BinaryEventSyntax binary => BindBinary(binary, place, names),
            _ => throw new ArgumentOutOfRangeException(nameof(syntax)),
        };
        budget.Leave();
        return pattern;
    }

    private EventPattern BindBinary(BinaryEventSyntax syntax, Place place, EventNames names)
    {
        var (left, right) = (Bind(syntax.Left, place, names), Bind(syntax.Right, place, names));
        return syntax.Operator switch
        {
            EventOperator.Sequence => new SequenceEvent(left, right),
            EventOperator.Both => new BothEvent(left, right),
            EventOperator.Either => new EitherEvent(left, right),
            _ => new UnlessEvent(left, right),
        };
    }

    private EventArgument[] BindArguments(IReadOnlyList<ExpressionSyntax> arguments, Place place, EventNames names) =>
        [.. arguments.Select(argument => BindArgument(argument, place, names))];

    private EventArgument BindArgument(ExpressionSyntax syntax, Place place, EventNames names)
    {
        if (syntax is not NameExpressionSyntax name)
        {
            var literal = terms.BindConstant(syntax, StaticType.Any, "on", place);
            if (literal is { Kind: ValueKind.Null or ValueKind.List })
            {
                reporter.Report(place, Problems.BadEventArgument, syntax.Span, syntax.Span);
            }

            return new EventArgument(null, literal);
        }

        budget.Grow(1, name.Span, place);
        var key = Names.Key(name.Name);
        if (key.Length == 0)
        {
            return default;
        }

        if (!names.Bound.TryGetValue(key, out var bound))
        {
            terms.RefuseHiding(name.Name, name.Span, place);

            // A skipped parameter still needs a slot, since occurrences are matched by it.
            var passed = names.Passed(key);
            bound = names.Bound[key] = (name, passed != default ? passed : new EventArgument(place.Frame.Slots++, null));
        }

        return bound.Argument;
    }

    private EventPattern BindNamed(NameSyntax name, EventArgument[]? arguments, Place place, EventNames names)
    {
        var key = Names.Key(name.Text);
        switch (definitions.Find(NameSpace.Event, key, name.Span, place.Table))
        {
            case EventSymbol named when arguments?.Length > named.Syntax.Parameters.Count:
                reporter.Report(place, Problems.ArgumentCount, name.Span, name.Text, Wording.Count(named.Syntax.Parameters.Count, "argument"), arguments.Length);
                return Placeholder;
            case EventSymbol named:
                return Inline(named, arguments ?? [], name.Span, place);
            case ValueSymbol parameter:
                return BindPassed(parameter, arguments, name.Span, place, names);
            default:
                return new RaisedEvent(key, new(arguments ?? []));
        }
    }

    private EventPattern Inline(EventSymbol named, EventArgument[] arguments, SourceSpan span, Place user)
    {
        if (terms.Enter(named, named.Table, span, user) is not { } place)
        {
            return Placeholder;
        }

        var parameters = named.Syntax.Parameters;
        var names = new EventNames(arguments, [.. parameters.Select(parameter => Names.Key(parameter.Name.Text))]);
        var pattern = Bind(named.Syntax.Body, place, names);
        foreach (var name in parameters.Select(parameter => parameter.Name))
        {
            if (!names.Bound.ContainsKey(Names.Key(name.Text)) && !place.Frame.IsOpen)
            {
                reporter.ReportUnknown(place, Problems.UnboundEventParameter, name.Span, name.Text, names.Bound.Values.Select(bound => bound.Name.Name), named.Name);
            }
        }

        return Show(pattern, arguments);
    }

    // With 'on e' the argument's own names are the policy's. With 'on e(a, b)' they are renamed by position.
    private EventPattern BindPassed(ValueSymbol parameter, EventArgument[]? arguments, SourceSpan span, Place user, EventNames names)
    {
        if (parameter.Source is not ArgumentSyntax argument || terms.Enter(parameter, parameter.Table, span, user) is not { } place)
        {
            user.Frame.IsOpen |= arguments is null or [];
            return Placeholder;
        }

        switch (argument.AsEvent())
        {
            case null:
                terms.ReportWrongArgument(parameter, Wording.Describe(ParameterKind.Event), user);
                user.Frame.IsOpen = true;
                return Placeholder;
            case NamedEventSyntax { Arguments: null or [] } bare:
                budget.Enter(bare.Span, place);
                var renamed = BindNamed(bare.Name, arguments, place, names);
                budget.Leave();
                return renamed;
            case var syntax when arguments is null or []:
                return Bind(syntax, place, names);
            case var syntax:
                var inner = new EventNames(arguments);
                var pattern = Bind(syntax, place, inner);
                if (inner.Bound.Count < arguments.Length && !place.Frame.IsOpen)
                {
                    terms.ReportWrongArgument(parameter, $"an event that binds {Wording.Count(arguments.Length, "name")}", user);
                }

                return Show(pattern, arguments);
        }
    }

    /// <summary>The names that one event expression binds. Those that are its parameters stand for what its user passed.</summary>
    private sealed class EventNames(EventArgument[]? arguments = null, List<string>? parameters = null)
    {
        public Dictionary<string, (NameExpressionSyntax Name, EventArgument Argument)> Bound { get; } = [];

        /// <summary>What was passed for a name that is new. Without declared parameters, the names count in order of appearance.</summary>
        public EventArgument Passed(string key) =>
            (parameters?.IndexOf(key) ?? Bound.Count) is >= 0 and var index && index < arguments?.Length ? arguments[index] : default;
    }
}
