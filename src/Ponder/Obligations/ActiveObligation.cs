using Ponder.Values;

namespace Ponder.Obligations;

/// <summary>An obligation for as long as it is in force, through any reloads.</summary>
internal sealed class ActiveObligation(ObligationPlan plan, Detector detector)
{
    private static readonly int[] FirstSlot = [0];

    private volatile bool _isWithdrawn;

    public string Name { get; } = plan.Policy.Name;

    public ObligationPlan Plan { get; set; } = plan;

    public Detector Detector { get; set; } = detector;

    public Lane Lane { get; } = new();

    /// <summary>The instant under which the agenda holds it.</summary>
    public long ScheduledFor { get; set; } = AlarmNode.Never;

    /// <summary>It was disabled or unloaded, so its queued firings must not run.</summary>
    public bool IsWithdrawn
    {
        get => _isWithdrawn;
        set => _isWithdrawn = value;
    }

    /// <summary>The key under which all firings run in one order.</summary>
    public static Correlation OneOrder { get; } = new([Value.Of("")], FirstSlot);

    /// <summary>A firing's correlation key. Without a name to correlate on, all of the obligation's firings share one.</summary>
    public Correlation OrderOf(Occurrence occurrence) => Detector.OrderSlots is [_] slots ? new(occurrence.Names, slots) : new([Value.Of(Name)], FirstSlot);
}
