using Ponder.Compilation;
using Ponder.Tests.Properties.Reference;

namespace Ponder.Tests.Properties;

/// <summary>One random request, put to the engine in each of its ways and compared with the reference.</summary>
internal sealed class Inquiry
{
    private static readonly Dictionary<string, PonderAction> Handles = RandomLaws.Actions.Append("other").ToDictionary(name => name, name => new PonderAction(name));

    private readonly Trial _trial;
    private readonly Action<string> _reached;
    private readonly Question _question;
    private readonly object _subject;
    private readonly object _target;
    private readonly object _arguments;
    private readonly object _context;
    private readonly string _action;

    public Inquiry(Trial trial, Action<string> reached)
    {
        var (dice, data, state) = (trial.Dice, trial.Data, trial.State);
        var subject = dice.OneIn(100) ? null : data.Party(state.Gifts.Count > 0 && dice.OneIn(2) ? dice.Pick(state.Gifts).Grantee.Key : dice.Pick(RandomData.Keys));
        var target = data.Party(dice.OneIn(10) ? $"Policy:{dice.Pick(state.Laws).Name}" : dice.Pick(RandomData.Keys));
        var action = dice.OneIn(12) ? "other" : dice.Pick(RandomLaws.Actions);
        _question = new(subject?.Thing, action, target.Thing, data.Arguments(state.Laws[0].Name), data.Context());
        (_trial, _reached, _subject, _target) = (trial, reached, subject?.Given, target.Given);
        (_arguments, _context) = (Handover.Values(_question.Arguments), Handover.Values(_question.Context));
        _action = dice.Pick(action, action, action.ToUpperInvariant(), action.Insert(2, "_") + "Async");
    }

    private IAuthorizer Authorizer => _trial.Engine.Authorizer;

    public Decision Ask(PonderEngine engine) => engine.Authorizer.Check(_subject, _action, _target, _arguments, _context);

    /// <summary>The decision, the policies that explain it and the three listings, as text.</summary>
    public string AskEveryWay(PonderEngine engine) => string.Join(
        '\n',
        Ask(engine),
        string.Join(' ', engine.Authorizer.Explain(_subject, _action, _target, _arguments, _context).Deciding.Select(finding => finding.Policy.Name)),
        string.Join(' ', engine.Authorizer.ListTargets(_subject, _action, _arguments, _context)),
        string.Join(' ', engine.Authorizer.ListSubjects(_action, _target, _arguments, _context)),
        string.Join(' ', engine.Authorizer.ListActions(_subject, _target, _arguments, _context)));

    public void CompareCheck()
    {
        var ruling = _trial.Judge.Decide(_question);
        _reached("requests");
        _reached($"{ruling.Step}");
        if (ruling.IsPermit)
        {
            _reached($"permit on {(_question.Target.Type == "Policy" ? "Policy" : _target.GetType().Name)}");
        }

        Compare(ruling, Ask(_trial.Engine));
        Compare(ruling, Authorizer.Check(_subject, Handles[_question.Action], _target, _arguments, _context));
        Compare(ruling, (_subject, _target) switch
        {
            (ObjectRef subject, ObjectRef target) => Authorizer.Check(subject, _action, target, _arguments, _context),
            (ObjectRef subject, _) => Authorizer.Check(subject, _action, _target, _arguments, _context),
            (_, ObjectRef target) => Authorizer.Check(_subject, _action, target, _arguments, _context),
            _ => Ask(_trial.Engine),
        });

        var explanation = Authorizer.Explain(_subject, _action, _target, _arguments, _context);
        Compare(ruling, explanation.Decision);
        if (explanation.Decision.Step != DecisionStep.FilterFailed)
        {
            Same(ruling.Deciding.Distinct().Order(), explanation.Deciding.Select(finding => finding.Policy.Name).Distinct().Order(), "Explain");
        }

        if (ruling.IsPermit || _trial.Dice.OneIn(20))
        {
            CompareInvoke(ruling);
        }
    }

    public void CompareListings()
    {
        var stored = _trial.State.Stored.Keys.Order(StringComparer.Ordinal).Select(Thing.Named).ToList();
        Same(stored.Where(each => Permits(_question with { Target = each })), Authorizer.ListTargets(_subject, _action, _arguments, _context), "ListTargets");
        Same(stored.Where(each => Permits(_question with { Subject = each })), Authorizer.ListSubjects(_action, _target, _arguments, _context), "ListSubjects");

        // An action that only disabled policies name may be listed by name, or be left to the star.
        var listed = Authorizer.ListActions(_subject, _target, _arguments, _context);
        var named = _trial.State.Laws.Where(law => _trial.State.IsInForce(law) && law.Basis is null).SelectMany(law => law.Actions).Select(act => act.Name).Append("*").Union(listed);
        Same(named.Where(action => Permits(_question with { Action = action == "*" ? "other" : action })).Order(StringComparer.Ordinal), listed, "ListActions");
        _reached("listings");

        var refusal = Record.Exception(() => Authorizer.Demand(_subject, _action, _target, _arguments, _context));
        Same([_trial.Judge.Decide(_question) is { IsPermit: true, Debts: [] } ? null : typeof(AccessDeniedException)], [refusal?.GetType()], "Demand");
    }

    public void CompareQuery()
    {
        var rows = _trial.Dice.Many(12, 12, () => _trial.Data.Instance(1 + _trial.Dice.Below(4)));
        var filteredRows = _trial.Dice.Pick(FilteredRows.Include, FilteredRows.Exclude);
        HashSet<object> found;
        try
        {
            found = new(rows.Select(row => (Doc)row.Given).AsQueryable().WherePermitted(Authorizer, _subject, _action, _arguments, _context, filteredRows), ReferenceEqualityComparer.Instance);
        }
        catch (NotSupportedException)
        {
            _reached("query refused");
            return;
        }

        foreach (var row in rows)
        {
            var ruling = _trial.Judge.Decide(_question with { Target = row.Thing });
            var belongs = ruling.IsPermit && (filteredRows == FilteredRows.Include || ruling.Debts.Length == 0);
            Same([belongs], [found.Contains(row.Given)], $"WherePermitted ({filteredRows}, {ruling.Step}) of {Trial.Show(row.Thing)}");
            _reached(belongs ? "row kept" : "row left out");
        }
    }

    public override string ToString() =>
        $"{Trial.Show(_question.Subject)}\n{_action} {Trial.Show(_question.Arguments)}\n{Trial.Show(_question.Target)} ({_target.GetType().Name})\ncontext {Trial.Show(_question.Context)}";

    private bool Permits(Question question) => _trial.Judge.Decide(question).IsPermit;

    private void Compare(Ruling ruling, Decision decision)
    {
        var (step, outcome) = ruling.Step switch
        {
            Step.NoSubject => (DecisionStep.InvalidRequest, Outcome.Deny),
            Step.Refrain => (DecisionStep.Refrain, Outcome.Refrain),
            Step.Forbidden => (DecisionStep.Deny, Outcome.Deny),
            Step.FiltersUncertain => (DecisionStep.FiltersUncertain, Outcome.Deny),
            Step.Permit => (DecisionStep.Permit, Outcome.Permit),
            Step.FilterFailed => (DecisionStep.FilterFailed, Outcome.Deny),
            _ => (DecisionStep.NoPolicy, Outcome.Deny),
        };
        if ((step, outcome, ruling.IsPermit, ruling.IsPermit && ruling.Debts.Length > 0) != (decision.Step, decision.Outcome, decision.IsPermitted, decision.HasFilters)
            || (ruling.Step != Step.FilterFailed && (decision.Policy is null ? ruling.Deciding.Length > 0 : !ruling.Deciding.Contains(decision.Policy.Name))))
        {
            Assert.Fail($"Check: expected {ruling.Step} by [{string.Join(' ', ruling.Deciding)}] with {ruling.Debts.Length} filters, got {decision}\n{this}");
        }
    }

    private void CompareInvoke(Ruling ruling)
    {
        if (_question.Arguments?.ContainsKey("amount") != true || ruling.HasOpenOrder)
        {
            return;
        }

        object result = _trial.Dice.OneIn(10) ? null : _question.Action == "list" ? _trial.Dice.Many<object>(0, 3, _trial.Data.Row).ToList() : _trial.Data.Row();
        var call = new Call(_trial.State, _question, ruling.Debts);
        var returns = ruling.IsPermit && call.Enter() && call.Leave(result);
        var (given, received, returned) = (Handover.Result(result), new List<object>(), (object)null);

        T Run<T>() => Authorizer.Invoke<T>(_subject, _action, _target, _arguments, (object amount) =>
        {
            received.Add(amount);
            return (T)given;
        }, _context);

        var refusal = Record.Exception(() => returned = _question.Action == "list" ? Run<List<Slip>>() : Run<Slip>());
        var what = $"Invoke returning {string.Join(' ', Rows(given))}";
        Same([returns ? null : typeof(AccessDeniedException)], [refusal?.GetType()], $"{what} ({refusal?.Message})");
        Same<object, object>(ruling.IsPermit ? [Plain(call.Amount)] : [], received.Select(Plain), $"{what}: its argument");
        Same(Rows(Handover.Result(result)), Rows(given), $"{what}: the service's own object");
        Same(Rows(returns ? Handover.Result(call.Result) : null), Rows(returned), what);
        if (ruling.IsPermit && ruling.Debts.Length > 0)
        {
            _reached(!returns ? "result withheld" : Rows(given).SequenceEqual(Rows(returned)) ? "result unchanged" : "result filtered");
            _reached(Equals(call.Amount, _question.Arguments["amount"]) ? "argument unchanged" : "argument filtered");
            _reached(ruling.Debts.Length > 1 ? "filters of several policies" : "filters of one policy");
            _reached(ruling.Debts.Any(debt => debt.Subject != _question.Subject) ? "filters of a grantor" : "filters of the subject");
        }

        // Equal numbers must print alike, whatever their type and scale.
        static object Plain(object value) => value is decimal or int or long ? $"{value:0.############################}" : value;

        static IEnumerable<object> Rows(object value) => (value as List<Slip> ?? [(Slip)value]).Select(slip => slip is null ? null : (object)(Plain(slip.Pay), slip.Note));
    }

    private void Same<TExpected, TActual>(IEnumerable<TExpected> expected, IEnumerable<TActual> actual, string what)
    {
        var (wanted, got) = (string.Join(", ", expected.Select(each => $"<{each}>")), string.Join(", ", actual.Select(each => $"<{each}>")));
        if (wanted != got)
        {
            Assert.Fail($"{what}: expected [{wanted}], got [{got}]\n{this}");
        }
    }
}
