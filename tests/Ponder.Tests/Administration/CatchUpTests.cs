using static Ponder.Tests.TestEngine;

namespace Ponder.Tests.Administration;

public sealed class CatchUpTests
{
    [Fact]
    public async Task A_slow_read_does_not_lift_the_denial_that_later_changes_brought()
    {
        var (store, answer) = (new ScriptedStore(), new TaskCompletionSource());
        await using var engine = Of("inst auth+ p { subject /; target /; action go; }", configure: builder => builder.Recipe.UseStore(_ => store));
        store.ReadDelay = answer.Task;
        var slow = engine.Keeper.CatchUpAsync(TestContext.Current.CancellationToken);

        store.WriterFault = new InvalidDataException("An entry is of a newer format.");
        await Assert.ThrowsAsync<StoreException>(() => engine.Administrator.DisableAsync("/p"));
        Assert.False(engine.Permits("U:a go U:b"));
        answer.SetResult();
        await slow;

        Assert.False(engine.Permits("U:a go U:b"));

        // A read that began after the fault does show that it is over.
        await engine.Keeper.CatchUpAsync(TestContext.Current.CancellationToken);
        Assert.True(engine.Permits("U:a go U:b"));
    }
}
