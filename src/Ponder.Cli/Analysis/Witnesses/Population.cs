using Ponder.Cli.Solving;
using Ponder.Domains;
using Ponder.Model;
using Ponder.Values;

namespace Ponder.Cli.Analysis;

/// <summary>An object that can be a party: a stored one, or one that is described as being in <paramref name="Paths"/>.</summary>
internal sealed record Specimen(ObjectRef Ref, DomainPath[] Paths, bool IsStored);

/// <summary>The objects within a horizon. A stored object is where the directory says.</summary>
internal sealed class Population(Places places, Variables variables, Horizon horizon) : IWorld
{
    private static readonly Party[] Parties = Enum.GetValues<Party>();

    public bool Allows(List<InDomain> memberships) => places.Matching(memberships, horizon).Any();

    public Predicate<int> DomainsOfOne(List<InDomain> memberships) => places.Matching(memberships, horizon).First().Profile.IsIn;

    public bool HasParties(Assumptions assumed) =>
        Array.TrueForAll(Parties, party => assumed.TestsOf(variables.IdOf(party)).Count == 0 || Newcomers(assumed, party).Any() || Stored(assumed, party).Any());

    public IEnumerable<Specimen> Stored(Assumptions assumed, Party party)
    {
        var (memberships, ids, types) = (assumed.MembershipsOf(variables.PlaceOf(party)), assumed.TestsOf(variables.IdOf(party)), assumed.TestsOf(variables.TypeOf(party)));
        var named = Samples.Passing(variables.IdOf(party), ids).SelectMany(id => places.WithId(id.Text)).Where(stored => Places.Fits(stored.Place, memberships)).Select(stored => stored.Object);
        var isPinned = ids.Exists(test => test.Allowed == Truths.True && test.Hull is not null);
        return (isPinned ? named : places.Matching(memberships, horizon).SelectMany(place => place.Stored))
            .Where(item => Samples.Passes(Value.OfId(item.Id), ids) && Samples.Passes(Value.Of(item.Type), types) && SystemObjects.Includes(item.Type, item.Id) == IsSystem(assumed, party))
            .Select(item => new Specimen(item, [], IsStored: true));
    }

    /// <summary>Objects that are not stored. One takes a stored id only if it must have a type that no object of that id has.</summary>
    public IEnumerable<Specimen> Newcomers(Assumptions assumed, Party party)
    {
        var (ids, types) = (assumed.TestsOf(variables.IdOf(party)), assumed.TestsOf(variables.TypeOf(party)));
        if (places.Matching(assumed.MembershipsOf(variables.PlaceOf(party)), horizon).FirstOrDefault() is not { } place)
        {
            yield break;
        }

        var anyTypeWillDo = Samples.Passes(Samples.NewType, types);
        foreach (var type in Samples.Passing(variables.TypeOf(party), types).Select(type => type.Text))
        {
            if (IsSystem(assumed, party) && place.Paths.Length <= 1 && place.Paths.FirstOrDefault().Child("new").Text is var path && Samples.Passes(Value.OfId(path), ids))
            {
                yield return new(new(type, path), [], IsStored: false);
            }

            // The second id is for a directory that happens to store the first.
            foreach (var id in Samples.Passing(variables.IdOf(party), ids).Select(id => id.Text).Concat(Samples.Passes(Samples.NewId, ids) ? ["not stored"] : []))
            {
                if (Samples.Passes(Value.OfId(id), ids) && !places.WithId(id).Any(stored => anyTypeWillDo || stored.Object.Type == type))
                {
                    yield return new(new(type == Samples.NewType.Text && types.Count == 0 ? party.ToString() : type, id), place.Paths, IsStored: false);
                }
            }
        }
    }

    private bool IsSystem(Assumptions assumed, Party party) => !Samples.Passes(Value.Of(false), assumed.TestsOf(variables.IsSystem(party)));
}
