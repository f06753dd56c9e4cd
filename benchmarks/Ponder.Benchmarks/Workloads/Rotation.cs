using Ponder.Benchmarks.Pairs;

namespace Ponder.Benchmarks.Workloads;

/// <summary>Goes round a list of requests, a batch at a time, and counts wrong answers.</summary>
internal sealed class Rotation(Ask[] requests)
{
    private int _next;

    public int Run(IAuthorizer authorizer)
    {
        var wrong = 0;
        foreach (ref readonly var ask in NextBatch())
        {
            wrong += authorizer.Check(ask.Subject, ask.Action, ask.Target).IsPermitted == ask.IsPermitted ? 0 : 1;
        }

        return wrong;
    }

    public int Run(Floor floor)
    {
        var wrong = 0;
        foreach (ref readonly var ask in NextBatch())
        {
            wrong += floor.Check(ask.Subject.Id, ask.Action, ask.Target.Id) == ask.IsPermitted ? 0 : 1;
        }

        return wrong;
    }

    private ReadOnlySpan<Ask> NextBatch()
    {
        _next = _next + Pair.Batch > requests.Length ? 0 : _next;
        _next += Pair.Batch;
        return requests.AsSpan(_next - Pair.Batch, Pair.Batch);
    }
}
