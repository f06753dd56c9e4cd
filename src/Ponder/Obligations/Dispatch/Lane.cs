namespace Ponder.Obligations;

/// <summary>One obligation's bounded queue. Each has its own, so that a flood of one cannot crowd out another. The dispatcher's lock guards it.</summary>
internal sealed class Lane
{
    /// <summary>Those that wait for nothing but a worker.</summary>
    public readonly Queue<Ticket> Ready = [];

    /// <summary>How many firings are waiting or running.</summary>
    public int Count;

    public int Workers;

    /// <summary>Completes when it is no longer full.</summary>
    public TaskCompletionSource? Room;

    /// <summary>How many more firings must end before <see cref="Room"/> completes.</summary>
    public int EndsUntilRoom;
}

/// <summary>A firing's place in the order of things. The dispatcher's lock guards it.</summary>
internal sealed class Ticket(Firing firing)
{
    public Firing Firing => firing;

    public Lane Lane => firing.Obligation.Lane;

    public Correlation Key { get; set; }

    /// <summary>How many things it waits for; being queued is the first.</summary>
    public int Blockers { get; set; } = 1;

    public Ticket? NextOfKey { get; set; }

    public Ticket? NextOfEvent { get; set; }

    public bool IsDone { get; set; }
}
