using System.Runtime.CompilerServices;

namespace Ponder.Domains;

/// <summary>The landmarks that an object is in, directly or not: all that a decision needs to know of its domains.</summary>
internal sealed class Profile
{
    /// <summary>The value of <see cref="SoleSubjectAnchor"/> and <see cref="SoleTargetAnchor"/> when there are none or several.</summary>
    public const int NoSoleAnchor = -1;

    public Profile(long stamp, int[] numbers, Landmarks landmarks)
    {
        Stamp = stamp;
        Numbers = numbers;
        SubjectAnchors = Where(numbers, number => landmarks.ReachOf(number) != 0);
        TargetAnchors = Where(numbers, landmarks.IsTargetAnchor);
        SoleSubjectAnchor = SubjectAnchors.Length == 1 ? SubjectAnchors[0] : NoSoleAnchor;
        SoleTargetAnchor = TargetAnchors.Length == 1 ? TargetAnchors[0] : NoSoleAnchor;
        foreach (var anchor in SubjectAnchors)
        {
            Reach |= landmarks.ReachOf(anchor);
        }

        foreach (var anchor in TargetAnchors)
        {
            TargetBits |= Landmarks.BitOf(anchor);
        }
    }

    public static Profile Unset { get; } = new(0, [], new([]));

    /// <summary>The <see cref="Hierarchy"/> that it holds for.</summary>
    public long Stamp { get; }

    /// <summary>In ascending order.</summary>
    public int[] Numbers { get; }

    public int[] SubjectAnchors { get; }

    public int[] TargetAnchors { get; }

    public int SoleSubjectAnchor { get; }

    public int SoleTargetAnchor { get; }

    /// <summary>As a subject, the bits of the target anchors that it shares a rule with. Without one of a target's bits, no rule applies.</summary>
    public ulong Reach { get; }

    public ulong TargetBits { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsIn(int landmark) => Numbers.Length <= 32 ? Numbers.Contains(landmark) : Array.BinarySearch(Numbers, landmark) >= 0;

    /// <param name="landmarks">In ascending order.</param>
    public bool IsInAny(int[] landmarks)
    {
        var (few, many) = landmarks.Length < Numbers.Length ? (landmarks, Numbers) : (Numbers, landmarks);
        foreach (var number in few)
        {
            if (many.Length <= 32 ? many.Contains(number) : Array.BinarySearch(many, number) >= 0)
            {
                return true;
            }
        }

        return false;
    }

    private static int[] Where(int[] numbers, Predicate<int> keep) => Array.TrueForAll(numbers, keep) ? numbers : Array.FindAll(numbers, keep);
}
