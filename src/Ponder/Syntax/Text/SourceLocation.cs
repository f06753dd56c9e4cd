using System.Globalization;

namespace Ponder;

/// <summary>A place in an input file. The default value stands for no place.</summary>
/// <param name="File">The file's path, or the name that was given to text that came from elsewhere.</param>
/// <param name="Line">The line, counted from 1.</param>
/// <param name="Column">The column, counted from 1 in UTF-16 code units.</param>
public readonly record struct SourceLocation(string File, int Line, int Column)
{
    /// <summary>The file's path, or the name that was given to text that came from elsewhere. Never null.</summary>
    public string File { get => field ?? ""; init; } = File;

    /// <summary>Returns <c>file(line,col)</c>, the form that editors and build logs recognise.</summary>
    public override string ToString() =>
        Line == 0 ? File : string.Create(CultureInfo.InvariantCulture, $"{File}({Line},{Column})");
}
