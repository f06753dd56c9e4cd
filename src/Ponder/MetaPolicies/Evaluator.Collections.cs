using Ponder.Model;
using Ponder.Values;

namespace Ponder.MetaPolicies;

// Equality and the operations on collections, which here may be scopes, or hold policies and actions.
internal sealed partial class Evaluator
{
    private const int ShortList = 8;

    /// <summary>A key that is equal just when the values are, for values whose keys are of one type; or null.</summary>
    private static object? KeyOf(in Value value) => value switch
    {
        { Kind: ValueKind.Text, Form: ValueForm.Plain or ValueForm.Id } => value.Text,
        { Kind: ValueKind.Object, Form: ValueForm.Plain } => new ObjectRef(value.ObjectType, value.ObjectId.Text),
        { Kind: ValueKind.Number } => value.Number,
        _ => View.In(value) as PolicyView,
    };

    private static Value Number(int count) => Value.Of((decimal)count);

    /// <summary>A scope as the list of its objects; any other value as it is.</summary>
    private Value Listed(in Value value) => View.In(value) is Region region ? Value.OfList(census.Count(region).ListObjects()) : value;

    private Truth Equal(in Value left, in Value right)
    {
        Tracker.Spend();
        return (View.In(left), View.In(right)) switch
        {
            (Region first, Region second) => Logic.Of(first == second || (IsEmpty(new RemainingRegion(first, second)) && IsEmpty(new RemainingRegion(second, first)))),
            (Region, _) or (_, Region) => Equal(Listed(left), Listed(right)),
            (NameView first, NameView second) => Logic.Of(first.Matches(second)),
            (NameView name, null) => right.Kind == ValueKind.Text ? Logic.Of(name.Matches(right.Text)) : Truth.Unknown,
            (null, NameView) => Equal(right, left),
            (ParameterView { Named: { } named }, PolicyView other) => Logic.Of(named == other),
            (PolicyView, ParameterView) => Equal(right, left),
            (PolicyView first, PolicyView second) => Logic.Of(first == second),
            (null, null) when left.Kind == ValueKind.List && right.Kind == ValueKind.List => Logic.And(IncludesAll(left, right, true), IncludesAll(right, left, true)),
            _ => Comparisons.Equal(Plain(left), Plain(right)),
        };
    }

    private Value OfCollection(Builtin function, in Value source, in Value other)
    {
        if (View.In(source) is Region region && OfRegion(function, region, other) is { } answer)
        {
            return answer;
        }

        var list = View.In(source) is NameView name ? name.Plain : Listed(source);
        return function switch
        {
            Builtin.Size => Collections.Size(list),
            Builtin.IsEmpty => Value.Of(Collections.IsEmpty(list)),
            Builtin.NotEmpty => Value.Of(Logic.Not(Collections.IsEmpty(list))),
            Builtin.Includes => Value.Of(Includes(list, other)),
            Builtin.Excludes => Value.Of(Logic.Not(Includes(list, other))),
            Builtin.IncludesAll or Builtin.ExcludesAll => Value.Of(IncludesAll(list, Listed(other), included: function == Builtin.IncludesAll)),
            Builtin.Union => list.Kind == ValueKind.List && Listed(other) is { Kind: ValueKind.List } more ? Distinct([.. list.ToArray(), .. more.ToArray()]) : Value.Unknown,
            Builtin.Intersection => Intersection(list, Listed(other)),
            _ => Collections.Sum(Plain(list)),
        };
    }

    /// <summary>The answer, if it can be had without listing the scope's objects.</summary>
    private Value? OfRegion(Builtin function, Region region, in Value other) => (function, View.In(other) as Region) switch
    {
        (Builtin.Size, _) => Number(census.Count(region).CountObjects()),
        (Builtin.IsEmpty or Builtin.NotEmpty, _) => Value.Of(census.Count(region).IsEmpty() == (function == Builtin.IsEmpty)),
        (Builtin.Includes or Builtin.IncludesAll, { } inner) => Value.Of(IsEmpty(new RemainingRegion(inner, region))),
        (Builtin.Excludes, { } inner) => Value.Of(!IsEmpty(new RemainingRegion(inner, region))),
        (Builtin.Includes or Builtin.Excludes, null) =>
            ElementOf(other) is { Exists: true } element ? Value.Of(Holds(region, element) == (function == Builtin.Includes)) : Value.Unknown,
        (Builtin.ExcludesAll, { } second) => Value.Of(census.Count(census.Regions.Common(region, second)).IsEmpty()),
        (Builtin.Union, { } second) => Value.OfUnbound(census.Regions.Of(new JointRegion(region, second))),
        (Builtin.Intersection, { } second) => Value.OfUnbound(census.Regions.Common(region, second)),
        _ => (Value?)null,
    };

    private Truth Includes(in Value list, in Value item)
    {
        if (list.Kind != ValueKind.List || !item.IsKnown)
        {
            return Truth.Unknown;
        }

        var found = Truth.False;
        for (int i = 0, count = list.Count; i < count && found != Truth.True; i++)
        {
            found = Logic.Or(found, Equal(list[i], item));
        }

        return found;
    }

    /// <summary><see cref="Includes"/> for many items, by a hash table where the list allows one.</summary>
    private Func<Value, Truth> Finder(Value list)
    {
        Tracker.Spend(list.Count);
        var keys = list.Count > ShortList ? list.ToArray().Select(item => KeyOf(item)).ToHashSet() : null;
        var type = keys?.Select(key => key?.GetType()).Distinct().ToList() is [{ } only] ? only : null;
        return item => type is not null && KeyOf(item) is { } key && key.GetType() == type ? Logic.Of(keys!.Contains(key)) : Includes(list, item);
    }

    private Truth IncludesAll(in Value list, in Value items, bool included)
    {
        if (list.Kind != ValueKind.List || items.Kind != ValueKind.List)
        {
            return Truth.Unknown;
        }

        Tracker.Spend(items.Count);
        var includes = Finder(list);
        var all = Truth.True;
        for (int i = 0, count = items.Count; i < count && all != Truth.False; i++)
        {
            all = Logic.And(all, included ? includes(items[i]) : Logic.Not(includes(items[i])));
        }

        return all;
    }

    private Value Intersection(in Value left, in Value right)
    {
        if (left.Kind != ValueKind.List || right.Kind != ValueKind.List)
        {
            return Value.Unknown;
        }

        Tracker.Spend(left.Count);
        var includes = Finder(right);
        List<Value> shared = [];
        foreach (var item in left.ToArray())
        {
            var found = includes(item);
            if (found == Truth.Unknown)
            {
                return Value.Unknown;
            }

            // What * has in common with other actions is those actions.
            shared.AddRange(found == Truth.False ? [] : View.In(item) is NameView { IsWildcard: true } ? right.ToArray() : [item]);
        }

        return Distinct(shared);
    }

    private Value SetOf(Value[] items) => Array.Exists(items, item => item.Kind is ValueKind.Unknown or ValueKind.Missing) ? Value.Unknown : Distinct([.. items]);

    private Value Distinct(List<Value> items)
    {
        Tracker.Spend(items.Count);
        HashSet<object> keys = [];
        List<Value> kept = [];
        List<Value> keyless = [];
        foreach (var item in items)
        {
            // A name is keyed as it is, since * equals every name and yet is no repeat of one.
            if ((View.In(item) is NameView name ? ValueTuple.Create(name.Key) : KeyOf(item)) is { } key ? keys.Add(key) : IsNew(item))
            {
                kept.Add(item);
            }
        }

        return Value.OfList([.. kept]);

        bool IsNew(Value item)
        {
            var isNew = !keyless.Exists(known => Equal(known, item) == Truth.True);
            keyless.Add(item);
            return isNew;
        }
    }
}
