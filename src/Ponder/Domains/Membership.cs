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
        _ => new(Ordered(paths.ToArray())),
    };

    // Without LINQ, since opening a large store comes here for every object.
    private static DomainPath[] Ordered(DomainPath[] paths)
    {
        paths.AsSpan().Sort(static (a, b) => string.CompareOrdinal(a.Text, b.Text));
        var kept = 1;
        foreach (var path in paths.AsSpan(1))
        {
            if (path != paths[kept - 1])
            {
                paths[kept++] = path;
            }
        }

        return kept == paths.Length ? paths : paths[..kept];
    }
}
