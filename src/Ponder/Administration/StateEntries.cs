using Ponder.Values;

namespace Ponder.Administration;

/// <summary>
/// All that has been done at run time to one object, domain, grant, switch or policy text. A later entry with the same
/// key replaces it, so the entries are the state rather than its history, and they mean the same over changed files.
/// </summary>
internal abstract record StateEntry
{
    public abstract StateKey Key { get; }

    /// <summary>Whether it says nothing, so that it only removes the entry before it.</summary>
    public abstract bool IsBlank { get; }
}

internal enum StateKind
{
    Object,
    Domain,
    Grant,
    Switch,
    PolicyText,
    PolicyFiles,
}

/// <summary>Identifies an entry. Only an object's key has a <paramref name="Type"/>.</summary>
internal readonly record struct StateKey(StateKind Kind, string Name, string Type = "");

/// <summary>An object, as it differs from the files.</summary>
/// <param name="Ref">The object.</param>
/// <param name="Added">The domains that it was added to.</param>
/// <param name="Removed">The domains of the files' that it was taken out of.</param>
/// <param name="Attributes">The attributes that were set, which win over the files'.</param>
/// <param name="IsStored">It was stored at run time, so it exists whatever the files say.</param>
/// <param name="HidesFiles">It was removed or replaced at run time, so what the files say of it does not count.</param>
internal sealed record ObjectState(ObjectRef Ref, DomainPath[] Added, DomainPath[] Removed, AttributeBag Attributes, bool IsStored, bool HidesFiles) : StateEntry
{
    public override StateKey Key => KeyOf(Ref);

    public override bool IsBlank => !IsStored && !HidesFiles && Removed.Length == 0;

    public static StateKey KeyOf(ObjectRef reference) => new(StateKind.Object, reference.Id, reference.Type);

    public static ObjectState Blank(ObjectRef reference) => new(reference, [], [], AttributeBag.Empty, IsStored: false, HidesFiles: false);
}

/// <summary>A domain that was created at run time, with the domains that it was put inside and taken out of.</summary>
internal sealed record DomainState(DomainPath Path, DomainPath[] Added, DomainPath[] Removed) : StateEntry
{
    public override StateKey Key => new(StateKind.Domain, Path.Text);

    public override bool IsBlank => false;
}

/// <summary>A grant, or null once it is revoked or cleared away.</summary>
internal sealed record GrantState(Guid Id, Grant? Grant) : StateEntry
{
    public override StateKey Key => new(StateKind.Grant, Id.ToString());

    public override bool IsBlank => Grant is null;
}

internal sealed record SwitchState(string Policy, bool IsDisabled) : StateEntry
{
    public override StateKey Key => new(StateKind.Switch, Policy);

    public override bool IsBlank => !IsDisabled;
}

/// <summary>Policy text that was loaded under a name, or null once it is unloaded.</summary>
internal sealed record PolicyTextState(string Name, string? Text) : StateEntry
{
    public override StateKey Key => new(StateKind.PolicyText, Name);

    public override bool IsBlank => Text is null;
}

/// <summary>Whether the whole set was replaced, so that the policies given at start-up do not count.</summary>
internal sealed record PolicyFilesState(bool AreReplaced) : StateEntry
{
    public override StateKey Key => new(StateKind.PolicyFiles, "");

    public override bool IsBlank => !AreReplaced;
}
