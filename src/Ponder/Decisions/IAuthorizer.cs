namespace Ponder;

/// <summary>Decides requests. It is thread-safe, keeps no cache, and sees each change from the very next call.</summary>
/// <remarks>
/// A subject or target is a <see cref="PonderObject"/>, an <see cref="ObjectRef"/> or an instance of a described class; anything else,
/// and null, is denied. Arguments and context are each a dictionary with text keys, or an object such as <c>new { amount = 200m }</c>.
/// </remarks>
public partial interface IAuthorizer
{
    /// <summary>Decides whether <paramref name="subject"/> may perform <paramref name="action"/> on <paramref name="target"/>.</summary>
    /// <param name="subject">Who asks.</param>
    /// <param name="action">What for. Names match ignoring case, underscores and a trailing <c>Async</c>.</param>
    /// <param name="target">Of what.</param>
    /// <param name="arguments">The values of the action's parameters.</param>
    /// <param name="context">The values that policies read as <c>context.name</c>.</param>
    Decision Check(object? subject, string action, object? target, object? arguments = null, object? context = null);

    /// <inheritdoc cref="Check(object, string, object, object, object)"/>
    Decision Check(ObjectRef subject, string action, ObjectRef target, object? arguments = null, object? context = null);

    /// <inheritdoc cref="Check(object, string, object, object, object)"/>
    Decision Check(ObjectRef subject, string action, object? target, object? arguments = null, object? context = null);

    /// <inheritdoc cref="Check(object, string, object, object, object)"/>
    Decision Check(object? subject, string action, ObjectRef target, object? arguments = null, object? context = null);

    /// <inheritdoc cref="Check(object, string, object, object, object)"/>
    Decision Check(object? subject, PonderAction action, object? target, object? arguments = null, object? context = null);

    /// <summary>Returns only if the request is permitted with no filter owed, so that the caller may simply go on.</summary>
    /// <inheritdoc cref="Check(object, string, object, object, object)" path="/param"/>
    /// <exception cref="AccessDeniedException">It is not permitted, or only with filters, which this method cannot apply.</exception>
    void Demand(object? subject, string action, object? target, object? arguments = null, object? context = null);

    /// <summary>Decides as a check does, and says why. It is much slower, raises no event and is not audited.</summary>
    /// <inheritdoc cref="Check(object, string, object, object, object)" path="/param"/>
    Explanation Explain(object? subject, string action, object? target, object? arguments = null, object? context = null);

    /// <summary>The stored objects on which a check would permit the action, in ordinal order.</summary>
    IReadOnlyList<ObjectRef> ListTargets(object? subject, string action, object? arguments = null, object? context = null);

    /// <summary>The stored objects that a check would permit the action on the target, in ordinal order.</summary>
    IReadOnlyList<ObjectRef> ListSubjects(string action, object? target, object? arguments = null, object? context = null);

    /// <summary>The actions that policies name and a check would permit, in ordinal order; <c>*</c> stands for all that no policy names.</summary>
    IReadOnlyList<string> ListActions(object? subject, object? target, object? arguments = null, object? context = null);

    /// <summary>The policies in force that apply to an object, as subject or as target, in ordinal order of name.</summary>
    IReadOnlyList<ApplicablePolicy> ListPolicies(object? item);
}
