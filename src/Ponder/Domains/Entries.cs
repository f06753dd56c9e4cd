using Ponder.Values;

namespace Ponder.Domains;

/// <summary>A direct member of a domain.</summary>
internal readonly struct MemberEntry(ObjectRef reference) : IEntry<MemberEntry>
{
    private readonly string _id = reference.Id;
    private readonly int _type = TypeNames.NumberOf(reference.Type);

    public uint Hash { get; } = TextHash.Of(reference.Type, reference.Id);

    public ObjectRef Ref => new(TypeNames.NameOf(_type), _id);

    public bool HasKeyOf(in MemberEntry other) => _type == other._type && _id == other._id;
}

/// <summary>A domain directly inside another.</summary>
internal readonly struct ChildEntry(DomainPath path) : IEntry<ChildEntry>
{
    public uint Hash { get; } = TextHash.Of(path.Text);

    public DomainPath Path { get; } = path;

    public bool HasKeyOf(in ChildEntry other) => Path == other.Path;
}

/// <summary>Finds a domain by its path.</summary>
internal readonly struct DomainEntry(DomainPath path, Domain? domain = null) : IEntry<DomainEntry>
{
    public uint Hash { get; } = TextHash.Of(path.Text);

    public DomainPath Path { get; } = path;

    public Domain? Domain { get; } = domain;

    public bool HasKeyOf(in DomainEntry other) => Path == other.Path;
}

/// <summary>A membership that is in use, and by how many objects.</summary>
internal readonly struct MembershipEntry(Membership membership, int objects = 0) : IEntry<MembershipEntry>
{
    public uint Hash { get; } = membership.Hash;

    public int Objects { get; } = objects;

    public Membership Membership { get; } = membership;

    public bool HasKeyOf(in MembershipEntry other) => Membership.Paths.AsSpan().SequenceEqual(other.Membership.Paths);
}
