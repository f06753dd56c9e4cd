namespace Ponder.Obligations;

/// <summary>A firing as a link in a chain of obligations that set each other off.</summary>
/// <param name="obligation">Its obligation's full name.</param>
/// <param name="parent">The firing whose handler raised its event, if any did.</param>
/// <param name="completion">Whoever waits for the chain to end.</param>
internal sealed class Cause(string obligation, Cause? parent, Completion? completion)
{
    private volatile bool _hasEnded;

    public string Obligation => obligation;

    public Cause? Parent => parent;

    public Completion? Completion => completion;

    public int Depth { get; } = (parent?.Depth ?? 0) + 1;

    /// <summary>False once it has ended, though tasks that its handlers started may still carry it.</summary>
    public bool IsRunning => !_hasEnded;

    public void End() => _hasEnded = true;

    /// <summary>The chain, from its start.</summary>
    public override string ToString()
    {
        Stack<string> names = [];
        for (var link = this; link is not null; link = link.Parent)
        {
            names.Push(link.Obligation);
        }

        return string.Join(" -> ", names);
    }
}
