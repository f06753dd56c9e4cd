using Ponder.Syntax;
using Ponder.Values;

namespace Ponder.Model;

/// <summary>One entry of a policy's <c>action</c> list.</summary>
/// <param name="Name">As it was spelt, or <c>*</c>.</param>
/// <param name="Key">As <see cref="Names.ActionKey(string)"/> gives it, or <c>*</c>.</param>
/// <param name="Parameters">Its parameter list, which may be shorter than the method's.</param>
/// <param name="Filters">Its filter blocks, in written order.</param>
/// <param name="Span">Where it was written.</param>
internal sealed record ActionPattern(string Name, string Key, Items<ActionParameter> Parameters, Items<FilterBlock> Filters, SourceSpan Span)
{
    public const string Wildcard = "*";

    public bool IsWildcard => Key == Wildcard;

    public bool Covers(string actionKey) => IsWildcard || Key == actionKey;

    /// <summary>The position of the parameter with that key, or -1.</summary>
    public int PositionOf(string key)
    {
        var position = Parameters.Count - 1;
        while (position >= 0 && (Parameters[position].Policy is not null || Parameters[position].Key != key))
        {
            position--;
        }

        return position;
    }
}

/// <summary>A name for an argument or, if <paramref name="Policy"/> is set, a policy's full name that must be among the arguments.</summary>
internal sealed record ActionParameter(string Name, string Key, DomainPath? Policy, SourceSpan Span);
