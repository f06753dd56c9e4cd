using System.Diagnostics;

namespace Ponder.Cli.Tests.Reports;

/// <summary>Opens a local page in a headless browser with a fresh profile.</summary>
internal static class Chromium
{
    private static readonly string[] Flags =
        ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-sync"];

    private static readonly string Program = (
        from name in (string[])["chromium", "chromium-browser", "google-chrome", "chrome.exe"]
        from folder in (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        select Path.Combine(folder, name)).FirstOrDefault(File.Exists);

    /// <summary>The page's HTML once its scripts have run.</summary>
    public static async Task<string> LoadAsync(Workspace workspace, string file, string fragment = "")
    {
        Assert.SkipWhen(Program is null, "Chromium is not on the PATH.");
        string[] arguments =
        [
            .. Flags, .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : (string[])[],
            $"--user-data-dir={workspace.PathOf(Path.GetRandomFileName())}", "--dump-dom", new Uri(file).AbsoluteUri + fragment,
        ];
        using var browser = Process.Start(new ProcessStartInfo(Program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true, StandardOutputEncoding = System.Text.Encoding.UTF8 });
        using var limit = new CancellationTokenSource(TimeSpan.FromMinutes(3));
        await using var stop = limit.Token.Register(() => browser.Kill(entireProcessTree: true));
        var (page, errors) = (browser.StandardOutput.ReadToEndAsync(), browser.StandardError.ReadToEndAsync());
        await browser.WaitForExitAsync();
        Assert.True(browser.ExitCode == 0, await errors);
        return await page;
    }
}
