using System.Runtime.CompilerServices;

namespace Ponder.Storage.Tests;

/// <summary>Waits for background work. The limit only keeps a failure from hanging; it is not a measure of speed.</summary>
internal static class Eventually
{
    public static readonly TimeSpan Limit = TimeSpan.FromSeconds(90);

    public static async Task True(Func<bool> condition, [CallerArgumentExpression(nameof(condition))] string text = null)
    {
        using var limit = new CancellationTokenSource(Limit);
        while (!condition())
        {
            Assert.False(limit.IsCancellationRequested, $"This never came true: {text}");
            await Task.Delay(10);
        }
    }

    public static Task Reaches(this PonderEngine engine, long version) => engine.Administrator.WaitForVersionAsync(version).WaitAsync(Limit);
}
