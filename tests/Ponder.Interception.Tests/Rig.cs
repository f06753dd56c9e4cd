using Microsoft.Extensions.DependencyInjection;
using Ponder.Decisions;

namespace Ponder.Interception.Tests;

public record Account(int Number, string Owner, decimal? Balance = 100m);

/// <summary>Real containers, with all their validation on.</summary>
internal static class Rig
{
    public static readonly PonderObject Ann = new PonderObject("User", "ann").In("/staff");
    public static readonly PonderObject Bob = new("User", "bob");

    /// <summary>A policy that permits the staff these actions on anything.</summary>
    public static string Permit(string actions = "*", string when = "true") => $"inst auth+ staff {{ subject s = /staff; target t = /; action {actions}; when {when}; }}";

    public static ServiceProvider Build(string policies, Action<IServiceCollection, PonderBuilder> configure)
    {
        var services = new ServiceCollection();
        configure(services, services.AddPonder().AddPolicyText(policies).Describe<Account>(account => account.Number, "/accounts"));
        return services.BuildServiceProvider(new ServiceProviderOptions { ValidateScopes = true, ValidateOnBuild = true });
    }

    public static ServiceProvider Protect<T>(string policies, T instance, Action<PonderBuilder> configure = null)
        where T : class => Build(policies, (services, ponder) =>
        {
            services.AddSingleton(instance);
            ponder.Protect<T>();
            configure?.Invoke(ponder);
        });

    public static T Get<T>(this IServiceProvider provider) => provider.GetRequiredService<T>();

    public static T As<T>(object subject, Func<T> call)
    {
        using (CurrentSubject.Use(subject))
        {
            return call();
        }
    }

    /// <summary>What the engine reports from now on, each as <c>Permit close Account:1</c>.</summary>
    public static List<string> Reports(this IServiceProvider provider)
    {
        var listener = new Listener();
        Authorizer.Behind(provider.Get<IAuthorizer>()).Observers.Set(listener, listens: true);
        return listener.Lines;
    }

    private sealed class Listener : IDecisionObserver
    {
        public List<string> Lines { get; } = [];

        public void Observe(in DecisionRecord record) => Lines.Add($"{record.Decision.Outcome} {record.Action} {record.Target}".TrimEnd());
    }
}
