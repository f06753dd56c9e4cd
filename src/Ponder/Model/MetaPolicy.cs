namespace Ponder.Model;

/// <summary>A <c>meta</c> policy: a condition on the other policies and the directory that must never come true.</summary>
public sealed class MetaPolicy : Policy
{
    internal MetaPolicy(Expr violation) => Violation = violation;

    /// <summary>The name of the event that a violation raises.</summary>
    public string Raises { get; internal init; } = "";

    /// <inheritdoc/>
    public override string Kind => "meta";

    /// <summary>Its <c>[z] = ...</c> lines in order; each fills the <see cref="VariableExpr"/> slot of its index.</summary>
    internal Items<Expr> Definitions { get; init; }

    internal Items<Expr> RaisedArguments { get; init; }

    /// <summary>Its last expression: the meta-policy is violated when this is true or unknown.</summary>
    internal Expr Violation { get; }
}
