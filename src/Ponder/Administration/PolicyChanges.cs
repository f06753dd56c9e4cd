using Ponder.Delegation;
using Ponder.Domains;
using Ponder.Model;
using Ponder.Syntax;
using Ponder.Values;

namespace Ponder.Administration;

/// <summary>Turns changes to policies, and the host's revocations, into entries.</summary>
internal sealed class PolicyChanges(Transaction transaction, AdministrationGuard? guard)
{
    private HashSet<string>? _changedTexts;
    private HashSet<string>? _switched;

    public DomainPath DomainOfRole(string name) => Find(name) is RolePolicy role ? role.SubjectPath : throw new ChangeRefusedException($"'{name}' is not a role.");

    public void Switch(string name, bool disable)
    {
        var policy = Find(name);
        guard?.DemandOnPolicy(disable ? "disable" : "enable", policy);
        (_switched ??= []).Add(policy.Name);
        transaction.Set(new SwitchState(policy.Name, disable));
    }

    public void Load(string name, string text) => SetText(new(name, text));

    public void Unload(string name) => SetText(transaction.Get<PolicyTextState>(new(StateKind.PolicyText, name)) is { IsBlank: false }
        ? new(name, null)
        : throw new ChangeRefusedException($"No policy text was loaded under the name '{name}'. A policy of the files can be disabled."));

    public void Clear(bool replacesFiles)
    {
        _changedTexts ??= [];
        transaction.GetAll<PolicyTextState>().ForEach(text => SetText(text with { Text = null }));
        transaction.Set(new PolicyFilesState(replacesFiles));
    }

    public void RevokeGrant(Guid id)
    {
        if (transaction.Before.Grants.Find(id) is { } grant)
        {
            guard?.DemandOnPolicy("revoke", DomainPath.OfCanonical(grant.Policy));
            Revocation.WithDescendants(transaction.Before.Grants, [grant]).ForEach(gone => transaction.Set(new GrantState(gone.Id, null)));
        }
    }

    /// <summary>Does what has to wait until all the texts are in place, since one may need another.</summary>
    public void Finish()
    {
        if (_changedTexts is null)
        {
            return;
        }

        var (before, after) = (transaction.Before.Policies, transaction.Policies);
        if (guard is not null)
        {
            DemandOnDifference(guard, before, after);
        }

        // A policy that comes or goes with a text leaves no switch behind and inherits none, or a new prohibition could start out disabled.
        // One of the files keeps its switch while they are replaced, or a disabled permission would come back with them.
        foreach (var name in transaction.Before.Index.Disabled ?? [])
        {
            var (old, next) = (before.Find(name), after.Find(name));
            if (next is null ? IsFromChangedText(old) : old is null && IsFromChangedText(next) && _switched?.Contains(name) != true)
            {
                transaction.Set(new SwitchState(name, IsDisabled: false));
            }
        }
    }

    private static List<object> Definition(Policy policy)
    {
        List<object> parts = [policy.Kind, (policy as RolePolicy)?.SubjectPath ?? default];
        PolicyParts.AddRoots(policy, parts);
        parts.AddRange((policy as BasicPolicy)?.Actions ?? []);
        return parts;
    }

    // A text can change policies that are written elsewhere, by declaring a name that they use, so the results are compared too.
    private void DemandOnDifference(AdministrationGuard asked, PolicySet before, PolicySet after)
    {
        List<(string Action, DomainPath Name, string Type)> demands = [];
        foreach (var (action, own, other) in new[] { ("remove", before, after), ("load", after, before) })
        {
            demands.AddRange(own.All
                .Where(policy => policy is not CompositePolicy)
                .Where(policy => IsFromChangedText(policy) || other.Find(policy.Name) is not { } twin || !Definition(twin).SequenceEqual(Definition(policy)))
                .Select(policy => (action, policy.Path, SystemObjects.Policy)));
            demands.AddRange(own.Scripts.Values
                .Where(script => IsChanged(script.Span) || !other.Scripts.ContainsKey(script.Name.Text))
                .Select(script => (action, script.Name, SystemObjects.Script)));
        }

        foreach (var (action, name, type) in demands.DefaultIfEmpty(("load", DomainPath.Root, SystemObjects.Policy)))
        {
            asked.DemandOnPolicy(action, name, type);
        }
    }

    private bool IsFromChangedText(Policy? policy) => policy is not null && (IsChanged(policy.Span) || IsFromChangedText(policy.Parent));

    private bool IsChanged(SourceSpan span) => span.Source is { } source && _changedTexts!.Contains(source.Path);

    private void SetText(PolicyTextState text)
    {
        (_changedTexts ??= []).Add(text.Name);
        transaction.Set(text);
    }

    private Policy Find(string name) => transaction.Policies.Find(name ?? "") ?? throw new ChangeRefusedException(
        $"There is no policy called '{name}'."
        + (Suggestions.Nearest(name ?? "", transaction.Policies.All.Select(policy => policy.Name)) is { } near ? $" Did you mean '{near}'?" : ""));
}
