using Ponder.Cli.Solving;
using Ponder.Compilation;
using Ponder.Decisions;
using Ponder.Domains;
using Ponder.Model;
using Ponder.Values;

namespace Ponder.Cli.Analysis;

/// <summary>Tries to turn one solution into a real request, with stored objects as they are if it can. It is a heuristic: only the engine's word counts.</summary>
internal sealed class WitnessSearch
{
    private const int MostObjectsScanned = 200;
    private const int MostObjectsTried = 5;
    private const int MostValuesTried = 250;

    private static readonly Value[] Guesses = [Value.Of(1m), Value.Of(1_000_000m), Value.Of(-1m), Value.Of("another")];

    private readonly Snapshot _snapshot;
    private readonly Population _population;
    private readonly Assumptions _assumed;
    private readonly Func<Witness, Witness?> _confirm;
    private readonly List<Variable> _free;
    private readonly List<(ValueTest Choice, CompiledTest Test, int LastVariable)> _opaque;
    private readonly HashSet<Variable> _inOpaque;
    private readonly HashSet<Expr> _collections;
    private readonly Value[] _constants;
    private readonly bool _needsHostCode;
    private int _triesLeft;

    public WitnessSearch(Snapshot snapshot, Variables variables, Population population, Assumptions assumed, Func<Witness, Witness?> confirm)
    {
        (_snapshot, _population, _assumed, _confirm) = (snapshot, population, assumed, confirm);
        List<ValueTest> choices = [.. assumed.Literals.OfType<ValueTest>().Where(choice => choice.Source is not null)];
        List<Variable> read = [.. choices.SelectMany(choice => variables.In(choice.Source!))];
        _inOpaque = [.. read];
        _free = [.. assumed.Literals.OfType<ValueTest>().Select(test => test.Variable).Concat(read).Where(variable => variable.Kind == VariableKind.Free).Distinct()];
        _opaque = choices.ConvertAll(choice =>
            (choice, snapshot.Compiler.CompileTest(choice.Source!), variables.In(choice.Source!).Select(variable => _free.IndexOf(variable)).Append(-1).Max()));
        List<object> nodes = [.. choices.SelectMany(choice => Trees.Nodes(choice.Source!))];
        _needsHostCode = nodes.Exists(node => node is HostCallExpr);
        _collections = [.. nodes.SelectMany(CollectionsOf)];
        _constants = [.. nodes.OfType<ConstantExpr>().Select(constant => constant.Value).Distinct()];
    }

    /// <param name="instants">The only times at which the request can be made; null for any.</param>
    public Witness? Find(IEnumerable<DateTimeOffset>? instants)
    {
        // The application's code is unknown here, so what the engine says of it confirms nothing.
        if (_needsHostCode)
        {
            return null;
        }

        List<ValueTest> clock = [.. _assumed.Literals.OfType<ValueTest>().Where(test => test.Variable.IsClock)];
        if ((instants ?? Instants(clock)).Where(instant => clock.TrueForAll(test => test.Passes(Reading(test.Variable, instant)))).Take(1).ToList() is not [var at])
        {
            return null;
        }

        var (subjects, targets) = (Specimens(Party.Subject), Specimens(Party.Target));
        var asStored = from subject in subjects.AsStored from target in targets.AsStored select (subject, target, keepsAttributes: true);
        var adjusted = from subject in subjects.Adjustable from target in targets.Adjustable select (subject, target, keepsAttributes: false);
        foreach (var (subject, target, keepsAttributes) in asStored.Concat(adjusted))
        {
            _triesLeft = keepsAttributes ? MostValuesTried / 5 : MostValuesTried;
            var start = new Witness(new(subject.Ref, subject.Paths, AttributeBag.Empty), new(target.Ref, target.Paths, AttributeBag.Empty), at)
            {
                Newcomers = [.. new[] { subject, target }.Where(party => !party.IsStored && !SystemObjects.Includes(party.Ref.Type, party.Ref.Id)).Select(party => party.Ref)],
            };
            if (Extend(start, 0, [], keepsAttributes) is { } found)
            {
                return found;
            }
        }

        return null;
    }

    private static IEnumerable<Expr> CollectionsOf(object node) => node switch
    {
        IterateExpr iterate => [iterate.Source],
        BuiltinExpr { Function: >= Builtin.IncludesAll and <= Builtin.Intersection } both => both.Arguments,
        BuiltinExpr { Function: <= Builtin.Sum } operation => [operation.Arguments[0]],
        _ => [],
    };

    private static Value Reading(Variable clock, DateTimeOffset at) => clock.Kind switch
    {
        VariableKind.TimeOfDay => Value.Of(at.TimeOfDay),
        VariableKind.Day => Value.Of(Temporal.DayNames[(int)at.DayOfWeek]),
        VariableKind.Today => Value.Of(DateOnly.FromDateTime(at.Date)),
        _ => Value.Of(at),
    };

    private static IEnumerable<DateTimeOffset> Instants(List<ValueTest> clock)
    {
        Value[] constants = [.. clock.SelectMany(test => test.Constants)];
        var moments = Samples.Of(VariableKind.Now, constants).Select(value => value.Integer)
            .Concat(constants.Where(value => value.Kind == ValueKind.Date).Select(date => date.Integer * TimeSpan.TicksPerDay)).ToList();
        var times = Samples.Of(VariableKind.TimeOfDay, Array.FindAll(constants, value => value.Kind == ValueKind.Duration)).Select(time => time.Integer).ToList();
        var onDays = from moment in moments
                     from days in (int[])[0, 1, 2, 3, 4, 5, 6, 7, -1, -2, -3, -4, -5, -6, -7]
                     from time in times
                     select (((moment / TimeSpan.TicksPerDay) + days) * TimeSpan.TicksPerDay) + time;
        return onDays.Concat(moments).Where(ticks => ticks > 0 && ticks <= DateTime.MaxValue.Ticks).Select(ticks => new DateTimeOffset(ticks, TimeSpan.Zero));
    }

    private (List<Specimen> AsStored, List<Specimen> Adjustable) Specimens(Party party)
    {
        var stored = _population.Stored(_assumed, party).Take(MostObjectsScanned);
        var attributes = _free.FindAll(variable => variable.Owner == party);
        var fitting = stored.Where(item => attributes.TrueForAll(variable => Samples.Passes(StoredValue(item.Ref, variable.Read), _assumed.TestsOf(variable))))
            .Take(_opaque.Count == 0 ? 1 : MostObjectsTried).ToList();
        return (fitting, [.. fitting.Concat(stored).Take(1), .. _population.Newcomers(_assumed, party).Take(1)]);
    }

    private Value Present(Variable variable, Witness witness) =>
        variable.Owner is { } party ? StoredValue((party == Party.Subject ? witness.Subject : witness.Target).Ref, variable.Read) : Value.Missing;

    private Value StoredValue(ObjectRef owner, Expr read)
    {
        var request = _snapshot.NewRequest();
        return read is MemberExpr member
            ? member.Key == "id" ? Reads.Id(ref request, StoredValue(owner, member.Owner), new(member.Key)) : Reads.Member(ref request, StoredValue(owner, member.Owner), new(member.Key))
            : Value.Of(owner);
    }

    /// <summary>Gives values to the variables from <paramref name="index"/> on, and tests each opaque term once all that it reads has one.</summary>
    private Witness? Extend(Witness witness, int index, Value[] chosen, bool keepsAttributes)
    {
        foreach (var (choice, test, _) in _opaque.Where(term => term.LastVariable == index - 1))
        {
            var request = witness.ToRequest(_snapshot);
            if (!choice.Allowed.Has(test.Evaluate(ref request)))
            {
                return null;
            }
        }

        if (index == _free.Count)
        {
            return _confirm(witness);
        }

        var variable = _free[index];
        var tests = _assumed.TestsOf(variable);
        var present = Present(variable, witness);
        IEnumerable<Value> values = keepsAttributes && variable.Owner is not null ? [present] : Candidates(variable, present, witness, chosen);
        foreach (var value in values.Where(value => value.Kind != ValueKind.Unknown && Samples.Passes(value, tests)).Distinct().Take(_inOpaque.Contains(variable) ? int.MaxValue : 1))
        {
            if (_inOpaque.Contains(variable) && _triesLeft-- <= 0)
            {
                break;
            }

            if (Extend(value.Equals(present) ? witness : witness.With(variable.Read, value), index + 1, [.. chosen, value], keepsAttributes) is { } found)
            {
                return found;
            }
        }

        return null;
    }

    private IEnumerable<Value> Candidates(Variable variable, Value present, Witness witness, Value[] chosen)
    {
        var tests = _assumed.TestsOf(variable);
        var own = Samples.Passing(variable, tests).Where(value => value.Form is ValueForm.Plain or ValueForm.Integer);
        IEnumerable<Value> first = present.IsKnown ? [present] : [];
        if (!_inOpaque.Contains(variable))
        {
            return first.Concat(own);
        }

        Value[] near =
        [
            .. chosen.Reverse().Concat(_free.Select(other => Present(other, witness))).Concat(_constants)
                .Where(value => value.IsKnown && value.Kind != ValueKind.Boolean)
                .SelectMany(value => value.Kind == ValueKind.List ? [value, .. value.ToArray()] : (Value[])[value]),
        ];
        Value[] parties = [Value.Of(witness.Subject.Id), Value.Of(witness.Target.Id), Value.Of(witness.Subject.Ref), Value.Of(witness.Target.Ref)];
        Value[] times = [Value.Of(witness.At), Value.Of(DateOnly.FromDateTime(witness.At.Date))];
        var lists = near.Append(Value.Of("other")).Concat(parties).Select(value => value.Kind == ValueKind.List ? value : Value.OfList(value)).Append(Value.OfList());
        return first.Concat(_collections.Contains(variable.Read) ? lists : [])
            .Concat(Samples.Around(near)).Concat(own.Where(value => value.IsKnown)).Concat(parties).Concat(Guesses).Concat(Samples.Around(times)).Concat(own);
    }
}
