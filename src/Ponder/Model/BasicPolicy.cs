namespace Ponder.Model;

/// <summary>A policy that relates subjects to targets: an authorization, a refrain, a delegation or an obligation.</summary>
public abstract class BasicPolicy : Policy
{
    private protected BasicPolicy()
    {
    }

    /// <summary>Its subject scope in Ponder syntax, with parameters put in place.</summary>
    public string Subject => ModelText.Show(SubjectScope);

    /// <summary>Its target scope in Ponder syntax; null for an obligation without one.</summary>
    public string? Target => TargetScope is null ? null : ModelText.Show(TargetScope);

    /// <summary>The names of its actions as they are spelt, or <c>*</c>. An obligation's are those that it calls.</summary>
    public IReadOnlyList<string> Actions => ActionPatterns.Map(action => action.Name);

    /// <summary>Its <c>when</c> as it is written, or null.</summary>
    public string? When => Condition?.Span.Text;

    internal Scope SubjectScope { get; init; } = new UnionScope([]);

    internal Scope? TargetScope { get; init; }

    internal Items<ActionPattern> ActionPatterns { get; init; }

    internal Expr? Condition { get; init; }

    /// <summary>How many <see cref="VariableExpr"/> slots its expressions use.</summary>
    internal int FrameSize { get; init; }
}

/// <summary>An <c>auth+</c>, which permits, or an <c>auth-</c>, which denies.</summary>
public sealed class AuthorizationPolicy : BasicPolicy
{
    internal AuthorizationPolicy()
    {
    }

    /// <summary>Whether it is an <c>auth+</c>.</summary>
    public bool IsPositive { get; internal init; }

    /// <summary>Whether any of its actions has filters.</summary>
    public bool HasFilters => ActionPatterns.Any(action => action.Filters.Count > 0);

    /// <inheritdoc/>
    public override string Kind => IsPositive ? "auth+" : "auth-";
}

/// <summary>A <c>refrain</c>: what a subject must not do, even where it is permitted.</summary>
public sealed class RefrainPolicy : BasicPolicy
{
    internal RefrainPolicy()
    {
    }

    /// <inheritdoc/>
    public override string Kind => "refrain";
}

/// <summary>A <c>deleg+</c>, which lets subjects hand on the rights of an authorization, or a <c>deleg-</c>, which forbids it.</summary>
public sealed class DelegationPolicy : BasicPolicy
{
    internal DelegationPolicy(AuthorizationPolicy authorization) => Authorization = authorization;

    /// <summary>Whether it is a <c>deleg+</c>.</summary>
    public bool IsPositive { get; internal init; }

    /// <summary>The authorization whose rights it is about. Its scopes always bound this policy's own.</summary>
    public AuthorizationPolicy Authorization { get; }

    /// <summary>Its grantee scope in Ponder syntax.</summary>
    public string Grantee => ModelText.Show(GranteeScope);

    /// <summary>Its <c>valid</c> as it is written, or null.</summary>
    public string? Valid => Validity?.Span.Text;

    /// <summary>The longest chain of grants that it allows.</summary>
    public int Hops { get; internal init; } = 1;

    /// <inheritdoc/>
    public override string Kind => IsPositive ? "deleg+" : "deleg-";

    internal Scope GranteeScope { get; init; } = new UnionScope([]);

    internal Expr? Validity { get; init; }

    /// <summary>
    /// The targets that a request is tested against. A <c>deleg-</c> with its authorization's target forbids all that a grant can reach:
    /// that scope may read the subject, and would then hold other objects for a later grantor of a chain than for the first.
    /// </summary>
    internal Scope CoveredTargets => !IsPositive && TargetScope == Authorization.TargetScope ? new DomainScope(Values.DomainPath.Root) : TargetScope!;
}

/// <summary>An <c>oblig</c>: what subjects must do when an event occurs.</summary>
public sealed class ObligationPolicy : BasicPolicy
{
    internal ObligationPolicy(EventPattern trigger, Step body)
    {
        Trigger = trigger;
        Body = body;
    }

    /// <summary>Its <c>on</c> as it is written.</summary>
    public string On { get; internal init; } = "";

    /// <inheritdoc/>
    public override string Kind => "oblig";

    internal EventPattern Trigger { get; }

    internal Step Body { get; }

    internal Step? Catch { get; init; }
}
