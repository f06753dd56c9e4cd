using System.Runtime.CompilerServices;
using Ponder.Values;

namespace Ponder.Domains;

/// <summary>An object in the directory. The default value is "not stored".</summary>
internal readonly struct StoredObject : IEntry<StoredObject>
{
    private readonly ulong _head;
    private readonly ulong _tail;
    private readonly int _typeAndLength;
    private readonly string _id;

    // A copy of the membership's, to save a cache miss. It is the one thing in a page that changes, and is checked by its stamp.
    private readonly Profile _profile = Profile.Unset;

    public StoredObject(ObjectRef reference, Membership membership, AttributeBag attributes)
    {
        var key = new ObjectKey(reference.Type, reference.Id);
        (_head, _tail, Hash) = (key.Head, key.Tail, key.Hash);
        _typeAndLength = (TypeNames.NumberOf(reference.Type) << 8) | key.PackedLength;
        _id = reference.Id;
        Membership = membership;
        Attributes = attributes;
    }

    public uint Hash { get; }

    public bool Exists => Hash != 0;

    public ObjectRef Ref => Exists ? new(Type, _id) : default;

    public Membership Membership { get; }

    public AttributeBag Attributes { get; }

    private string Type => TypeNames.NameOf(_typeAndLength >> 8);

    /// <summary>The entry of that object, or an empty one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref readonly StoredObject Find(PagedTable<StoredObject> table, string type, scoped ReadOnlySpan<char> id)
    {
        var key = new ObjectKey(type, id);
        var page = table.PageOf(key.Hash);
        for (var slot = PagedTable.FirstSlot(key.Hash, page.Length); ; slot = PagedTable.NextSlot(slot, page.Length))
        {
            ref readonly var entry = ref page[slot];
            if (entry.Hash == key.Hash ? entry.HasId(key, id) && entry.Type == type : entry.Hash == 0)
            {
                return ref entry;
            }
        }
    }

    public bool HasKeyOf(in StoredObject other) => _typeAndLength == other._typeAndLength && _id == other._id;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Profile ProfileIn(Hierarchy hierarchy, ObjectDirectory directory) =>
        _profile is var profile && profile.Stamp == hierarchy.Stamp ? profile : Unsafe.AsRef(in _profile) = hierarchy.ProfileOf(Membership, directory);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool HasId(ObjectKey key, ReadOnlySpan<char> id) =>
        ((_head ^ key.Head) | (_tail ^ key.Tail) | (uint)((byte)_typeAndLength ^ key.PackedLength)) == 0 && (key.PackedLength != 0 || id.SequenceEqual(_id));
}
