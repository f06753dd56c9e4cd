using Ponder.Benchmarks.Pairs;
using Ponder.Benchmarks.Workloads;

namespace Ponder.Benchmarks.Runs;

/// <summary>Single changes and listings in large directories.</summary>
internal static class ChangeRuns
{
    private const int SampleCount = 2000;

    public static async Task<Row[]> MillionAsync()
    {
        using var workload = new RoleWorkload(100_000).WriteFiles();

        // The ten roles that read one set of data have a hundred users.
        var team = string.Join(" + ", Enumerable.Range(500, 10).Select(j => $"/roles/r{j}"));
        await using var engine = RoleWorkload.BuilderFor(workload.Folder).AddPolicyText($"inst auth+ lead {{ subject /roles/r7; target {team}; action review; }}").Build();
        var listings = await Samples.MicrosecondsAsync(SampleCount, _ =>
        {
            Pair.Verify(engine.Authorizer.ListTargets(new ObjectRef("User", "user70"), "review").Count - 100);
            return Task.CompletedTask;
        });
        var changes = await MembershipChangesAsync(engine, workload.Users, "/roles/r99999", "data9999");
        return [RowOf("One membership change among 1,000,000 objects", changes, 100), RowOf("Listing 100 targets among 1,000,000", listings, 1000)];
    }

    public static async Task<Row[]> SeparationOfDutyAsync()
    {
        const string Duties = """
            inst auth+ order { subject /roles; target /data; action order; }
            inst auth+ approve { subject /approvers; target /data; action approve; }
            inst meta fourEyes raises dutyConflict(both) {
                [both] = self.authorisations->select(a, b | a.action->exists(x | x.name = "order") and b.action->exists(x | x.name = "approve")
                    and a.subject->intersection(b.subject)->notEmpty);
                both->notEmpty;
            }
            """;
        using var workload = new RoleWorkload(10_000).WriteFiles();
        await using var engine = RoleWorkload.BuilderFor(workload.Folder).AddPolicyText(Duties).Build();
        await engine.Administrator.ApplyAsync(Enumerable.Range(0, 10_000).Aggregate(new ChangeSet(), (set, i) => set.AddMember(new("User", $"approver{i}"), "/approvers")));
        var changes = await MembershipChangesAsync(engine, workload.Users, "/roles/r9999", "data999");
        try
        {
            await engine.Administrator.AddMemberAsync(new("User", "user1"), "/approvers");
            throw new NotSupportedException("The meta-policy did not refuse a conflict.");
        }
        catch (ChangeRefusedException)
        {
            return [RowOf("One membership change under separation of duty, 100,000 objects", changes, 1000)];
        }
    }

    // Adds a different user each time to the last role, then takes it out again.
    private static Task<List<double>> MembershipChangesAsync(PonderEngine engine, int users, string lastRole, string lastData) => Samples.MicrosecondsAsync(SampleCount, async turn =>
    {
        var (user, adds) = (new ObjectRef("User", RoleWorkload.Name("user", (int)(turn / 2 * 7919L % (users - 100)))), turn % 2 == 0);
        await (adds ? engine.Administrator.AddMemberAsync(user, lastRole) : engine.Administrator.RemoveMemberAsync(user, lastRole));
        Pair.Verify(engine.Authorizer.Check(user, "read", new ObjectRef("Data", lastData)).IsPermitted == adds ? 0 : 1);
    });

    private static Row RowOf(string work, List<double> samples, int goal) =>
        new(work, Row.Text($"p50 {samples.Median():0} µs, p99 {samples.Percentile(99):0} µs"), "", Row.Text($"{goal:N0} µs"), samples.Median() < goal);
}
