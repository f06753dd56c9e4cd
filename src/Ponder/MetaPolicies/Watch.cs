namespace Ponder.MetaPolicies;

/// <summary>A count over the directory. It is made once, and then kept up to date from the objects that change.</summary>
/// <param name="census">The census that it belongs to.</param>
/// <param name="anchors">Only elements under one of these can count.</param>
/// <param name="isPlain">Objects of one type with the same domains count alike.</param>
internal abstract class Watch(Census census, Anchor[] anchors, bool isPlain) : Fact
{
    public Anchor[] Anchors => anchors;

    /// <summary>The element that is being tested, in the version that is being tested.</summary>
    public Element Examined { get; private set; }

    protected Census Census => census;

    public void Refresh()
    {
        if (!IsFresh)
        {
            Recount();
        }
    }

    /// <summary>Takes in the change of one object. Either side may not exist.</summary>
    public abstract void Update(in Element before, in Element after);

    /// <summary>Counts from scratch.</summary>
    protected void Recount(bool oneByOne = false)
    {
        var (tracker, population) = (census.Tracker, census.Population);
        tracker.RequireOneVersion();
        var outer = tracker.Current;
        tracker.Current = this;
        Clear();
        foreach (var domain in population.Domains(anchors))
        {
            Add(domain, 1);
        }

        foreach (var (element, count) in isPlain && !oneByOne ? population.Cohorts(anchors) : population.Objects(anchors))
        {
            Add(element, count);
        }

        (IsFresh, Varies) = (true, true);
        tracker.Current = outer;
    }

    protected abstract void Clear();

    protected abstract void Add(in Element element, int count);

    protected bool Holds(Region region, in Element element)
    {
        Examined = element;
        return element.Exists && census.Evaluator.Holds(region, element);
    }
}
