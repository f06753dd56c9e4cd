using System.Runtime.CompilerServices;
using Ponder.Hosting;
using Ponder.Ldap;

namespace Ponder;

/// <summary>Mirrors LDAP directories.</summary>
public static class PonderLdapExtensions
{
    /// <summary>
    /// Mirrors part of an LDAP directory: its units and groups become domains, and its entries stored objects. It is read when the
    /// engine starts, which fails with a <see cref="StoreException"/> if it cannot be, and again at intervals. Nothing is written to it.
    /// </summary>
    /// <param name="builder">The engine's builder.</param>
    /// <param name="server">As in <c>ldaps://ldap.example.org</c>. With <c>ldap://</c>, the connection is secured by StartTLS.</param>
    /// <param name="baseDn">The entry under which everything is read, as in <c>dc=example,dc=org</c>.</param>
    /// <param name="configure">Sets the account, and what is mirrored.</param>
    /// <exception cref="ArgumentException">A setting is not valid.</exception>
    public static PonderBuilder AddLdap(this PonderBuilder builder, string server, string baseDn, Action<LdapOptions>? configure = null)
    {
        ArgumentNullException.ThrowIfNull(builder);
        ArgumentException.ThrowIfNullOrWhiteSpace(server);
        ArgumentException.ThrowIfNullOrWhiteSpace(baseDn);
        var options = new LdapOptions();
        configure?.Invoke(options);
        var source = new LdapSource(server, baseDn, options);
        var layer = source.Name;
        for (var n = 2; builder.Recipe.Directories.Exists(known => known.Name == layer); n++)
        {
            layer = FormattableString.Invariant($"{source.Name} ({n})");
        }

        // A builder may build several engines, and each has a mirror of its own.
        var mirrors = new ConditionalWeakTable<EngineSurroundings, LdapMirror>();
        builder.Recipe.Directories.Add((layer, surroundings => MirrorOf(surroundings).ReadFirst()));
        builder.Recipe.Parts.Add(engine => MirrorOf(engine.Surroundings).Follow(engine));
        return builder;

        LdapMirror MirrorOf(EngineSurroundings surroundings) => mirrors.GetValue(surroundings, _ => new(source, layer, surroundings));
    }
}
