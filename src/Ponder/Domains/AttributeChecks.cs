using Ponder.Binding;
using Ponder.Values;

namespace Ponder.Domains;

/// <summary>Settles the errors about C# attributes that rest on what the directory does not hold.</summary>
internal sealed class AttributeChecks(ObjectDirectory directory, ShapeCatalog shapes)
{
    /// <summary>Whether the error is none, since stored objects have the attribute, or bring another class into the domain.</summary>
    public bool Clears(Doubt doubt) => Array.Exists(doubt.Assumptions, IsBroken);

    private bool IsBroken(Assumption assumption)
    {
        var (classes, key) = (assumption.Classes, assumption.Key);
        var own = shapes.Descriptions.Where(description => Array.Exists(classes, type => description.ClrType.IsAssignableFrom(type) || type.IsAssignableFrom(description.ClrType))).ToList();
        var rivals = shapes.Descriptions.Except(own).Where(description => Subclasses.Of(description.ClrType).Prepend(description.ClrType)
            .Any(type => new ClassShape(type, shapes).Members.ContainsKey(key))).ToList();
        var members = assumption.Domains.SelectMany(directory.MembersOf).Select(member => directory.Find(member));
        return own.SelectMany(description => directory.OfType(description.TypeName)).Concat(members)
                .Any(stored => stored.Attributes.TryGet(key, out _) || rivals.Exists(rival => rival.TypeName == stored.Ref.Type))
            || (rivals.Count > 0 && assumption.Domains.SelectMany(directory.Descendants).Any(domain => rivals.Exists(rival => rival.CanProduce(domain))));
    }
}
