using System.Text.Json.Nodes;
using Ponder.Cli.Analysis;
using Ponder.Cli.Shell;
using Ponder.Decisions;
using Ponder.Model;
using Ponder.Testing;

namespace Ponder.Cli.Reports;

/// <summary>All that the report shows. Stored attributes are left out, except where a witness quotes one.</summary>
internal static class ReportData
{
    /// <summary>How many of a domain's or a scope's members are named.</summary>
    public const int MostMembers = 5000;

    public static JsonObject Of(Reasoner reasoner, List<Finding> findings)
    {
        var snapshot = reasoner.Snapshot;
        List<ObjectRef> objects = [.. snapshot.Directory.Objects.Entries().Select(stored => stored.Ref).Order(ObjectRef.Order)];
        var numbers = objects.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        return new()
        {
            ["version"] = snapshot.Index.Policies.Version,
            ["objects"] = ValueJson.Texts(objects.Select(item => item.ToString())),
            ["warnings"] = ValueJson.Texts(snapshot.Warnings.Select(warning => $"{Place(warning.Location)}: {warning.Message}")),
            ["findings"] = List(findings, Show),
            ["policies"] = List(snapshot.Policies.All.Where(policy => policy is not CompositePolicy), Show),
            ["domains"] = Domains(snapshot, Members),
            ["roles"] = List(snapshot.Policies.All.OfType<RolePolicy>(), role => new JsonObject
            {
                ["name"] = role.Name,
                ["domain"] = role.SubjectDomain,
                ["unit"] = role.Parent is RelationshipPolicy relationship ? relationship.Parent?.Name : role.Parent?.Name,
                ["policies"] = role.Descendants().Count(policy => policy is not CompositePolicy),
                ["members"] = Members(snapshot.Directory.MembersOf(role.SubjectPath)),
            }),
            ["relationships"] = List(snapshot.Policies.All.OfType<RelationshipPolicy>(), relationship => new JsonObject
            {
                ["name"] = relationship.Name,
                ["roles"] = ValueJson.Texts(relationship.Roles.Select(role => role.Name).Distinct()),
                ["policies"] = relationship.Policies.Count(policy => policy is not CompositePolicy),
            }),
            ["matrix"] = new AccessMatrix(reasoner, Members).ToJson(),
        };

        JsonObject Members(IEnumerable<ObjectRef> members)
        {
            List<int> all = [.. members.Select(member => numbers[member]).Distinct().Order()];
            return new() { ["count"] = all.Count, ["first"] = List(all.Take(MostMembers), number => number) };
        }
    }

    public static JsonArray List<T>(IEnumerable<T> items, Func<T, JsonNode?> show) => [.. items.Select(show)];

    // The page travels, so it does not say where on the author's machine the files were.
    private static string Place(SourceLocation at) => (at with { File = Channel.Shorten(at.File) is var path && Path.IsPathRooted(path) ? Path.GetFileName(path) : path }).ToString();

    private static JsonNode Show(Finding finding) => new JsonObject
    {
        ["kind"] = finding.Kind.Id,
        ["certainty"] = finding.Certainty,
        ["message"] = finding.Message,
        ["place"] = Place(finding.Policy.Location),
        ["witness"] = finding.Witness is null ? null : FindingText.Of(finding.Witness),
    };

    private static JsonNode Show(Policy policy)
    {
        var (basic, delegation) = (policy as BasicPolicy, policy as DelegationPolicy);
        var filters = policy is AuthorizationPolicy authorization ? authorization.ActionPatterns.SelectMany(action => action.Filters, Filter) : [];
        (string Label, string? Text)[] terms =
        [
            ("on", (policy as ObligationPolicy)?.On), ("delegates", delegation?.Authorization.Name), ("to", delegation?.Grantee),
            ("when", basic?.When), ("valid", delegation?.Valid), ("raises", (policy as MetaPolicy)?.Raises), ("violated if", (policy as MetaPolicy)?.Violation.Span.Text),
        ];
        return new JsonObject
        {
            ["name"] = policy.Name,
            ["kind"] = policy.Kind,
            ["place"] = Place(policy.Location),
            ["subject"] = basic?.Subject ?? "",
            ["target"] = basic?.Target ?? "",
            ["actions"] = string.Join(", ", basic?.Actions ?? []),
            ["terms"] = ValueJson.Texts(terms.Where(term => term.Text is not null).Select(term => $"{term.Label} {term.Text}").Concat(filters)),
        };
    }

    private static string Filter(ActionPattern action, FilterBlock block) =>
        $"filter on {action.Name}{(block.Condition is null ? "" : $" if {block.Condition.Span.Text}")}: {string.Join("; ", block.Steps.Select(step => step.Span.Text))}";

    // With those that only the policies name, parents first.
    private static JsonArray Domains(Snapshot snapshot, Func<IEnumerable<ObjectRef>, JsonObject> members)
    {
        var directory = snapshot.Directory;
        var paths = directory.Ancestors(directory.Domains.Entries().Select(domain => domain.Path).Concat(snapshot.Index.Policies.Mentions.Select(mention => mention.Path)));
        return List(paths.Where(path => !path.IsRoot).OrderBy(path => path.Text, StringComparer.Ordinal), path => new JsonObject
        {
            ["path"] = path.Text,
            ["parent"] = path.Parent.Text,
            ["isStored"] = directory.FindDomain(path) is not null,
            ["alsoIn"] = ValueJson.Texts((directory.FindDomain(path)?.Links ?? []).Select(link => link.Text).Order(StringComparer.Ordinal)),
            ["members"] = members(directory.FindDomain(path)?.Members.Entries().Select(member => member.Ref) ?? []),
        });
    }
}
