using Ponder.Cli.Export.Xml;
using Ponder.Domains;

namespace Ponder.Cli.Shell;

/// <summary>Loads the files that a command line names.</summary>
internal static class Engines
{
    /// <summary>An engine for asking questions of. Its state is <c>Keeper.Snapshot</c>, and <paramref name="host"/> comes from <see cref="HostOptions"/>.</summary>
    /// <exception cref="InputException">A file is missing or unreadable, or the domains file is malformed.</exception>
    /// <exception cref="PolicyException">The policies have errors.</exception>
    public static PonderEngine Load(string policies, string? domains, Action<PonderOptions>? configure = null, Action<PonderBuilder>? host = null) =>
        Load(policies, ReadDomains(domains), configure, host);

    /// <inheritdoc cref="Load(string, string?, Action{PonderOptions}?, Action{PonderBuilder}?)"/>
    public static PonderEngine Load(string policies, ObjectDirectory directory, Action<PonderOptions>? configure = null, Action<PonderBuilder>? host = null)
    {
        var builder = new PonderBuilder().AddPolicies(Locate(policies));
        XmlPolicies.Translate(builder);
        builder.Recipe.IgnoresMissingHandlers = true;
        builder.Recipe.Directories.Add(("domains", _ => directory));
        host?.Invoke(builder);
        return (configure is null ? builder : builder.Configure(configure)).Build();
    }

    /// <summary>The directory of a domains file; an empty one without a path.</summary>
    public static ObjectDirectory ReadDomains(string? path)
    {
        try
        {
            return path is null ? ObjectDirectory.Empty : DomainsFile.Read(LocateFile(path));
        }
        catch (PolicyException fault)
        {
            throw new InputException(fault);
        }
    }

    /// <summary>The full path of a folder, or of a file that can be read.</summary>
    public static string Locate(string path)
    {
        if (path.Length == 0 || path.Contains('\0'))
        {
            throw new InputException("a path is empty or not valid");
        }

        var full = Path.GetFullPath(path);
        if (!Path.Exists(full))
        {
            throw new InputException($"'{path}' was not found; looked for {full}");
        }

        // Opened only to learn that it can be. A pipe, which has no length, would lose what was written to it.
        if (new FileInfo(full) is { Exists: true, Length: > 0, LinkTarget: null } file)
        {
            file.OpenRead().Dispose();
        }

        return full;
    }

    /// <summary>The full path of a file that can be read.</summary>
    public static string LocateFile(string path) =>
        Locate(path) is var full && Directory.Exists(full) ? throw new InputException($"'{path}' is a folder, where a file is needed") : full;
}
