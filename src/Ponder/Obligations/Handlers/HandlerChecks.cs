using Ponder.Domains;
using Ponder.Model;
using Ponder.Syntax;
using Ponder.Values;

namespace Ponder.Obligations;

/// <summary>Looks, at load, for actions that nothing could carry out.</summary>
/// <param name="catalog">The application's code.</param>
/// <param name="policies">The policies.</param>
/// <param name="directory">All that is stored.</param>
/// <param name="files">The part of it that came from files. Only this can refuse a load: a change at run time must not stop the next start.</param>
/// <param name="shapes">The engine's view of C# types.</param>
internal sealed class HandlerChecks(HandlerCatalog catalog, PolicySet policies, ObjectDirectory directory, ObjectDirectory files, ShapeCatalog shapes)
{
    // Keeps a load quick when a scope holds a million objects.
    private const int MostSampled = 1000;

    private readonly HashSet<(SourceSpan, string)> _reported = [];
    private readonly Dictionary<(Scope, ObjectDirectory), Sample> _samples = [];

    public void Check(DiagnosticBag diagnostics)
    {
        foreach (var obligation in policies.All.OfType<ObligationPolicy>())
        {
            foreach (var step in StepsOf(obligation))
            {
                var problem = step switch
                {
                    CallStep call => Check(call, call.OnTarget ? obligation.TargetScope : obligation.SubjectScope),
                    ScriptStep script when catalog.Script(script.Script) is { } method && method.Misfit(script.Arguments) is { } misfit =>
                        Problems.HandlerDoesNotFit.At(script.Span, script.Script.Text, method.Signature, misfit),
                    _ => null,
                };
                if (problem is not null && _reported.Add((problem.Span, problem.Code)))
                {
                    diagnostics.Add(problem);
                }
            }
        }
    }

    private static string? TypeOf(Scope scope) => scope switch
    {
        TypedScope typed => typed.TypeName,
        IntersectionScope both => TypeOf(both.Left) ?? TypeOf(both.Right),
        DifferenceScope except => TypeOf(except.Left),
        SelectScope select => TypeOf(select.Source),
        _ => null,
    };

    /// <summary>Its steps, and those of the declared scripts that it reaches.</summary>
    private List<Step> StepsOf(ObligationPolicy obligation)
    {
        List<Step> steps = [.. PolicyParts.Steps(obligation.Body), .. PolicyParts.Steps(obligation.Catch)];
        HashSet<DomainPath> reached = [];
        for (var i = 0; i < steps.Count; i++)
        {
            if (steps[i] is ScriptStep run && reached.Add(run.Script) && policies.Scripts.TryGetValue(run.Script.Text, out var script))
            {
                steps.AddRange(PolicyParts.Steps(script.Body));
            }
        }

        return steps;
    }

    private Diagnostic? Check(CallStep call, Scope? scope)
    {
        var candidates = catalog.CandidatesOf(call);
        if (candidates.Length == 0)
        {
            return catalog.Handlers.SelectMany(handler => handler.MethodsOf(Names.ActionKey(call.Name))).FirstOrDefault() is { } method
                ? Problems.HandlerDoesNotFit.At(call.Span, call.Name, method.Signature, method.Misfit(call.Arguments))
                : Problems.NoHandlerMethod.At(call.Span, call.Name).WithSuggestion(Suggestions.Nearest(call.Name, catalog.Handlers.SelectMany(handler => handler.ActionNames)));
        }

        if (scope is null)
        {
            return null;
        }

        if (TypeOf(scope) is { } marked && Array.TrueForAll(candidates, candidate => candidate.For.TypeName is { } type && !CanOverlap(type, marked)))
        {
            return Problems.NoHandlerForScope.At(call.Span, call.Name, $"an object of type '{marked}'", marked);
        }

        if (SampleOf(scope, files) is { IsWhole: true, Objects: [var first, ..] filed } && filed.TrueForAll(item => catalog.CandidateFor(call, item, files) is null))
        {
            return Problems.NoHandlerForScope.At(call.Span, call.Name, first.ToString(), first.Type);
        }

        return SampleOf(scope, directory).Objects.Find(item => catalog.CandidateFor(call, item, directory) is null) is { IsEmpty: false } unhandled
            ? Problems.NoHandlerForObject.At(call.Span, call.Name, unhandled.ToString(), unhandled.Type)
            : null;
    }

    private bool CanOverlap(string first, string second) =>
        first == second || shapes.Descriptions.Any(description => shapes.IsKindOf(description.TypeName, first) && shapes.IsKindOf(description.TypeName, second));

    private Sample SampleOf(Scope scope, ObjectDirectory stored)
    {
        if (!_samples.TryGetValue((scope, stored), out var sample))
        {
            List<ObjectRef> near = [.. Trees.Nodes(scope).OfType<DomainScope>().SelectMany(domain => stored.MembersOf(domain.Path)).Take(MostSampled + 1)];
            _samples[(scope, stored)] = sample = new([.. near.Where(item => Holds(scope, item, stored) != Truth.False).Order(ObjectRef.Order)], near.Count <= MostSampled);
        }

        return sample;
    }

    // Unknown where it depends on the event.
    private Truth Holds(Scope scope, ObjectRef item, ObjectDirectory stored) => scope switch
    {
        DomainScope domain => Logic.Of(HandlerCatalog.IsIn(item, domain.Path, stored)),
        IdScope { Id: ConstantExpr id } => Compilation.ScopeTests.HasId(Value.Of(item), id.Value),
        UnionScope union => union.Parts.Aggregate(Truth.False, (any, part) => Logic.Or(any, Holds(part, item, stored))),
        IntersectionScope both => Logic.And(Holds(both.Left, item, stored), Holds(both.Right, item, stored)),
        DifferenceScope except => Logic.And(Holds(except.Left, item, stored), Logic.Not(Holds(except.Right, item, stored))),
        SelectScope select => Logic.And(Holds(select.Source, item, stored), Truth.Unknown),
        TypedScope typed => Logic.And(Logic.Of(shapes.IsKindOf(item.Type, typed.TypeName)), Holds(typed.Source, item, stored)),
        _ => Truth.Unknown,
    };

    /// <summary>Stored objects that may be in a scope, and whether those are all.</summary>
    private sealed record Sample(List<ObjectRef> Objects, bool IsWhole);
}
