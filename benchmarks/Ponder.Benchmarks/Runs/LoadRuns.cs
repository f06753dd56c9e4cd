using Ponder.Benchmarks.Workloads;

namespace Ponder.Benchmarks.Runs;

internal static class LoadRuns
{
    private const string SameAheadOfTime = "The same, published as ReadyToRun";

    public static async Task<Row[]> RolesAsync()
    {
        using var usual = new RoleWorkload(10_000).WriteFiles();
        using var tenfold = new RoleWorkload(100_000).WriteFiles();
        var floor = await ChildProcess.MeasureAsync(ChildProcess.ThisProgram, "floor", "10000");
        var small = await ChildProcess.MeasureAsync(ChildProcess.ThisProgram, "roles", usual.Folder);
        var large = await ChildProcess.MeasureAsync(ChildProcess.ThisProgram, "roles", tenfold.Folder);
        var ahead = await ChildProcess.MeasureAsync(ReadyToRunCopy.Program, "roles", usual.Folder);
        var (time, memory) = (large.Milliseconds / small.Milliseconds, large.MiB / small.MiB);
        return
        [
            new("Loading R = 10,000 from files", Show(small), "floor, from memory: " + Show(floor), "500 ms, 30 MiB", small is { Milliseconds: <= 500, MiB: <= 30 }),
            new(SameAheadOfTime, Show(ahead), "", "500 ms, 30 MiB", ahead is { Milliseconds: <= 500, MiB: <= 30 }),
            new("Loading 1,000,000 users and 100,000 policies", Row.Text($"{Show(large)} ({time:0.0}×, {memory:0.0}×)"), "R = 10,000", "12×", time <= 12 && memory <= 12),
        ];
    }

    public static async Task<Row[]> BranchesAsync()
    {
        var (few, many) = (await MeasureTextAsync(ChildProcess.ThisProgram, "branches", Branches(50)), await MeasureTextAsync(ChildProcess.ThisProgram, "branches", Branches(500)));
        var ratio = many.Milliseconds / few.Milliseconds;
        return [new("Loading 500 branches, 50,000 policies", Row.Text($"{Show(many)} ({ratio:0.0}×)"), "50 branches: " + Show(few), "2 s, 15×", many.Milliseconds < 2000 && ratio < 15)];
    }

    public static async Task<Row[]> SmallApplicationAsync()
    {
        const string Policies = """
            inst auth+ own { subject s = /customers; target t = /accounts; action read, pay; when t.owner = s.id; }
            inst auth+ serve { subject /staff; target /accounts; action read, withdraw(amount); when amount <= 500; }
            inst auth+ manage { subject /staff/managers; target /accounts; action *; }
            inst auth- frozen { subject /; target t = /accounts; action pay, withdraw; when t.isFrozen; }
            """;
        return [await RowOf("A small application, from `AddPonder` to its first decision", ChildProcess.ThisProgram), await RowOf(SameAheadOfTime, ReadyToRunCopy.Program)];

        static async Task<Row> RowOf(string work, string program)
        {
            var (milliseconds, _) = await MeasureTextAsync(program, "application", Policies);
            return new(work, Row.Text($"{milliseconds:0} ms"), "", "150 ms", milliseconds < 150);
        }
    }

    private static string Branches(int count)
    {
        var policies = Enumerable.Range(0, 10).Select(p => $"inst auth+ p{p} {{ target accounts; action a{p}(amount); when amount <= limit + {p}; }}");
        var roles = Enumerable.Range(0, 10).Select(r => $"inst role r{r} = Job(accounts, {(r + 1) * 100});");
        return $"type role Job(set accounts, int limit) {{ {string.Join('\n', policies)} }}\n"
            + $"type mstruct Branch(set accounts) {{ {string.Join('\n', roles)} }}\n"
            + string.Join('\n', Enumerable.Range(0, count).Select(b => $"inst mstruct b{b} = Branch(/accounts/b{b});"));
    }

    private static async Task<(double Milliseconds, double MiB)> MeasureTextAsync(string program, string child, string policies)
    {
        var file = Path.GetTempFileName();
        try
        {
            await File.WriteAllTextAsync(file, policies);
            return await ChildProcess.MeasureAsync(program, child, file);
        }
        finally
        {
            File.Delete(file);
        }
    }

    private static string Show((double Milliseconds, double MiB) load) => Row.Text($"{load.Milliseconds:N0} ms, {load.MiB:0.0} MiB");
}
