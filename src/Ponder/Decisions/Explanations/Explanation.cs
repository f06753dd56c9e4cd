using System.Text;
using Ponder.Model;

namespace Ponder;

/// <summary>A decision and its reasons. It quotes policies and the request's values, so it is for developers and auditors rather than for callers.</summary>
public sealed class Explanation
{
    internal Explanation(Decision decision, string summary, IReadOnlyList<PolicyFinding> deciding, IReadOnlyList<PolicyFinding> nearMisses)
    {
        Decision = decision;
        Summary = summary;
        Deciding = deciding;
        NearMisses = nearMisses;
    }

    /// <summary>What a check of the same request gives.</summary>
    public Decision Decision { get; }

    /// <summary>The request and its outcome, in a sentence or two.</summary>
    public string Summary { get; }

    /// <summary>Every policy of the step that decided, in ordinal order of name.</summary>
    public IReadOnlyList<PolicyFinding> Deciding { get; }

    /// <summary>When no policy permits the request, those that came nearest, nearest first.</summary>
    public IReadOnlyList<PolicyFinding> NearMisses { get; }

    /// <summary>The summary, then one line for each finding.</summary>
    public override string ToString()
    {
        var text = new StringBuilder(Summary);
        foreach (var finding in Deciding)
        {
            text.AppendLine().Append("  ").Append(finding);
        }

        foreach (var finding in NearMisses)
        {
            text.AppendLine().Append("  near miss: ").Append(finding);
        }

        return text.ToString();
    }
}

/// <summary>What one policy had to do with a decision.</summary>
public sealed class PolicyFinding
{
    internal PolicyFinding(Policy policy, SourceLocation location, string reason, Grant? grant = null)
    {
        Policy = policy;
        Location = location;
        Reason = reason;
        Grant = grant;
    }

    /// <summary>The policy.</summary>
    public Policy Policy { get; }

    /// <summary>Where the part that mattered is written; the policy's own place if it was all of it.</summary>
    public SourceLocation Location { get; }

    /// <summary>What held, was false or was unknown.</summary>
    public string Reason { get; }

    /// <summary>The grant that it is about, if the policy is a <c>deleg+</c>.</summary>
    public Grant? Grant { get; }

    /// <summary>The policy, its place and the reason, on one line.</summary>
    public override string ToString() => $"{Policy.Kind} {Policy.Name} at {Location}: {Reason}";
}
