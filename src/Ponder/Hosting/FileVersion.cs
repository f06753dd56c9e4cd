using Ponder.Administration;
using Ponder.Binding;
using Ponder.Domains;
using Ponder.Syntax;
using Ponder.Values;

namespace Ponder.Hosting;

/// <summary>One version of an engine's policy files, with their imports, and of its domains files.</summary>
internal sealed class FileVersion
{
    private readonly List<string> _domainFiles;
    private List<string> _policyFiles = [];
    private IReadOnlyList<Diagnostic> _errors = [];

    /// <summary>A version that reads each file when it is first asked for. The paths must be absolute.</summary>
    public FileVersion(IEnumerable<PolicyInput> policies, List<string> domainFiles)
    {
        Policies = [.. policies.Select(input => input is PathInput path ? path with { Files = Image } : input)];
        _domainFiles = domainFiles;
    }

    public FileImage Image { get; } = new();

    /// <summary>The inputs, which load this version for good.</summary>
    public IReadOnlyList<PolicyInput> Policies { get; }

    public bool HasFiles => _domainFiles.Count > 0 || Policies.Any(input => input is PathInput);

    /// <summary>The same files as they are now, all read, with those that they now import.</summary>
    public FileVersion ReadAgain()
    {
        var next = new FileVersion(Policies, _domainFiles);
        var diagnostics = new DiagnosticBag();
        next._policyFiles = SourceSet.List([.. next.Policies.OfType<PathInput>()], diagnostics);
        foreach (var path in _domainFiles)
        {
            next.ReadBytes(path, diagnostics);
        }

        next._errors = diagnostics.HasErrors ? diagnostics.ToList() : [];
        return next;
    }

    /// <summary>Parses the domains files that differ from those of <paramref name="good"/>, or all of them.</summary>
    /// <exception cref="PolicyException">One cannot be read or has errors.</exception>
    public List<(string Path, ObjectDirectory Directory)> ParseDomains(FileVersion? good, IdSpellings spellings)
    {
        List<(string, ObjectDirectory)> layers = [];
        foreach (var path in _domainFiles.Distinct().Where(path => good?.Image.HasSameFile(Image, path) != true))
        {
            var diagnostics = new DiagnosticBag();
            layers.Add((path, DomainsFile.Read(path, ReadBytes(path, diagnostics) ?? throw new PolicyException(diagnostics.ToList()), spellings)));
        }

        return layers;
    }

    /// <summary>Lets go of the domains files' bytes, once they have been parsed.</summary>
    public void ReleaseDomains() => _domainFiles.ForEach(Image.Release);

    /// <summary>Refuses what could not be read, and a file or folder that has been emptied, which is what a failed copy leaves.</summary>
    /// <exception cref="PolicyException">It cannot replace <paramref name="good"/>.</exception>
    public void RequireWhole(FileVersion good)
    {
        var emptied = _policyFiles.Where(path => good.Image.HasText(path) && !Image.HasText(path))
            .Concat(Policies.OfType<PathInput>().Select(input => input.Path).Where(path => good.Image.HasFiles(path) && !Image.HasFiles(path)));
        var errors = _errors.Count > 0 ? _errors : [.. emptied.Select(path => Problems.Emptied.At(StartOf(path), path))];
        if (errors.Count > 0)
        {
            throw new PolicyException(errors);
        }
    }

    /// <summary>The foundation with these policies and the given layers.</summary>
    /// <exception cref="PolicyException">The layers form a cycle.</exception>
    public Foundation LayOn(Foundation foundation, IEnumerable<(string Name, ObjectDirectory Directory)> layers)
    {
        try
        {
            return foundation.WithLayers(layers).WithPolicies(Policies);
        }
        catch (DomainCycleException error)
        {
            throw new PolicyException([Problems.DomainCycle.At(default, error.Clause)], error);
        }
    }

    private static SourceSpan StartOf(string path) => new(new(path, ""), 0, 0);

    private byte[]? ReadBytes(string path, DiagnosticBag diagnostics)
    {
        try
        {
            return Image.Read(path, JsonInput.MaxFileBytes) ?? throw new IOException($"It is larger than the limit of {JsonInput.MaxFileBytes >> 20} MiB.");
        }
        catch (Exception error) when (PolicyFiles.IsFailure(error))
        {
            diagnostics.Report(Problems.UnreadableDataFile, StartOf(path), error.Message);
            return null;
        }
    }
}
