using Ponder.StoreRuns;
using Ponder.Tests.Shared;

if (args is [Child.Flag, var role, .. var rest])
{
    await (role switch
    {
        nameof(KillRun) => KillRun.WriteForeverAsync(Store.OfChild()),
        nameof(ReplicaRun) => ReplicaRun.ServeAsync(Store.OfChild()),
        _ => OpenRun.ActAsync(Store.OfChild(), rest[0]),
    });
    return 0;
}

string[] known = ["kill", "replicas", "open"];
if (args.Except(known).Any())
{
    Console.Error.WriteLine("Usage: Ponder.StoreRuns [kill] [replicas] [open]    With none, all three run.");
    return 2;
}

if (!PostgresServer.IsInstalled)
{
    Console.Error.WriteLine(PostgresServer.NotInstalled);
    return 2;
}

var folder = Directory.CreateTempSubdirectory("ponder-runs-");
try
{
    using var server = new PostgresServer { Flushes = true };
    var isMet = true;
    foreach (var run in args.Length > 0 ? args : known)
    {
        var postgres = new Store(Store.Postgres, server.CreateDatabase());
        var sqlite = new Store(Store.Sqlite, Path.Combine(folder.FullName, $"{Guid.NewGuid():N}.db"));
        isMet &= run switch
        {
            "kill" => KillRun.Run(sqlite) & KillRun.Run(postgres),
            "replicas" => ReplicaRun.Run(postgres, server),
            _ => OpenRun.Run(sqlite) & OpenRun.Run(postgres),
        };
    }

    return isMet ? 0 : 1;
}
finally
{
    folder.Delete(recursive: true);
}
