namespace Ponder.Benchmarks.Workloads;

/// <summary>The least that hand-written code can do: three look-ups from strings to integers, then one hash probe.</summary>
internal sealed class Floor
{
    public Dictionary<string, int> Subjects { get; } = [];

    public Dictionary<string, int> Actions { get; } = [];

    public Dictionary<string, int> Targets { get; } = [];

    public HashSet<long> Permits { get; } = [];

    // Multiplied, since a long hashes to its two halves xor-ed, which would make packed keys collide.
    public static long Key(int subject, int action, int target) => (((long)subject << 32) | ((long)action << 24) | (uint)target) * 0x2545F4914F6CDD1D;

    public bool Check(string subject, string action, string target) =>
        Subjects.TryGetValue(subject, out var s) && Actions.TryGetValue(action, out var a) && Targets.TryGetValue(target, out var t) && Check(s, a, t);

    public bool Check(int subject, int action, int target) => Permits.Contains(Key(subject, action, target));
}
