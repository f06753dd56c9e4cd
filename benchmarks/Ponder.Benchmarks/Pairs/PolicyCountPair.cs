using Ponder.Benchmarks.Workloads;

namespace Ponder.Benchmarks.Pairs;

/// <summary>The same users and requests under one policy for each of 100,000 roles, and under one for each of 100 teams of roles.</summary>
internal sealed class PolicyCountPair : Pair
{
    private const int Teams = 100;
    private const int RolesInTeam = 1000;

    private readonly IAuthorizer _few;
    private readonly IAuthorizer _many;
    private readonly Rotation _rotation;

    public PolicyCountPair()
    {
        using var workload = new RoleWorkload(Teams * RolesInTeam);
        _many = workload.Load().Authorizer;
        var teams = Path.Combine(workload.Folder, "teams.json");
        File.WriteAllLines(teams,
        [
            "{\"domains\": {",
            .. Enumerable.Range(0, Teams * RolesInTeam).Select(j => $"\"/roles/r{j}\": {{\"in\": [\"/teams/t{j / RolesInTeam}\"]}},"),
            .. Enumerable.Range(0, Teams * RolesInTeam / 10).Select(k => $"\"/data/d{k}\": {{\"in\": [\"/shelves/t{k * 10 / RolesInTeam}\"]}},"),
            "}}",
        ]);
        _few = new PonderBuilder().AddDomains(Path.Combine(workload.Folder, "domains.json")).AddDomains(teams)
            .AddPolicyText(string.Concat(Enumerable.Range(0, Teams).Select(t => $"inst auth+ p{t} {{ subject /teams/t{t}; target /shelves/t{t}; action read; }}\n")))
            .Build().Authorizer;

        // A denial inside one team would be a permit under the team's policy.
        _rotation = new([.. workload.Requests(Batch * 2).Where(ask => ask.IsPermitted || NumberOf(ask.Subject) / 10 / RolesInTeam != NumberOf(ask.Target) * 10 / RolesInTeam).Take(Batch)]);
    }

    public override int Baseline() => _rotation.Run(_few);

    public override int Ponder() => _rotation.Run(_many);

    private static int NumberOf(ObjectRef item) => int.Parse(item.Id.AsSpan("user".Length), provider: null);
}
