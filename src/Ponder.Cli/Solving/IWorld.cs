namespace Ponder.Cli.Solving;

/// <summary>Says which objects there can be.</summary>
internal interface IWorld
{
    /// <summary>Whether one object can be in, and outside, all these domains.</summary>
    bool Allows(List<InDomain> memberships);

    /// <summary>All the domains of one such object.</summary>
    Predicate<int> DomainsOfOne(List<InDomain> memberships);

    /// <summary>Whether there are parties with the ids and types that are asked for, as well as the domains.</summary>
    bool HasParties(Assumptions assumed);
}

/// <summary>A world in which any object can join any domains. What is impossible here stays so as long as the domains nest as they do.</summary>
/// <param name="isWithin">Whether the first domain is the second, or lies inside it.</param>
internal sealed class OpenWorld(Func<int, int, bool> isWithin) : IWorld
{
    public bool Allows(List<InDomain> memberships) =>
        memberships.TrueForAll(inside => !inside.IsIn || !memberships.Exists(outside => !outside.IsIn && isWithin(inside.Domain, outside.Domain)));

    public Predicate<int> DomainsOfOne(List<InDomain> memberships)
    {
        var joined = memberships.FindAll(membership => membership.IsIn);
        return domain => joined.Exists(membership => isWithin(membership.Domain, domain));
    }

    public bool HasParties(Assumptions assumed) => true;
}
