using Microsoft.Extensions.DependencyInjection;

namespace Ponder.Interception;

/// <summary>Gathers the targets of a call that has several, or that names them by id.</summary>
internal static class CallTargets
{
    /// <summary>The targets, as the arguments hold them; or null, and why.</summary>
    public static (List<object?>? Targets, string? Fault) Read(MethodPlan plan, object?[] arguments)
    {
        List<object?> targets = [];
        foreach (var parameter in plan.Targets)
        {
            if (parameter.Read(arguments) is not [_, ..] items)
            {
                return (null, IsEmpty(parameter));
            }

            targets.AddRange(items);
        }

        return (targets, null);
    }

    /// <summary>The same, loading one at a time, since a scope's database context allows no more.</summary>
    public static async Task<(List<object?>? Targets, string? Fault)> LoadAsync(MethodPlan plan, object?[] arguments, IServiceProvider? scope)
    {
        var cancellationToken = plan.CancellationPosition < 0 ? default : (CancellationToken)arguments[plan.CancellationPosition]!;
        List<object?> targets = [];
        foreach (var parameter in plan.Targets)
        {
            if (parameter.Read(arguments) is not [_, ..] items)
            {
                return (null, IsEmpty(parameter));
            }

            foreach (var item in items)
            {
                var target = item is not null && parameter.Resolver is { } resolve ? await resolve(item, scope ?? NoServices.Instance, cancellationToken) : item;
                if (target is null)
                {
                    return (null, $"No {InterfaceMethods.NameOf(parameter.TargetType)} was found for '{parameter.Name}'.");
                }

                targets.Add(target);
            }
        }

        return (targets, null);
    }

    /// <summary>A scope for a service that lives in none; null if there is no need, or no container.</summary>
    public static AsyncServiceScope? OpenScope(IServiceProvider? scope, IServiceProvider? root) => scope is null ? root?.CreateAsyncScope() : null;

    // No element is not the same as every element being permitted: to many services an empty list means all.
    private static string IsEmpty(TargetParameter parameter) => $"The targets in '{parameter.Name}' are null or empty.";

    private sealed class NoServices : IServiceProvider
    {
        public static NoServices Instance { get; } = new();

        public object? GetService(Type serviceType) => null;
    }
}
