using Ponder.Ldap;
using Ponder.Values;

namespace Ponder;

/// <summary>One kind of entry that is mirrored as objects. They have only the attributes that are chosen here.</summary>
public sealed class LdapObjects
{
    internal LdapObjects(string type, string filter, string idAttribute)
    {
        ArgumentException.ThrowIfNullOrEmpty(type);
        ArgumentException.ThrowIfNullOrWhiteSpace(filter);
        ArgumentException.ThrowIfNullOrWhiteSpace(idAttribute);
        Type = type.Contains(':') ? throw new ArgumentException("A type cannot hold a colon.", nameof(type)) : type;
        Filter = filter;
        IdAttribute = idAttribute;
    }

    internal string Type { get; }

    internal string Filter { get; }

    internal string IdAttribute { get; }

    internal List<AttributeMap> Attributes { get; } = [];

    /// <summary>Mirrors an attribute. A value that is not of that kind is unknown to policies, and so are several values where one is expected.</summary>
    /// <typeparam name="T">
    /// <see cref="string"/>, <see cref="bool"/>, <see cref="int"/>, <see cref="long"/>, <see cref="decimal"/> or <see cref="DateTimeOffset"/>;
    /// or an array of one of them, for an attribute with any number of values.
    /// </typeparam>
    /// <param name="attribute">Its name, as the server gives it.</param>
    /// <param name="name">Its name in policies, if that differs.</param>
    public LdapObjects MapAttribute<T>(string attribute, string? name = null)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(attribute);
        name ??= attribute;
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        if (Names.Key(name) == "id" || Attributes.Exists(known => Names.Key(known.Name) == Names.Key(name)))
        {
            throw new ArgumentException($"{Type} already has an attribute called '{name}'.", nameof(name));
        }

        Attributes.Add(new(attribute, name, typeof(T)));
        return this;
    }
}
