using Ponder.Model;
using Ponder.Values;

namespace Ponder.MetaPolicies;

// The iterators. Over a scope they range over its objects.
internal sealed partial class Evaluator
{
    private Value Iterate(IterateExpr iterate, Bindings bindings)
    {
        var source = Evaluate(iterate.Source, bindings);
        if (View.In(source) is Region region && iterate is { Variables: 1, Iterator: not Iterator.Collect } && Sift(iterate, region, bindings) is { } sifted)
        {
            return sifted;
        }

        source = Listed(source);
        if (source.Kind != ValueKind.List)
        {
            return Value.Unknown;
        }

        if (iterate.Iterator == Iterator.Collect)
        {
            return Collect(iterate, source, bindings);
        }

        if (bindings.Frame is { } frame && (iterate.Variables == 2 || Free.Of(iterate.Source).Length == 0))
        {
            if (!frame.Searches.TryGetValue(iterate, out var search))
            {
                frame.Searches[iterate] = search = new(iterate, census);
            }

            return search.Run(source, bindings);
        }

        var findings = new Findings(iterate.Iterator);
        foreach (var (item, inner) in Turns(iterate, source, bindings))
        {
            var passes = Test(iterate.Body, inner);
            if (!findings.Add(item, Findings.SeeksFalse(iterate.Iterator) ? Logic.Not(passes) : passes))
            {
                break;
            }
        }

        return findings.Result;
    }

    private static IEnumerable<(Value Item, Bindings Bindings)> Turns(IterateExpr iterate, Value source, Bindings bindings)
    {
        for (int i = 0, count = source.Count; i < count; i++)
        {
            var withFirst = bindings.With(iterate.Level, source[i]);
            if (iterate.Variables == 1)
            {
                yield return (source[i], withFirst);
                continue;
            }

            for (var j = 0; j < count; j++)
            {
                yield return (Value.OfList(source[i], source[j]), withFirst.With(iterate.Level + 1, source[j]));
            }
        }
    }

    private Value Collect(IterateExpr iterate, Value source, Bindings bindings)
    {
        List<Value> gathered = [];
        foreach (var (_, inner) in Turns(iterate, source, bindings))
        {
            var value = Listed(Evaluate(iterate.Body, inner));
            if (value.Kind is ValueKind.Unknown or ValueKind.Missing)
            {
                return Value.Unknown;
            }

            Tracker.Spend(Findings.StepsToKeep * (value.Kind == ValueKind.List ? (long)value.Count : 1));
            gathered.AddRange(value.Kind == ValueKind.List ? value.ToArray() : [value]);
        }

        return Value.OfList([.. gathered]);
    }

    /// <summary>Answers by counting the objects for which the body has each outcome, since counts follow changes cheaply.</summary>
    /// <returns>Null inside an iterator over objects, where that would keep counts for each of them.</returns>
    private Value? Sift(IterateExpr iterate, Region source, Bindings bindings)
    {
        var levels = Free.OfBody(iterate);
        if (Tracker.Current is Watch || Array.Exists(levels, level => View.In(bindings[level]) is not (PolicyView or Region)))
        {
            return null;
        }

        var seeksFalse = Findings.SeeksFalse(iterate.Iterator);
        var sought = new SiftedRegion(source, iterate, bindings.Only(levels), Logic.Of(!seeksFalse));
        var doubtful = sought with { Outcome = Truth.Unknown };
        if (iterate.Iterator is Iterator.Select or Iterator.Reject)
        {
            return IsEmpty(doubtful) ? Value.OfUnbound(census.Regions.Of(sought)) : Value.Unknown;
        }

        return !IsEmpty(sought) ? Value.Of(!seeksFalse) : IsEmpty(doubtful) ? Value.Of(seeksFalse) : Value.Unknown;
    }
}
