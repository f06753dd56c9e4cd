using Ponder.Values;

namespace Ponder.Domains;

/// <summary>The domains that an object is directly in. Stored objects with the same ones share one instance.</summary>
internal sealed class Membership
{
    private Membership(DomainPath[] paths)
    {
        Paths = paths;
        foreach (var path in paths)
        {
            Hash = TextHash.Of(path.Text, Hash);
        }
    }

    public static Membership None { get; } = new([]);

    /// <summary>Distinct, in ordinal order.</summary>
    public DomainPath[] Paths { get; }

    public uint Hash { get; } = 1;

    /// <summary>Its closure as last computed. A profile names the hierarchy that it holds for, so a stale one is never used.</summary>
    public Profile Profile { get; set; } = Profile.Unset;

    public static Membership Of(ReadOnlySpan<DomainPath> paths) => paths.Length switch
    {
        0 => None,
        1 => new([paths[0]]),
        _ => new([.. paths.ToArray().Distinct().OrderBy(path => path.Text, StringComparer.Ordinal)]),
    };
}
