namespace Ponder.Obligations;

/// <summary>Completes when all who joined have left. Its maker has joined already.</summary>
internal sealed class Completion() : TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously)
{
    private int _members = 1;

    public void Join() => Interlocked.Increment(ref _members);

    public void Leave()
    {
        if (Interlocked.Decrement(ref _members) == 0)
        {
            TrySetResult();
        }
    }
}
