using Ponder.Model;
using Ponder.Syntax;
using Ponder.Values;

namespace Ponder.MetaPolicies;

/// <summary>A violated meta-policy: what to tell people, and the arguments of its event.</summary>
internal sealed record Violation(MetaPolicy Policy, Diagnostic Diagnostic, Value[] Arguments)
{
    private const int MostNamed = 10;

    public static Violation OfTooMuchWork(MetaPolicy policy, long limit) =>
        new(policy, Problems.MetaPolicyTooCostly.At(policy.Span, policy.Name, Raising(policy), limit), [.. policy.RaisedArguments.Select(_ => Value.Null)]);

    public static Violation Of(MetaFrame frame, Truth outcome, Evaluator evaluator)
    {
        var policy = frame.Policy;
        Value[] arguments = [.. policy.RaisedArguments.Select(argument => evaluator.Evaluate(argument, frame.Bindings))];

        // The event's arguments are the author's own word on who offends. Failing that, it is whatever the iterators found.
        var offenders = Offenders(arguments, evaluator);
        offenders = offenders.Count > 0 ? offenders : Offenders(Evidence(frame, evaluator), evaluator);
        var named = string.Join(", ", offenders.Take(MostNamed).Select(Show)) + (offenders.Count > MostNamed ? $" and {offenders.Count - MostNamed} more" : "");
        var problem = outcome == Truth.True ? Problems.MetaPolicyViolated : Problems.MetaPolicyUnknown;
        var diagnostic = problem.At(policy.Span, policy.Name, Raising(policy), named.Length == 0 ? "" : ": " + named);
        foreach (var offender in offenders.Take(MostNamed).SelectMany(Parts).Select(part => (View.In(part) as PolicyView)?.Policy).OfType<Policy>().Distinct())
        {
            diagnostic = diagnostic.WithNote(offender.Span, $"'{offender.Name}' is defined here");
        }

        return new(policy, diagnostic, Array.ConvertAll(arguments, argument => evaluator.Plain(argument) is { IsKnown: true } plain ? plain : Value.Null));
    }

    private static string Raising(MetaPolicy policy) => policy.Raises.Length == 0 ? "" : $", and raises '{policy.Raises}'";

    /// <summary>What the outermost iterators and intersections hold, from the last expression back through the definitions.</summary>
    private static IEnumerable<Value> Evidence(MetaFrame frame, Evaluator evaluator)
    {
        var pending = new Stack<Expr>([.. frame.Policy.Definitions, frame.Policy.Violation]);
        while (pending.TryPop(out var expr))
        {
            if (expr is IterateExpr or BuiltinExpr { Function: Builtin.Intersection } or ScopeExpr { Scope: not DomainScope })
            {
                // Over a scope, exists and forAll keep no witness, but the matching selection has them all.
                var value = evaluator.Evaluate(
                    expr is IterateExpr { Iterator: Iterator.Exists or Iterator.ForAll } test && !frame.Searches.ContainsKey(test)
                        ? frame.SelectionOf(test)
                        : expr,
                    frame.Bindings);
                yield return expr is IterateExpr iterate && frame.Searches.GetValueOrDefault(iterate)?.Findings is { } findings ? Value.OfList(findings.Evidence) : value;
                continue;
            }

            foreach (var child in Trees.Children(expr).OfType<Expr>())
            {
                pending.Push(child);
            }
        }
    }

    /// <summary>The policies, objects and pairs of them among the values and their elements.</summary>
    private static List<Value> Offenders(IEnumerable<Value> values, Evaluator evaluator) =>
        [.. values.SelectMany(value => Parts(View.In(value) is Region ? evaluator.Plain(value) : value)).Where(item => Parts(item) is { Length: 1 or 2 } parts && Array.TrueForAll(parts, IsNamed)).Distinct()];

    private static Value[] Parts(Value value) => value.Kind == ValueKind.List ? value.ToArray() : [value];

    private static bool IsNamed(Value value) => value.Kind == ValueKind.Object || View.In(value) is PolicyView { Policy: not null };

    private static string Show(Value offender) =>
        string.Join(" with ", Parts(offender).Select(part => View.In(part) is PolicyView view ? view.Policy!.Name : ValueText.Show(part)));
}
