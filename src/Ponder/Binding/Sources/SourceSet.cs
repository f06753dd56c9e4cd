using Ponder.Syntax;

namespace Ponder.Binding;

/// <summary>The parsed inputs of one load and the files that they import, each once.</summary>
internal sealed class SourceSet
{
    private readonly DiagnosticBag _diagnostics;
    private readonly bool _onlyLists;
    private readonly HashSet<string> _seen = new(PolicyFiles.PathComparer);

    // The real paths of the files whose imports are being read, outermost first.
    private readonly List<string> _importers = [];

    // Those of the input that is being read.
    private FileImage _files = null!;

    private SourceSet(DiagnosticBag diagnostics, bool onlyLists) => (_diagnostics, _onlyLists) = (diagnostics, onlyLists);

    public List<FileSyntax> Files { get; } = [];

    public List<SourceText> Texts { get; } = [];

    public long Length { get; private set; }

    /// <summary>A file could not be read, so a name that seems undeclared may not be.</summary>
    public bool IsIncomplete { get; private set; }

    public bool HasEmptyFolder { get; private set; }

    public static SourceSet Read(IReadOnlyList<PolicyInput> inputs, DiagnosticBag diagnostics) => Read(inputs, diagnostics, onlyLists: false);

    /// <summary>Reads the same files and gives their paths. It parses only those that may import others, so it can miss a syntax error.</summary>
    public static List<string> List(IReadOnlyList<PolicyInput> inputs, DiagnosticBag diagnostics) => Read(inputs, diagnostics, onlyLists: true).Texts.ConvertAll(text => text.Path);

    private static SourceSet Read(IReadOnlyList<PolicyInput> inputs, DiagnosticBag diagnostics, bool onlyLists)
    {
        var sources = new SourceSet(diagnostics, onlyLists);
        foreach (var input in inputs)
        {
            sources._files = (input as PathInput)?.Files ?? new();
            switch (input)
            {
                case TextInput text:
                    sources.Add(new SourceText(text.Name, text.Text), text.MayImportFiles);
                    break;
                case PathInput folder when sources._files.IsFolder(folder.Path):
                    sources.AddFolder(folder.Path);
                    break;
                case PathInput file:
                    sources.AddFile(file.Path, import: null);
                    break;
                default:
                    throw new ArgumentOutOfRangeException(nameof(inputs));
            }
        }

        return sources;
    }

    private static SourceSpan StartOf(string path) => new(new SourceText(path, ""), 0, 0);

    private void AddFolder(string folder)
    {
        try
        {
            var files = _files.FilesIn(folder);
            if (files.Count == 0)
            {
                HasEmptyFolder = true;
                _diagnostics.Report(Problems.EmptyFolder, StartOf(folder), folder);
            }

            files.ForEach(file => AddFile(file, import: null));
        }
        catch (Exception exception) when (PolicyFiles.IsFailure(exception))
        {
            Fail(Problems.InputUnreadable.At(StartOf(folder), folder, exception.Message));
        }
    }

    private void AddFile(string path, ImportFileSyntax? import)
    {
        string realPath;
        SourceText? text;
        try
        {
            path = import is null ? path : Path.GetFullPath(path);
            realPath = _files.RealPath(path);
            if (!_seen.Add(realPath))
            {
                RefuseCycle(realPath, import);
                return;
            }

            text = _files.IsFolder(path) ? throw new IOException("It is a folder.") : PolicyFiles.Read(path, _diagnostics, _files);
        }
        catch (Exception exception) when (PolicyFiles.IsFailure(exception))
        {
            var isMissing = exception is FileNotFoundException or DirectoryNotFoundException;
            Fail(import is null
                ? (isMissing ? Problems.InputMissing : Problems.InputUnreadable).At(StartOf(path), path, exception.Message)
                : Problems.ImportUnreadable.At(import.FileSpan, import.File, isMissing ? $"there is no file at {path}" : exception.Message));
            return;
        }

        if (text is null)
        {
            IsIncomplete = true;
            return;
        }

        _importers.Add(realPath);
        Add(text, mayImport: true);
        _importers.RemoveAt(_importers.Count - 1);
    }

    private void RefuseCycle(string realPath, ImportFileSyntax? import)
    {
        if (import is not null && _importers.FindIndex(importer => PolicyFiles.PathComparer.Equals(importer, realPath)) is >= 0 and var first)
        {
            var chain = Reporter.Chain([.. _importers.Skip(first).Append(realPath).Select(file => Path.GetFileName(file))]);
            _diagnostics.Report(Problems.ImportCycle, import.FileSpan, import.File, chain);
        }
    }

    private void Add(SourceText text, bool mayImport)
    {
        Texts.Add(text);
        if (_onlyLists && !text.Text.Contains("import", StringComparison.Ordinal))
        {
            return;
        }

        var file = Parser.Parse(text, _diagnostics);
        Files.Add(file);
        Length += text.Text.Length;
        AddImports(file.Members, mayImport);
    }

    private void AddImports(IReadOnlyList<MemberSyntax> members, bool mayImport)
    {
        foreach (var member in members)
        {
            switch (member)
            {
                case DefinitionSyntax { IsComposite: true } composite:
                    AddImports(composite.Members, mayImport);
                    break;
                case ImportFileSyntax import when !mayImport:
                    Fail(Problems.ImportNotAllowed.At(import.FileSpan, import.File));
                    break;
                case ImportFileSyntax import when _importers.Count > BindingLimits.MaxLevels:
                    Fail(Problems.TooManyLevels.At(import.FileSpan, "files import one another", BindingLimits.MaxLevels));
                    break;
                case ImportFileSyntax import:
                    AddFile(Path.Combine(Path.GetDirectoryName(import.Span.Source.Path) ?? "", import.File), import);
                    break;
            }
        }
    }

    private void Fail(Diagnostic diagnostic)
    {
        IsIncomplete = true;
        _diagnostics.Add(diagnostic);
    }
}
