using Ponder.Benchmarks.Workloads;

namespace Ponder.Benchmarks.Pairs;

internal sealed class StringPair : Pair
{
    private readonly IAuthorizer _authorizer;
    private readonly Floor _floor;
    private readonly Rotation _rotation;

    public StringPair(int roles, int requests)
    {
        using var workload = new RoleWorkload(roles);
        (_authorizer, _floor, _rotation) = (workload.Load().Authorizer, workload.BuildFloor(), new(workload.Requests(requests)));
    }

    public override int Baseline() => _rotation.Run(_floor);

    public override int Ponder() => _rotation.Run(_authorizer);
}

internal sealed class HandlePair : Pair
{
    private readonly IAuthorizer _authorizer;
    private readonly Floor _floor;
    private readonly (PonderObject Subject, PonderAction Action, PonderObject Target, bool IsPermitted)[] _handles;
    private readonly (int Subject, int Action, int Target, bool IsPermitted)[] _numbers;

    public HandlePair(int roles)
    {
        using var workload = new RoleWorkload(roles);
        (_authorizer, _floor) = (workload.Load().Authorizer, workload.BuildFloor());
        var (requests, read) = (workload.Requests(Batch), new PonderAction("read"));
        _handles = Array.ConvertAll(requests, ask => (new PonderObject("User", ask.Subject.Id), read, new PonderObject("Data", ask.Target.Id), ask.IsPermitted));
        _numbers = Array.ConvertAll(requests, ask => (_floor.Subjects[ask.Subject.Id], _floor.Actions[ask.Action], _floor.Targets[ask.Target.Id], ask.IsPermitted));
    }

    public override int Baseline()
    {
        var wrong = 0;
        foreach (var (subject, action, target, isPermitted) in _numbers)
        {
            wrong += _floor.Check(subject, action, target) == isPermitted ? 0 : 1;
        }

        return wrong;
    }

    public override int Ponder()
    {
        var wrong = 0;
        foreach (var (subject, action, target, isPermitted) in _handles)
        {
            wrong += _authorizer.Check(subject, action, target).IsPermitted == isPermitted ? 0 : 1;
        }

        return wrong;
    }
}

/// <summary>Ponder against itself, on a small and a large workload.</summary>
internal sealed class ScalingPair(RoleWorkload small, RoleWorkload large) : Pair
{
    private readonly (IAuthorizer Authorizer, Rotation Rotation) _small = Load(small);
    private readonly (IAuthorizer Authorizer, Rotation Rotation) _large = Load(large);

    public override int Baseline() => _small.Rotation.Run(_small.Authorizer);

    public override int Ponder() => _large.Rotation.Run(_large.Authorizer);

    private static (IAuthorizer, Rotation) Load(RoleWorkload workload)
    {
        using (workload)
        {
            return (workload.Load().Authorizer, new(workload.Requests(Batch)));
        }
    }
}
