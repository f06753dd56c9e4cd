using Ponder.Domains;
using Ponder.Values;

namespace Ponder.MetaPolicies;

/// <summary>What a scope holds in a meta-policy: an object or, without a <paramref name="Ref"/>, a domain. The default value is neither.</summary>
internal readonly record struct Element(Profile Profile, ObjectRef Ref = default, AttributeBag? Attributes = null)
{
    public bool Exists => Profile is not null;

    public bool IsDomain => Ref.IsEmpty;
}

/// <summary>A domain that the policies mention, by its landmark and path; or, with a negative landmark, the objects of one id.</summary>
internal readonly record struct Anchor(int Landmark, string Name)
{
    public static Anchor Root { get; } = new(0, DomainPath.Root.Text);

    public bool IsId => Landmark < 0;

    public static Anchor OfId(string id) => new(-1, id);
}

/// <summary>Leads from an element to the items that are filed under an anchor of it.</summary>
internal sealed class AnchorIndex<T>
{
    private readonly Dictionary<int, List<T>> _byLandmark = [];
    private readonly Dictionary<string, List<T>> _byId = [];

    public void Add(IEnumerable<Anchor> anchors, T item)
    {
        foreach (var anchor in anchors)
        {
            (anchor.IsId ? ListOf(_byId, anchor.Name) : ListOf(_byLandmark, anchor.Landmark)).Add(item);
        }
    }

    public void Find(in Element element, HashSet<T> found)
    {
        if (!element.Exists)
        {
            return;
        }

        foreach (var landmark in element.Profile.Numbers)
        {
            AddAll(_byLandmark.GetValueOrDefault(landmark), found);
        }

        AddAll(_byId.GetValueOrDefault(element.Ref.Id), found);
    }

    private static void AddAll(List<T>? items, HashSet<T> found)
    {
        for (var i = 0; i < items?.Count; i++)
        {
            found.Add(items[i]);
        }
    }

    private static List<T> ListOf<TKey>(Dictionary<TKey, List<T>> lists, TKey key)
        where TKey : notnull => lists.TryGetValue(key, out var list) ? list : lists[key] = [];
}
