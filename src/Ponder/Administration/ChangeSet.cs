using Ponder.Administration;
using Ponder.Values;

namespace Ponder;

/// <summary>Changes that <see cref="IAdministrator.ApplyAsync"/> makes in order, all together or not at all. Each method returns this set.</summary>
public sealed class ChangeSet
{
    private readonly List<Action<Changes>> _steps = [];

    internal IReadOnlyList<Action<Changes>> Steps => _steps;

    /// <summary>Stores an object with exactly the domains and attributes that it is described with, in place of whatever was stored.</summary>
    public ChangeSet PutObject(PonderObject item)
    {
        ArgumentNullException.ThrowIfNull(item);
        return Add(changes => changes.Directory.PutObject(item));
    }

    /// <summary>Removes a stored object, with its memberships and attributes.</summary>
    public ChangeSet RemoveObject(ObjectRef item) => Add(item, changes => changes.Directory.RemoveObject(item));

    /// <summary>Sets one attribute of a stored object.</summary>
    public ChangeSet SetAttribute(ObjectRef item, string name, object? value)
    {
        ArgumentException.ThrowIfNullOrEmpty(name);
        var captured = ClrValues.Capture(value);
        return Add(item, changes => changes.Directory.SetAttribute(item, name, captured));
    }

    /// <summary>Makes an object a direct member of a domain. It stores the object, and creates the domain, if need be.</summary>
    public ChangeSet AddMember(ObjectRef member, string domain)
    {
        var path = DomainPath.Parse(domain);
        return Add(member, changes => changes.Directory.AddMember(member, path));
    }

    /// <summary>Takes a direct member out of a domain. It is refused if the object is not one, so that a misspelt revocation does not pass unnoticed.</summary>
    public ChangeSet RemoveMember(ObjectRef member, string domain)
    {
        var path = DomainPath.Parse(domain);
        return Add(member, changes => changes.Directory.RemoveMember(member, path));
    }

    /// <summary>Creates a domain and, if <paramref name="parent"/> is given, puts it inside that one too.</summary>
    public ChangeSet AddDomain(string domain, string? parent = null)
    {
        var path = DomainPath.Parse(domain);
        var into = parent is null ? path.Parent : DomainPath.Parse(parent);
        return Add(changes => changes.Directory.AddDomain(path, into));
    }

    /// <summary>Takes a domain out of one that it was put inside. It cannot leave its path's parent.</summary>
    public ChangeSet DetachDomain(string domain, string parent)
    {
        var (path, from) = (DomainPath.Parse(domain), DomainPath.Parse(parent));
        return Add(changes => changes.Directory.DetachDomain(path, from));
    }

    /// <summary>Adds an object to the subject domain of the role with that full name.</summary>
    public ChangeSet AssignRole(ObjectRef holder, string role) => Add(holder, changes => changes.Directory.AddMember(holder, changes.Policies.DomainOfRole(role)));

    /// <summary>Takes an object out of the subject domain of the role with that full name.</summary>
    public ChangeSet UnassignRole(ObjectRef holder, string role) => Add(holder, changes => changes.Directory.RemoveMember(holder, changes.Policies.DomainOfRole(role)));

    /// <summary>Enables the policy or composite with that full name. It is in force once nothing around it is disabled either.</summary>
    public ChangeSet Enable(string policy) => Add(changes => changes.Policies.Switch(policy, disable: false));

    /// <summary>Disables the policy or composite with that full name, and so all that it holds.</summary>
    public ChangeSet Disable(string policy) => Add(changes => changes.Policies.Switch(policy, disable: true));

    /// <summary>Loads policy text beside the policies that there are, in place of any text loaded under that name. It cannot import files.</summary>
    /// <param name="name">Names the text in diagnostics, and for unloading.</param>
    /// <param name="text">The policies.</param>
    public ChangeSet LoadPolicies(string name, string text)
    {
        ArgumentException.ThrowIfNullOrEmpty(name);
        ArgumentNullException.ThrowIfNull(text);
        return Add(changes => changes.Policies.Load(name, text));
    }

    /// <summary>Unloads the text that was loaded under that name.</summary>
    public ChangeSet UnloadPolicies(string name)
    {
        ArgumentException.ThrowIfNullOrEmpty(name);
        return Add(changes => changes.Policies.Unload(name));
    }

    /// <summary>Replaces every policy, those of the files included, by this text. The files count again after <see cref="ResetPolicies"/>.</summary>
    /// <inheritdoc cref="LoadPolicies" path="/param"/>
    public ChangeSet ReplacePolicies(string name, string text) => Add(changes => changes.Policies.Clear(replacesFiles: true)).LoadPolicies(name, text);

    /// <summary>Unloads all text, and goes back to the policies that the application was started with.</summary>
    public ChangeSet ResetPolicies() => Add(changes => changes.Policies.Clear(replacesFiles: false));

    /// <summary>Revokes anybody's grant for good, with all that were passed on from it. A grant that is already gone is no error.</summary>
    public ChangeSet RevokeGrant(Guid grantId) => Add(changes => changes.Policies.RevokeGrant(grantId));

    private ChangeSet Add(ObjectRef item, Action<Changes> step) =>
        item.IsEmpty || item.Type.Contains(':') ? throw new ArgumentException("An object needs a type without a colon, and an id.", nameof(item)) : Add(step);

    private ChangeSet Add(Action<Changes> step)
    {
        _steps.Add(step);
        return this;
    }
}
