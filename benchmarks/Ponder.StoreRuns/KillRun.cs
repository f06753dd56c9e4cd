namespace Ponder.StoreRuns;

/// <summary>Kills a process that writes without pause, and then looks at what the store holds.</summary>
internal static class KillRun
{
    private const int Kills = 50;
    private const int BatchSize = 20;

    public static bool Run(Store store)
    {
        var random = new Random(1);
        var (acknowledged, lost, halves, unacknowledged) = (0L, 0L, 0, 0);
        for (var kill = 0; kill < Kills; kill++)
        {
            using var writer = new Child(store, nameof(KillRun));
            string[] first = [writer.Receive(), writer.Receive()];
            Thread.Sleep(random.Next(1, 40));
            acknowledged = first.Concat(writer.Kill()).Max(long.Parse);

            using var engine = store.Open();
            var version = engine.Administrator.Version;
            lost += Math.Max(0, acknowledged - version);
            unacknowledged += version > acknowledged ? 1 : 0;
            halves += IsWhole(engine.Administrator, version) ? 0 : 1;
        }

        return store.Report(
            lost == 0 && halves == 0,
            $"{Kills} kills during {acknowledged} batches of {(3 * BatchSize) + 1} changes: {lost} acknowledged batches lost, {halves} half batches ({unacknowledged} kills fell between a commit and its acknowledgement)");
    }

    public static async Task WriteForeverAsync(Store store)
    {
        var administrator = store.Open().Administrator;

        // It must not go on without its parent.
        _ = Task.Run(() => Environment.Exit(Console.Read()));
        while (true)
        {
            var batch = administrator.Version + 1;
            var changes = new ChangeSet().AddMember(new("Batch", $"{batch}"), "/batches");
            for (var i = 0; i < BatchSize; i++)
            {
                changes.PutObject(new PonderObject("Counter", $"{i}").In("/counters").With("batch", batch)).AddMember(new("Token", $"{batch}-{i}"), "/tokens");
                if (batch > 1)
                {
                    changes.RemoveObject(new("Token", $"{batch - 1}-{i}"));
                }
            }

            Console.WriteLine(await administrator.ApplyAsync(changes));
        }
    }

    // Each batch leaves a mark for good, overwrites the counters, and replaces the tokens of the one before.
    private static bool IsWhole(IAdministrator state, long version) =>
        state.ListMembers("/batches").Count == version
        && state.ListMembers("/tokens").Select(token => token.Id).ToHashSet().SetEquals(Enumerable.Range(0, BatchSize).Select(i => $"{version}-{i}"))
        && state.ListMembers("/counters").Count(counter => state.FindObject(counter).Attributes["batch"].Equals(version)) == BatchSize;
}
