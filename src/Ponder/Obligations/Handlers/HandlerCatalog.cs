using System.Runtime.CompilerServices;
using Ponder.Domains;
using Ponder.Model;
using Ponder.Values;

namespace Ponder.Obligations;

/// <summary>Finds the code that carries out an action on an object.</summary>
internal sealed class HandlerCatalog
{
    private readonly ConditionalWeakTable<CallStep, Candidate[]> _candidates = [];
    private readonly Dictionary<string, HandlerMethod> _scripts = [];
    private readonly ShapeCatalog _shapes;

    /// <exception cref="InvalidOperationException">A handler could never be made.</exception>
    public HandlerCatalog(IEnumerable<HandlerRegistration> handlers, IReadOnlyDictionary<DomainPath, Delegate> scripts, IServiceProvider? services, ShapeCatalog shapes)
    {
        _shapes = shapes;

        // The order of precedence: types, then the longer paths; among equals, the first registered.
        Handlers = [.. handlers.OrderByDescending(handler => handler.TypeName is null ? handler.Domain.Segments().Count : int.MaxValue).Select(handler => new Handler(handler, services, shapes))];
        foreach (var (name, script) in scripts)
        {
            var type = script.GetType();
            _scripts[name.Text] = new(new(type, script, services), type.GetMethod(nameof(Action.Invoke))!, script.Method, name.Text, shapes);
        }
    }

    public Handler[] Handlers { get; }

    public HandlerMethod? Script(DomainPath name) => _scripts.GetValueOrDefault(name.Text);

    /// <summary>The handlers with a method that fits the call as it is written, in order of precedence.</summary>
    public Candidate[] CandidatesOf(CallStep call) => _candidates.GetOrAdd(call, static (call, handlers) =>
    [
        .. handlers
            .Select(handler => new Candidate(handler.Registration, [.. handler.MethodsOf(Names.ActionKey(call.Name)).Where(method => method.Misfit(call.Arguments) is null)]))
            .Where(candidate => candidate.Overloads.Length > 0),
    ], Handlers);

    public HandlerMethod? Find(Step step, ObjectRef on, Value[] arguments, ObjectDirectory directory)
    {
        if (step is ScriptStep script)
        {
            return Script(script.Script) is { } method && method.Misfit(script.Arguments) is null ? method : null;
        }

        var overloads = CandidateFor((CallStep)step, on, directory)?.Overloads;
        return overloads is { Length: > 1 } ? Choose(overloads, arguments, directory) : overloads?[0];
    }

    public Candidate? CandidateFor(CallStep call, ObjectRef on, ObjectDirectory directory)
    {
        var candidates = CandidatesOf(call);
        foreach (var candidate in candidates)
        {
            if (candidate.For.TypeName == on.Type)
            {
                return candidate;
            }
        }

        foreach (var candidate in candidates)
        {
            if (candidate.For.TypeName is { } type ? _shapes.IsKindOf(on.Type, type) : IsIn(on, candidate.For.Domain, directory))
            {
                return candidate;
            }
        }

        return null;
    }

    public static bool IsIn(ObjectRef item, DomainPath domain, ObjectDirectory directory)
    {
        var paths = directory.Find(item) is { Exists: true } stored ? stored.Membership.Paths : [];
        foreach (var path in paths)
        {
            if (path.IsWithin(domain))
            {
                return true;
            }
        }

        return directory.Ancestors(paths).Contains(domain);
    }

    private static HandlerMethod Choose(HandlerMethod[] overloads, Value[] arguments, ObjectDirectory directory) =>
        Array.Find(overloads, method => method.Accepts(arguments, directory)) ?? overloads[0];
}

/// <summary>A handler's methods that fit one call.</summary>
internal sealed record Candidate(HandlerRegistration For, HandlerMethod[] Overloads);
