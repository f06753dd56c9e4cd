using Ponder.Decisions;

namespace Ponder.Tests.Filters;

/// <summary>Runs one call through one policy's filters.</summary>
internal static class Filtering
{
    public static readonly ObjectRef Ann = new("User", "ann");
    public static readonly ObjectRef Desk = new("Desk", "1");

    public static PonderEngine Engine(string action) => TestEngine.Of($"inst auth+ p {{ subject s = /; target /; action {action}; }}");

    public static T Result<T>(string filters, T result)
    {
        using var engine = Engine("read " + filters);
        return engine.Authorizer.Invoke(Ann, "read", Desk, () => result);
    }

    public static void AssertWithheld<T>(string filters, T result) =>
        Assert.Contains("filter", Assert.Throws<AccessDeniedException>(() => Result(filters, result)).Message);

    public static List<Outcome> Reports(this PonderEngine engine)
    {
        var listener = new Listener();
        Authorizer.Behind(engine.Authorizer).Observers.Set(listener, listens: true);
        return listener.Outcomes;
    }

    private sealed class Listener : IDecisionObserver
    {
        public List<Outcome> Outcomes { get; } = [];

        public void Observe(in DecisionRecord record) => Outcomes.Add(record.Decision.Outcome);
    }
}

internal sealed record Person(string Name, int Grade, decimal? Salary)
{
    public static Person[] Staff => [new("Ida", 1, 10m), new("Jo", 7, 70m), new("Kit", 2, 20m)];
}
