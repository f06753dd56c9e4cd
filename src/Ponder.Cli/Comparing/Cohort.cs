using Ponder.Cli.Solving;
using Ponder.Domains;
using Ponder.Model;
using Ponder.Values;

namespace Ponder.Cli.Comparing;

/// <summary>Objects that neither version can tell apart as one party of a request, so that one of them is tried for all.</summary>
internal sealed class Cohort
{
    private Cohort(List<ObjectRef> members) => (Members, Sample) = (members, Value.Of(members[0]));

    private Cohort(DomainPath domain) => (Domain, Sample) = (domain, Value.Of(new PonderObject(new(" ", Samples.NobodysId.Text), [domain], AttributeBag.Empty)));

    public List<ObjectRef> Members { get; } = [];

    /// <summary>If it stands for whoever joins a domain that has no stored members, that domain.</summary>
    public DomainPath? Domain { get; }

    /// <summary>Only its domains are known.</summary>
    public bool IsNewcomer => Domain is not null;

    public Value Sample { get; }

    /// <summary>The stored objects, divided by what the clauses read of that party, and a newcomer for each empty domain that they test it against.</summary>
    public static List<Cohort> Of(Party party, ObjectDirectory directory, List<Literal> tested, Func<int, DomainPath> pathOf)
    {
        var reads = new PartyReads(party);
        tested.ForEach(reads.Note);
        var domains = tested.OfType<InDomain>().Where(membership => membership.Variable.Owner == party).Select(membership => pathOf(membership.Domain)).Distinct();
        return
        [
            .. directory.Objects.Entries().GroupBy(reads.Signature, stored => stored.Ref)
                .Select(alike => new Cohort([.. alike.Order(ObjectRef.Order)])).OrderBy(cohort => cohort.Members[0], ObjectRef.Order),
            .. domains.Where(domain => !directory.MembersOf(domain).Any()).OrderBy(domain => domain.Text, StringComparer.Ordinal).Select(domain => new Cohort(domain)),
        ];
    }

    private sealed class PartyReads(Party party)
    {
        private readonly HashSet<string> _attributes = [];
        private readonly HashSet<string> _ids = [];
        private readonly HashSet<Variable> _seen = [];
        private bool _readsIdentity;

        public void Note(Literal literal)
        {
            var variable = literal.Variable;
            if (literal is ValueTest { IsListing: true, Variable.Kind: VariableKind.Id } listing && Array.TrueForAll(listing.Constants, id => id.Kind == ValueKind.Text))
            {
                _ids.UnionWith(listing.Constants.Where(_ => variable.Owner == party).Select(id => id.Text));
            }
            else if (variable.Kind is not (VariableKind.Place or VariableKind.IsSystem) && _seen.Add(variable))
            {
                Visit(variable.Read);
            }
        }

        public (Membership, string) Signature(StoredObject stored) =>
            (stored.Membership, _readsIdentity || _ids.Contains(stored.Ref.Id) || SystemObjects.IsSystemType(stored.Ref.Type)
                ? stored.Ref.ToString()
                : Fingerprint.Of(stored.Ref.Type, stored.Attributes.Fields.Where(field => _attributes.Contains(field.Key))));

        private void Visit(object node)
        {
            switch (node)
            {
                case InScopeExpr { Item: PartyExpr, Scope: DomainScope } or KindOfExpr { Operand: PartyExpr }:
                    break;
                case MemberExpr { Owner: PartyExpr named, Key: not "id" } member:
                    _attributes.UnionWith(named.Party == party ? [member.Key] : []);
                    break;
                case PartyExpr named:
                    _readsIdentity |= named.Party == party;
                    break;
                default:
                    foreach (var child in Trees.Children(node))
                    {
                        Visit(child);
                    }

                    break;
            }
        }
    }
}
