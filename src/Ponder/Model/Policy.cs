using Ponder.Syntax;
using Ponder.Values;

namespace Ponder.Model;

/// <summary>A loaded policy of any kind, after instantiation. Policies are immutable.</summary>
public abstract class Policy
{
    private protected Policy()
    {
    }

    /// <summary>Its full name, a path such as <c>/branchA/teller/withdraw</c>.</summary>
    public string Name => Path.Text;

    /// <summary>Its keyword: <c>auth+</c>, <c>auth-</c>, <c>refrain</c>, <c>deleg+</c>, <c>deleg-</c>, <c>oblig</c>, <c>meta</c>, <c>group</c>, <c>role</c>, <c>rel</c> or <c>mstruct</c>.</summary>
    public abstract string Kind { get; }

    /// <summary>Where it is defined.</summary>
    public SourceLocation Location => Span.Location;

    /// <summary>The composite that it is defined in, or null at the top level.</summary>
    public CompositePolicy? Parent { get; internal init; }

    /// <summary>The name of the type that it is an instance of, or null if it is written out.</summary>
    public string? TypeName { get; internal init; }

    internal DomainPath Path { get; init; }

    /// <summary>Its name where it is defined.</summary>
    internal SourceSpan Span { get; init; }

    /// <summary>Its full name.</summary>
    public override string ToString() => Name;
}
