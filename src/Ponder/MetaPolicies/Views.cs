using Ponder.Compilation;
using Ponder.Model;
using Ponder.Values;

namespace Ponder.MetaPolicies;

/// <summary>Something that only meta-policies have as a value, and that has attributes.</summary>
internal abstract class View
{
    public Value AsValue => Value.OfUnbound(this);

    /// <summary>What stands for it outside meta-policies: in an event, a function's argument, or an operation on text.</summary>
    public abstract Value Plain { get; }

    /// <summary>The view or the <see cref="Region"/> that a value carries, if any.</summary>
    public static object? In(in Value value) => value.Form == ValueForm.Unbound ? value.Instance : null;

    public virtual Value Read(string key) => Value.Missing;
}

/// <summary>A policy or a composite; with neither, the top level as <c>self</c>.</summary>
internal sealed class PolicyView(Policy? policy, Census census) : View
{
    private Dictionary<string, Value>? _lists;
    private Region? _subject;
    private Region? _target;
    private Value[]? _actions;

    public Policy? Policy => policy;

    public override Value Plain => Value.Of(new ObjectRef(Domains.SystemObjects.Policy, policy?.Name ?? DomainPath.Root.Text));

    public override Value Read(string key) => (key, policy) switch
    {
        ("name" or "id", not null) => Value.Of(policy.Name),
        ("kind", not null) => Value.Of(policy.Kind),
        ("subject", BasicPolicy basic) => Value.OfUnbound(_subject ??= RegionOf(basic, static basic => basic.SubjectScope)),
        ("subject", RolePolicy role) => Value.OfUnbound(_subject ??= census.Regions.Of(new DomainScope(role.SubjectPath), Bindings.None)),
        ("target", BasicPolicy basic) => Value.OfUnbound(_target ??= RegionOf(basic, static basic => basic.TargetScope)),
        ("action", BasicPolicy basic) => Value.OfList(_actions ??= [.. basic.ActionPatterns.Select(action => new ActionView(action, census).AsValue)]),
        (_, null or CompositePolicy) => (_lists ??= []).TryGetValue(key, out var list) ? list : _lists[key] = Inside(key),
        _ => Value.Missing,
    };

    private static Func<Policy, bool>? KindOf(string key) => key switch
    {
        "policies" => static inner => inner is BasicPolicy,
        "authorisations" or "authorizations" => static inner => inner is AuthorizationPolicy,
        "obligations" => static inner => inner is ObligationPolicy,
        "refrains" => static inner => inner is RefrainPolicy,
        "delegations" => static inner => inner is DelegationPolicy,
        "roles" => static inner => inner is RolePolicy,
        _ => null,
    };

    private Value Inside(string key)
    {
        if (KindOf(key) is not { } isWanted)
        {
            return Value.Missing;
        }

        var all = policy is CompositePolicy composite ? composite.Descendants().OrderBy(inner => inner.Name, StringComparer.Ordinal) : census.Index.Policies.Set.All.AsEnumerable();
        return Value.OfList([.. all.Where(isWanted).Where(census.Index.IsInForce).Select(inner => census.Evaluator.ViewOf(inner).AsValue)]);
    }

    // A delegation reaches no further than its authorization.
    private Region RegionOf(BasicPolicy basic, Func<BasicPolicy, Scope?> scopeOf)
    {
        var own = census.Regions.Of(scopeOf(basic) ?? SystemScopes.Nothing, Bindings.None);
        return basic is DelegationPolicy delegation ? census.Regions.Common(own, RegionOf(delegation.Authorization, scopeOf)) : own;
    }
}

/// <summary>The name of an action or a parameter, which equals any spelling of it.</summary>
internal class NameView(string name, string nameKey, bool isAction) : View
{
    public string Key => nameKey;

    public bool IsWildcard => isAction && nameKey == ActionPattern.Wildcard;

    public override Value Plain => Value.Of(name);

    public bool Matches(string text) => IsWildcard || nameKey == (isAction ? Names.ActionKey(text) : Names.Key(text));

    public bool Matches(NameView other) => IsWildcard || other.IsWildcard || nameKey == other.Key;
}

/// <summary>An action, which compares as its name does.</summary>
internal sealed class ActionView(ActionPattern action, Census census) : NameView(action.Name, action.Key, isAction: true)
{
    public override Value Read(string key) => key switch
    {
        "name" => AsValue,
        "parameter" => Value.OfList([.. action.Parameters.Select(parameter => new ParameterView(parameter, census).AsValue)]),
        _ => Value.Missing,
    };
}

internal sealed class ParameterView(ActionParameter parameter, Census census) : View
{
    private static readonly Value PolicyType = TypeCalled("policy");
    private static readonly Value OtherType = TypeCalled("any");

    /// <summary>The policy that it names, if that is loaded.</summary>
    public PolicyView? Named => parameter.Policy is { } path && census.Index.Policies.Set.Find(path.Text) is { } named ? census.Evaluator.ViewOf(named) : null;

    public override Value Plain => Value.Of(parameter.Policy?.Text ?? parameter.Name);

    public override Value Read(string key) => key switch
    {
        "ocltype" => parameter.Policy is null ? OtherType : PolicyType,
        "name" => parameter.Policy is null ? new NameView(parameter.Name, parameter.Key, isAction: false).AsValue : Plain,
        _ => Named?.Read(key) ?? Value.Missing,
    };

    private static Value TypeCalled(string name) => Value.Of(AttributeBag.Empty.With("name", Value.Of(name)));
}
