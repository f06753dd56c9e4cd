using System.Diagnostics;

namespace Ponder.Interception.Tests;

public sealed class BankSampleTests
{
    [Fact]
    public async Task It_shows_a_clamp_a_mask_a_grant_and_a_lock_out()
    {
        using var bank = Process.Start(
            new ProcessStartInfo(Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", [Path.Combine(AppContext.BaseDirectory, "Bank.dll")]) { RedirectStandardOutput = true });
        var lines = (await bank.StandardOutput.ReadToEndAsync()).Split('\n', StringSplitOptions.TrimEntries);
        await bank.WaitForExitAsync();

        string[] expected =
        [
            "ann withdraws 900: 500",
            "meg withdraws 900: 900",
            "ann reads a statement: Statement { Holder = Ida Marsh, Balance = 3400, TaxNumber =  }",
            "meg reads a statement: Statement { Holder = Ida Marsh, Balance = 3400, TaxNumber = TX-4471 }",
            "ann closes an account: deny: no policy permits it",
            "ann closes an account: done",
            "ann closes another: deny: no policy permits it",
            "guard locks ann out, as /lockOut requires",
            "ann withdraws 200: deny by /lockedOut",
        ];
        Assert.Equal(expected, lines.Where(expected.Contains));
        Assert.Equal(0, bank.ExitCode);
    }
}
