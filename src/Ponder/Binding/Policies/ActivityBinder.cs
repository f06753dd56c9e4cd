using Ponder.Model;
using Ponder.Syntax;
using Ponder.Values;

namespace Ponder.Binding;

/// <summary>Binds what one obligation or script does.</summary>
internal sealed class ActivityBinder(DefinitionTree definitions, TermBinder terms, HostSchema host, Reporter reporter, Budget budget)
{
    private const string RunAction = "run";

    // Undeclared names among the arguments, by key. Each is an out value if a later action reads it, and otherwise a mistake.
    private readonly Dictionary<string, (Local Local, NameExpressionSyntax Name, Place Place)> _outs = [];
    private readonly HashSet<string> _called = [];

    /// <summary>The actions that it can call, those of its scripts included.</summary>
    public List<ActionPattern> Calls { get; } = [];

    public Step Bind(ActivitySyntax syntax, Place place)
    {
        budget.Enter(syntax.Span, place);
        Step step = syntax switch
        {
            CallActivitySyntax call => BindCall(call, place),
            ScriptActivitySyntax script => BindScriptCall(script, place),
            SequenceActivitySyntax sequence => new SequenceStep([.. sequence.Steps.Select(inner => Bind(inner, place))]),
            ParallelActivitySyntax parallel => new ParallelStep(new(BindSideBySide(parallel.Branches, bothRun: true, place))),
            IfActivitySyntax branch => BindIf(branch, place),
            _ => throw new ArgumentOutOfRangeException(nameof(syntax)),
        };
        budget.Leave();
        return step;
    }

    /// <summary>Reports the undeclared names that nothing read. Called after the last activity.</summary>
    public void Finish()
    {
        foreach (var (local, name, place) in _outs.Values)
        {
            if (!local.IsRead)
            {
                terms.ReportUndeclared(new NameSyntax(name.Span, name.Name), place);
            }
        }
    }

    /// <summary>Binds a declared script on first use. Null if it calls itself.</summary>
    public BoundScript? BindScript(ScriptSymbol script, SourceSpan span, Place user)
    {
        var frame = new Frame { Reads = Reads.Subject | Reads.Clock };
        if (script.Bound is not null || terms.Enter(script, script.Table, span, user with { Frame = frame }, seesPolicy: true) is not { } place)
        {
            return script.Bound;
        }

        if (host.Scripts.Contains(script.Path))
        {
            reporter.Report(script.Table, Problems.ScriptRegisteredToo, script.Span, script.Path);
        }

        definitions.CheckParameters(script.Syntax.Parameters, script.Table);
        foreach (var parameter in script.Syntax.Parameters)
        {
            terms.RefuseHiding(parameter.Name.Text, parameter.Name.Span, place);
            frame.Declare(parameter.Name.Text, new VariableExpr(frame.Slots++));
        }

        var deepest = budget.Deepest;
        budget.Deepest = budget.Depth;
        var inner = new ActivityBinder(definitions, terms, host, reporter, budget);
        var body = inner.Bind(script.Syntax.Body, place);
        inner.Finish();
        Items<string> parameters = [.. script.Syntax.Parameters.Select(parameter => parameter.Name.Text)];
        script.Bound = new BoundScript(new Script(script.Path, parameters, body, frame.Slots, script.Span), inner.Calls, frame.Parts, budget.Deepest - budget.Depth);
        budget.Deepest = Math.Max(deepest, budget.Deepest);
        return script.Bound;
    }

    private BranchStep BindIf(IfActivitySyntax syntax, Place place)
    {
        var condition = terms.BindCondition(syntax.Condition, "if", place);
        var branches = BindSideBySide(syntax.Else is null ? [syntax.Then] : [syntax.Then, syntax.Else], bothRun: false, place);
        return new BranchStep(condition, branches[0], syntax.Else is null ? null : branches[1]);
    }

    // None of these comes after another, so none sees the out values of the others.
    private Step[] BindSideBySide(IReadOnlyList<ActivitySyntax> branches, bool bothRun, Place place)
    {
        var before = place.Frame.Names ?? [];
        Dictionary<string, Local> after = new(before);
        var steps = new Step[branches.Count];
        for (var i = 0; i < steps.Length; i++)
        {
            budget.Spend(before.Count / 8, branches[i].Span, place.Table);
            place.Frame.Names = new(before);
            steps[i] = Bind(branches[i], place);
            foreach (var (key, local) in place.Frame.Names.Where(entry => !before.ContainsKey(entry.Key)))
            {
                // Two calls at once cannot both produce the value.
                if (!after.TryAdd(key, local) && bothRun)
                {
                    terms.ReportUndeclared(new NameSyntax(_outs[key].Name.Span, local.Name), place);
                }
            }
        }

        place.Frame.Names = after;
        return steps;
    }

    private CallStep BindCall(CallActivitySyntax call, Place place)
    {
        var onTarget = false;
        if (call.Receiver is { } receiver)
        {
            var party = terms.Bind(new NameExpressionSyntax(receiver.Span, receiver.Text), place);
            onTarget = party.Expr is PartyExpr { Party: Party.Target };
            if (party is { IsError: false, Expr: not PartyExpr })
            {
                reporter.Report(place, Problems.BadReceiver, receiver.Span, receiver.Text, call.Method.Text);
            }
        }

        var name = MethodName(call.Method, place.Table, place);
        var arguments = BindArguments(call.Arguments, mayReceive: true, place);
        Record(new ActionPattern(name, Names.ActionKey(name), [.. call.Arguments.Select(ParameterOf)], [], call.Span));
        return new CallStep(onTarget, name, arguments, call.Span);
    }

    // A type's action parameter can stand for the method.
    private string MethodName(NameSyntax name, NameTable table, Place place)
    {
        if (definitions.Find(NameSpace.Value, name.Text, name.Span, table) is not ValueSymbol { Kind: ParameterKind.Action or ParameterKind.Untyped, Source: ArgumentSyntax argument } parameter)
        {
            return name.Text;
        }

        if (argument.AsActions() is [{ Name: { } passed, Parameters: [], Filters: [] }])
        {
            return MethodName(passed, parameter.Table, place);
        }

        terms.ReportWrongArgument(parameter, "the name of one action, since it is called", place);
        return name.Text;
    }

    private ActionParameter ParameterOf(ExpressionSyntax argument) =>
        argument is ScopeExpressionSyntax { Scope: PathScopeSyntax written } && DomainPath.Of(written.Segments) is var path && definitions.Registered(path) is Instance
            ? new ActionParameter(path.Text, path.Text, path, argument.Span)
            : new ActionParameter(argument.Span.Text, Names.Key(argument.Span.Text), null, argument.Span);

    private ScriptStep BindScriptCall(ScriptActivitySyntax call, Place place)
    {
        var (path, span) = (DomainPath.Of(call.Script.Segments), call.Script.Span);
        var symbol = definitions.FindByFullName(path, place.Table);
        Record(new ActionPattern(RunAction, RunAction, [], [], call.Span));
        if (symbol is ScriptSymbol script)
        {
            if (script.Syntax.Parameters.Count != call.Arguments.Count)
            {
                reporter.Report(place, Problems.ArgumentCount, span, path, Wording.Count(script.Syntax.Parameters.Count, "argument"), call.Arguments.Count);
            }

            if (BindScript(script, span, place) is { } bound)
            {
                budget.Reach(bound.Depth, span, place);
                budget.Grow(bound.Parts, span, place);
                bound.Calls.ForEach(Record);
            }
        }
        else if (symbol is not ErrorSymbol && !host.Scripts.Contains(path))
        {
            var candidates = definitions.FullNames<ScriptSymbol>().Concat(host.Scripts.Select(registered => registered.Text));
            reporter.ReportUnknown(place, Problems.UnknownScript, span, path.Text, candidates);
        }

        return new ScriptStep(path, BindArguments(call.Arguments, mayReceive: symbol is not ScriptSymbol, place), call.Span);
    }

    private Items<StepArgument> BindArguments(IReadOnlyList<ExpressionSyntax> syntax, bool mayReceive, Place place)
    {
        var arguments = new StepArgument[syntax.Count];
        List<string> received = [];
        for (var i = 0; i < arguments.Length; i++)
        {
            if (mayReceive && syntax[i] is NameExpressionSyntax name && !place.Frame.IsOpen && !terms.IsDeclared(name, place) && !received.Contains(Names.Key(name.Name)))
            {
                var key = Names.Key(name.Name);
                if (!_outs.TryGetValue(key, out var value))
                {
                    _outs[key] = value = (new Local(name.Name, new Bound(new VariableExpr(place.Frame.Slots++), StaticType.Any)), name, place);
                }

                received.Add(key);
                arguments[i] = new StepArgument(null, ((VariableExpr)value.Local.Value.Expr).Slot);
            }
            else
            {
                arguments[i] = new StepArgument(terms.Bind(syntax[i], place).Expr);
            }
        }

        received.ForEach(key => (place.Frame.Names ??= [])[key] = _outs[key].Local);
        return new(arguments);
    }

    private void Record(ActionPattern call)
    {
        if (_called.Add(string.Join(' ', call.Parameters.Select(parameter => parameter.Policy?.Text).OfType<string>().Prepend(call.Key))))
        {
            Calls.Add(call);
        }
    }
}
