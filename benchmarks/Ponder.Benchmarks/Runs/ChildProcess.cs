using System.Diagnostics;
using System.Globalization;
using System.Runtime.CompilerServices;
using Microsoft.Extensions.DependencyInjection;
using Ponder.Benchmarks.Pairs;
using Ponder.Benchmarks.Workloads;

namespace Ponder.Benchmarks.Runs;

/// <summary>Times a load in a new process, where nothing has been compiled yet, up to its first decision.</summary>
internal static class ChildProcess
{
    public const string Flag = "--child";

    private const int Runs = 5;

    public static string ThisProgram => typeof(ChildProcess).Assembly.Location;

    /// <summary>The median time and retained memory of several new processes.</summary>
    public static async Task<(double Milliseconds, double MiB)> MeasureAsync(string program, string name, params string[] arguments)
    {
        var results = await FiguresAsync(Runs, program, name, arguments);
        return (results.Select(result => result[0]).Median(), results.Select(result => result[1]).Median());
    }

    /// <summary>The numbers that each of some new processes prints.</summary>
    public static async Task<List<double[]>> FiguresAsync(int runs, string program, string name, params string[] arguments)
    {
        List<double[]> results = [];
        while (results.Count < runs)
        {
            using var child = Process.Start(new ProcessStartInfo("dotnet", [program, Flag, name, .. arguments]) { RedirectStandardOutput = true })!;
            var output = await child.StandardOutput.ReadToEndAsync();
            await child.WaitForExitAsync();
            Pair.Verify(child.ExitCode);
            results.Add([.. output.Split(' ').Select(figure => double.Parse(figure, CultureInfo.InvariantCulture))]);
        }

        return results;
    }

    public static void Run(string name, string[] arguments)
    {
        var services = new ServiceCollection();
        var (memory, start) = (GC.GetTotalMemory(forceFullCollection: true), Stopwatch.GetTimestamp());
        var (kept, isPermitted) = name switch
        {
            "roles" => Roles(arguments[0]),
            "floor" => Floor(int.Parse(arguments[0], CultureInfo.InvariantCulture)),
            "branches" => Branches(arguments[0]),
            _ => SmallApplication(services, arguments[0]),
        };
        var elapsed = Stopwatch.GetElapsedTime(start);
        Pair.Verify(isPermitted ? 0 : 1);
        Console.Write(Row.Text($"{elapsed.TotalMilliseconds} {(GC.GetTotalMemory(forceFullCollection: true) - memory) / 1048576.0}"));
        GC.KeepAlive(kept);
    }

    // Each is out of line, so that loading the assemblies that it needs is timed too.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static (object, bool) Roles(string folder)
    {
        var engine = RoleWorkload.BuilderFor(folder).Build();
        return (engine, engine.Authorizer.Check(new ObjectRef("User", "user501"), "read", new ObjectRef("Data", "data5")).IsPermitted);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static (object, bool) Floor(int roles)
    {
        using var workload = new RoleWorkload(roles);
        var floor = workload.BuildFloor();
        return (floor, floor.Check("user501", "read", "data5"));
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static (object, bool) Branches(string file)
    {
        var engine = new PonderBuilder().AddPolicies(file).Build();
        var clerk = new PonderObject("User", "ann").In("/b7/r3");
        return (engine, engine.Authorizer.Check(clerk, "a4", new PonderObject("Account", "1").In("/accounts/b7"), new { amount = 5 }).IsPermitted);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static (object, bool) SmallApplication(ServiceCollection services, string file)
    {
        services.AddPonder(file).Describe<Account>(account => account.Number, "/accounts");
        var authorizer = services.BuildServiceProvider().GetRequiredService<IAuthorizer>();
        return (authorizer, authorizer.Check(new PonderObject("User", "ann").In("/customers"), "read", new Account(1, "ann", false)).IsPermitted);
    }

    private sealed record Account(int Number, string Owner, bool IsFrozen);
}
