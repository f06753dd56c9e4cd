using System.Diagnostics;
using System.Security.Cryptography;
using System.Text;
using Ponder.Tests.Shared;

namespace Ponder.StoreRuns;

/// <summary>Three replicas, each a process. They share the machine's monotonic clock, so their timestamps can be compared.</summary>
internal static class ReplicaRun
{
    private const int WarmUp = 15;
    private const int Revocations = 1000;
    private const int Restarts = 3;

    private static readonly ObjectRef Owner = new("User", "owner");
    private static readonly ObjectRef Guest = new("User", "guest");

    public static bool Run(Store store, PostgresServer server)
    {
        using Child first = new(store, nameof(ReplicaRun)), second = new(store, nameof(ReplicaRun)), third = new(store, nameof(ReplicaRun));
        Child[] replicas = [first, second, third];
        first.Ask("populate");
        double[] times = [.. Enumerable.Range(0, WarmUp + Revocations).Select(round => Revoke(replicas, round)).ToList().Skip(WarmUp).Order()];
        var p99 = times[(Revocations * 99 / 100) - 1];
        var isQuick = store.Report(
            p99 <= 100, $"{Revocations} revocations, from the call to denial on all 3 replicas: median {times[Revocations / 2]:F1} ms, 99th percentile {p99:F1} ms (goal 100), worst {times[^1]:F1} ms");

        var recoveries = Enumerable.Range(0, Restarts).Select(_ => Restart(replicas, server)).ToList();
        return isQuick & store.Report(
            recoveries.TrueForAll(recovery => recovery.AreEqual),
            $"{Restarts} restarts of the server while all 3 replicas wrote: states equal and complete after {recoveries.Count(recovery => recovery.AreEqual)}, at most {recoveries.Max(recovery => recovery.Milliseconds):F0} ms after the server was back");
    }

    public static async Task ServeAsync(Store store)
    {
        await using var engine = store.Open();
        var administrator = engine.Administrator;
        List<ObjectRef> acknowledged = [];
        Grant grant = null;
        var isWriting = false;
        var writing = Task.CompletedTask;
        while (Console.ReadLine()?.Split(' ') is { } words)
        {
            switch (words[0])
            {
                case "populate":
                    Console.WriteLine(await administrator.ApplyAsync(new ChangeSet().AddMember(Owner, "/staff").AddMember(Guest, "/guests")));
                    break;
                case "grant":
                    grant = await engine.Delegations.DelegateAsync("/lending", Owner, Guest);
                    Console.WriteLine(administrator.Version);
                    break;
                case "revoke":
                    var asked = Stopwatch.GetTimestamp();
                    await engine.Delegations.RevokeAsync(grant.Id, Owner);
                    Console.WriteLine(asked);
                    break;
                case "expect":
                    await administrator.WaitForVersionAsync(long.Parse(words[1]));
                    var isPermitted = engine.Authorizer.Check(Guest, "read", Store.Document).IsPermitted;
                    Console.WriteLine(isPermitted == (words[2] == "permit") ? Stopwatch.GetTimestamp() : throw new InvalidOperationException($"Expected to {words[2]}."));
                    break;
                case "write":
                    isWriting = true;
                    writing = Task.Run(WriteAsync);
                    break;
                case "stop":
                    isWriting = false;
                    await writing;
                    Console.WriteLine(await administrator.AddMemberAsync(new("User", $"{Guid.NewGuid()}"), "/written"));
                    break;
                default:
                    await administrator.WaitForVersionAsync(long.Parse(words[1]));
                    var members = administrator.ListMembers("/written");
                    Console.WriteLine($"{!acknowledged.Except(members).Any()} {Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join(' ', members))))}");
                    break;
            }
        }

        async Task WriteAsync()
        {
            while (Volatile.Read(ref isWriting))
            {
                try
                {
                    var user = new ObjectRef("User", $"{Guid.NewGuid()}");
                    await administrator.AddMemberAsync(user, "/written");
                    acknowledged.Add(user);
                }
                catch (StoreException)
                {
                    await Task.Delay(10);
                }
            }
        }
    }

    private static double Revoke(Child[] replicas, int round)
    {
        var writer = replicas[round % replicas.Length];
        var version = long.Parse(writer.Ask("grant"));
        Array.ForEach(replicas, replica => replica.Ask($"expect {version} permit"));
        writer.Send("revoke");
        Array.ForEach(replicas, replica => replica.Send($"expect {version + 1} deny"));
        var asked = long.Parse(writer.Receive());
        return Stopwatch.GetElapsedTime(asked, replicas.Max(replica => long.Parse(replica.Receive()))).TotalMilliseconds;
    }

    private static (bool AreEqual, double Milliseconds) Restart(Child[] replicas, PostgresServer server)
    {
        Array.ForEach(replicas, replica => replica.Send("write"));
        Thread.Sleep(300);
        server.Restart();
        var back = Stopwatch.StartNew();
        var version = replicas.Max(replica => long.Parse(replica.Ask("stop")));
        var states = Array.ConvertAll(replicas, replica => replica.Ask($"state {version}"));
        return (states.Distinct().ToList() is [var only] && only.StartsWith(bool.TrueString, StringComparison.Ordinal), back.Elapsed.TotalMilliseconds);
    }
}
