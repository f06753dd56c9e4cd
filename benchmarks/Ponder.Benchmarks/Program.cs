using Ponder.Benchmarks;
using Ponder.Benchmarks.Pairs;
using Ponder.Benchmarks.Runs;

if (args is [ChildProcess.Flag, InTurnTimer.Child, var pair])
{
    InTurnTimer.RunChild(pair);
    return 0;
}

if (args is [ChildProcess.Flag, var name, .. var rest])
{
    ChildProcess.Run(name, rest);
    return 0;
}

var options = new Queue<string>(args);
var (inTurn, only) = (false, "");
while (options.TryDequeue(out var option))
{
    switch (option)
    {
        case "--in-turn":
            inTurn = true;
            break;
        case "--only" when options.Count > 0:
            only = options.Dequeue();
            break;
        case "--data" when options.Count > 0:
            Environment.SetEnvironmentVariable(RealDataPair.FolderVariable, Path.GetFullPath(options.Dequeue()));
            break;
        default:
            Console.Error.WriteLine("usage: [--data FOLDER] [--only PART-OF-A-NAME] [--in-turn]");
            return 2;
    }
}

PairCatalog.Only = only;
List<Row> rows = [.. inTurn ? await InTurnTimer.RunAsync() : PairBenchmark.Run()];
foreach (var (_, run) in RunCatalog.All.Where(run => run.Name.Contains(only, StringComparison.Ordinal)))
{
    rows.AddRange(await run());
}

Row.Print(rows);
return 0;
