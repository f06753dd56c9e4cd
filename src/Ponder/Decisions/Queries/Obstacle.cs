using System.Linq.Expressions;
using Ponder.Model;
using Ponder.Syntax;
using Ponder.Values;

namespace Ponder.Decisions.Queries;

/// <summary>Stands for a part of a policy that a query cannot express exactly.</summary>
internal sealed class Obstacle(Policy? policy, SourceSpan part, string reason) : Predicate
{
    public override Obstacle Blocker => this;

    public NotSupportedException ToException()
    {
        var place = part.Source is null ? "" : $" '{ValueText.OneLine(part.Text)}' at {part.Location}";
        return new($"{(policy is null ? "The rows' description" : $"The policy {policy.Name}")} cannot be turned into a query:{place} {reason}. "
            + "Rewrite that part, or load the rows and call Check on each.");
    }

    protected override Predicate Negate() => new Obstacle(policy, part, reason);

    protected override Expression Build() => throw ToException();
}
