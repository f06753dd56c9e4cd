using Ponder.Benchmarks;
using Ponder.Benchmarks.Pairs;
using Ponder.Benchmarks.Runs;

if (args is [ChildProcess.Flag, var name, .. var rest])
{
    ChildProcess.Run(name, rest);
    return 0;
}

var options = new Queue<string>(args);
var (quick, only) = (false, "");
while (options.TryDequeue(out var option))
{
    switch (option)
    {
        case "--quick":
            quick = true;
            break;
        case "--only" when options.Count > 0:
            only = options.Dequeue();
            break;
        case "--data" when options.Count > 0:
            Environment.SetEnvironmentVariable(RealDataPair.FolderVariable, Path.GetFullPath(options.Dequeue()));
            break;
        default:
            Console.Error.WriteLine("usage: [--data FOLDER] [--only PART-OF-A-NAME] [--quick]");
            return 2;
    }
}

PairCatalog.Only = only;
List<Row> rows = [.. quick ? QuickTimer.Run() : PairBenchmark.Run()];
foreach (var (_, run) in RunCatalog.All.Where(run => run.Name.Contains(only, StringComparison.Ordinal)))
{
    rows.AddRange(await run());
}

Row.Print(rows);
return 0;
