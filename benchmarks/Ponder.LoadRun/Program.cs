using System.Globalization;
using System.Runtime;
using Ponder.LoadRun;

const int LongestRun = 600;
const double Goal = 0.95;

var seconds = 120;
if (args is not [] && !(args is ["--seconds", var text] && int.TryParse(text, CultureInfo.InvariantCulture, out seconds) && seconds is >= 8 and <= LongestRun))
{
    Console.Error.WriteLine($"Usage: Ponder.LoadRun [--seconds 8..{LongestRun}]");
    return 2;
}

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
using var policies = new PolicyFile();
var users = new Users();
await using var plainServer = await Servers.StartAsync(users, policies: null);
await using var ponderServer = await Servers.StartAsync(users, policies);
using var plain = await Load.ConnectAsync(plainServer, users);
using var ponder = await Load.ConnectAsync(ponderServer, users);
using var plainProbe = await Probe.ConnectAsync(plainServer, users);
using var ponderProbe = await Probe.ConnectAsync(ponderServer, users);

// A block is four short rounds in the order A B B A, so that a drift in the machine's speed falls on both alike.
var round = TimeSpan.FromMilliseconds(200);
var blocks = (int)(TimeSpan.FromSeconds(seconds) / (4 * round));
var warmUp = Math.Min(blocks / 2, 20);
List<(Tally Plain, Tally Ponder, int Reloads)> results = [];
for (var block = 0; block < blocks; block++)
{
    var first = await RunPlainAsync();
    var (second, third) = (await RunPonderAsync(), await RunPonderAsync());
    results.Add((first + await RunPlainAsync(), second.Tally + third.Tally, second.Reloads + third.Reloads));
}

var measured = results[warmUp..];
var (ofPlain, ofPonder) = (Tally.Sum(measured.Select(result => result.Plain)), Tally.Sum(measured.Select(result => result.Ponder)));
var all = Tally.Sum(results.Select(result => result.Plain + result.Ponder));
var ratios = measured.Select(result => result.Ponder.Rate / result.Plain.Rate).Order().ToList();
var ratio = ofPonder.Rate / ofPlain.Rate;
var reloadRate = measured.Sum(result => result.Reloads) / ofPonder.Time.TotalSeconds;

Console.WriteLine($"{Load.Connections} connections on loopback, {Environment.ProcessorCount} processors, {(GCSettings.IsServerGC ? "server" : "workstation")} GC, {measured.Count} blocks after {warmUp} of warm-up");
Console.WriteLine($"RequireRole    {ofPlain}");
Console.WriteLine($"RequirePonder  {ofPonder}");
Console.WriteLine($"Reloads        {measured.Sum(result => result.Reloads)} seen in force, {reloadRate:F1} a second");
Console.WriteLine($"Wrong answers  {all.Wrong}, of which {all.ServerErrors} were 5xx (warm-up included)");
Console.WriteLine($"Ratio          {ratio:P1} (blocks: median {ratios[ratios.Count / 2]:P1}, quartiles {ratios[ratios.Count / 4]:P1} and {ratios[ratios.Count * 3 / 4]:P1}); the goal is {Goal:P0}");
return all.Wrong == 0 && reloadRate >= 0.95 * PolicyFile.ReloadsPerSecond && ratio >= Goal ? 0 : 1;

async Task<Tally> RunPlainAsync()
{
    var writes = policies.KeepReplacingUnreadAsync(plainProbe, round);
    var tally = await plain.RunAsync(round);
    await writes;
    return tally;
}

async Task<(Tally Tally, int Reloads)> RunPonderAsync()
{
    var reloads = policies.KeepReplacingAsync(ponderProbe, round);
    return (await ponder.RunAsync(round), await reloads);
}
