using Ponder.Values;

namespace Ponder.MetaPolicies;

/// <summary>How much a region holds. As a fact, it changes only when the region becomes empty or stops being so.</summary>
internal sealed class Headcount(Census census, Region region) : Watch(census, region.Anchors, region.IsPlain)
{
    // A few members are kept unasked, so that a refusal can name them without a search.
    private const int FewMembers = 64;

    private readonly Fact _membership = new() { Varies = true };
    private HashSet<ObjectRef>? _members;
    private Value[]? _sorted;
    private bool _knowsMembers;
    private bool _wantsMembers;
    private bool _hasDomains;
    private int _objects;

    public bool IsEmpty()
    {
        Census.Tracker.Read(this);
        return _objects == 0 && !_hasDomains;
    }

    public int CountObjects()
    {
        AddReader(_membership);
        Census.Tracker.Read(_membership);
        return _objects;
    }

    /// <summary>The objects, in order.</summary>
    public Value[] ListObjects()
    {
        Census.Tracker.Spend(CountObjects());
        if (!_knowsMembers)
        {
            _wantsMembers = true;
            Recount(oneByOne: true);
        }

        return _sorted ??= [.. (_members ?? []).Order(ObjectRef.Order).Select(Value.Of)];
    }

    public override void Update(in Element before, in Element after)
    {
        var (was, isNow) = (Holds(region, before), Holds(region, after));
        if (was == isNow)
        {
            return;
        }

        Count(isNow ? after.Ref : before.Ref, isNow ? 1 : -1);
        _membership.Changed();
        if (!_hasDomains && _objects == (isNow ? 1 : 0))
        {
            Changed();
        }
    }

    protected override void Clear() => (_objects, _hasDomains, _knowsMembers, _members, _sorted) = (0, false, true, null, null);

    protected override void Add(in Element element, int count)
    {
        if (element.IsDomain)
        {
            _hasDomains = _hasDomains || Holds(region, element);
        }
        else if (Holds(region, element))
        {
            Count(element.Ref, count);
        }
    }

    private void Count(ObjectRef member, int count)
    {
        _objects += count;
        _sorted = null;
        _knowsMembers = _objects == 0 || (_knowsMembers && count <= 1 && (_wantsMembers || _objects <= FewMembers));
        if (!_knowsMembers || _objects == 0)
        {
            _members = null;
        }
        else if (count > 0)
        {
            (_members ??= []).Add(member);
        }
        else
        {
            _members!.Remove(member);
        }
    }
}
