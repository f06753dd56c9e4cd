using Ponder.Benchmarks.Workloads;

namespace Ponder.Benchmarks.Pairs;

/// <summary>The role workload, where each of its 100,000 users has handed its right to a temp of its own.</summary>
internal sealed class GrantPair : Pair
{
    private const int Roles = 10_000;

    private readonly IAuthorizer _without;
    private readonly IAuthorizer _with;
    private readonly Rotation _baseline;
    private readonly Rotation _ponder;

    public GrantPair(bool throughGrants)
    {
        using var workload = new RoleWorkload(Roles).WriteFiles();
        var delegations = string.Concat(Enumerable.Range(0, Roles).Select(j => $"inst deleg+ (p{j}) d{j} {{ grantee <Temp> /; }}\n"));
        _without = RoleWorkload.BuilderFor(workload.Folder).AddPolicyText(delegations).Build().Authorizer;
        var engine = RoleWorkload.BuilderFor(workload.Folder).AddPolicyText(delegations).Build();
        for (var i = 0; i < workload.Users; i++)
        {
            var id = RoleWorkload.Name("user", i);
            engine.Delegations.DelegateAsync(RoleWorkload.Name("/d", i / 10), new ObjectRef("User", id), new ObjectRef("Temp", id)).GetAwaiter().GetResult();
        }

        _with = engine.Authorizer;
        Ask[] requests = throughGrants ? [.. workload.Requests(Batch * 2).Where(ask => ask.IsPermitted)] : workload.Requests(Batch);
        _baseline = new(requests);
        _ponder = new(throughGrants ? Array.ConvertAll(requests, ask => ask with { Subject = new("Temp", ask.Subject.Id) }) : requests);
    }

    public override int Baseline() => _baseline.Run(_without);

    public override int Ponder() => _ponder.Run(_with);
}
