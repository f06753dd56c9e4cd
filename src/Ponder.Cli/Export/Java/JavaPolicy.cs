using System.Text;
using Ponder.Syntax;
using Ponder.Values;

namespace Ponder.Cli.Export.Java;

/// <summary>An action on a file, or else on a system property.</summary>
internal sealed record Permission(string Action, FilePath? File, string? Property);

/// <summary>A policy file for Java's security manager. Subjects are code, and targets are files and system properties.</summary>
internal sealed class JavaPolicy : BackEnd<FilePath, Permission>
{
    private static readonly string[] FileActions = ["read", "write", "execute", "delete", "readlink"];
    private static readonly string[] PropertyActions = ["read", "write"];

    public JavaPolicy(Catalogue catalogue)
    {
        Holders.AddRange(catalogue.Read("codeBase", ParsePath).Select(code => new Holder<FilePath>(code.Object, code.Value)));
        Rights.AddRange(catalogue.Read("path", ParsePath)
            .SelectMany(file => FileActions.Select(action => new Right<Permission>(file.Object, action, new(action, file.Value, null)))));
        Rights.AddRange(catalogue.Read("property", ParseProperty)
            .SelectMany(property => PropertyActions.Select(action => new Right<Permission>(property.Object, action, new(action, null, property.Value)))));
    }

    public override string Needs => "java-policy needs stored objects with a 'codeBase', and others with a 'path' or a 'property'";

    // A code base without a wildcard is that entry of the class path alone, and not the jars below it.
    public override Overlap Compare(FilePath granted, FilePath other) => granted.IsSameFile(other) ? Overlap.Reaches : Overlap.None;

    public override Overlap Compare(Permission granted, Permission other) =>
        granted.Action != other.Action || granted.Property != other.Property ? Overlap.None : granted.File?.Compare(other.File!) ?? Overlap.Reaches;

    public override string Write(List<Permit<FilePath, Permission>> permits)
    {
        var text = new StringBuilder("// Made by ponder export. Give it to Java with two equals signs, so that no other policy file adds to it.\n");
        foreach (var code in permits.GroupBy(permit => permit.Holder).OrderBy(code => code.Key.Subject, ObjectRef.Order))
        {
            text.Append("\n// ").Append(MessageText.OneLine(code.Key.Subject.ToString())).Append("\ngrant codeBase \"").Append(Url(code.Key.Identity)).Append("\" {\n");
            foreach (var line in code.SelectMany(permit => Names(permit.Right.Means), (permit, name) => (permit, name)).GroupBy(each => (each.name, each.permit.Policy), each => each.permit.Right.Action))
            {
                text.Append("    permission ").Append(line.Key.name).Append(", \"").AppendJoin(',', line.Distinct()).Append("\"; // ").Append(MessageText.OneLine(line.Key.Policy.Name)).Append('\n');
            }

            text.Append("};\n");
        }

        return text.ToString();
    }

    private static FilePath ParsePath(string text) => FilePath.Parse(Literal(text)) is var path && (path.Text.EndsWith('*') || path.Text is [.., '/' or '\\', '-'])
        ? throw new FormatException("would be a wildcard to Java; a separator at the end of a path takes in a whole folder")
        : path;

    private static string ParseProperty(string text) =>
        text.Length == 0 || text.Any(char.IsControl) ? throw new FormatException("is empty or holds a control character")
        : text.EndsWith('*') ? throw new FormatException("would be a wildcard to Java")
        : Literal(text);

    private static string Literal(string text) => text.Contains("${", StringComparison.Ordinal) ? throw new FormatException("holds '${', which Java expands and has no escape for") : text;

    private static string Url(FilePath code)
    {
        var path = code.IsFolder ? code.AsFolder : code.Text;
        var (drive, segments) = code.IsWindows ? ("/" + path[..2], path[2..].Split('\\')) : ("", path.Split('/'));
        return $"file:{drive}{string.Join('/', segments.Select(Uri.EscapeDataString))}";
    }

    // To Java, what is below a folder does not include the folder.
    private static IEnumerable<string> Names(Permission permission) => permission.File switch
    {
        null => [$"java.util.PropertyPermission {ValueText.Quote(permission.Property!)}"],
        { IsFolder: true } folder => [FileName(folder.Text), FileName(folder.AsFolder + "-")],
        var file => [FileName(file.Text)],
    };

    private static string FileName(string path) => $"java.io.FilePermission {ValueText.Quote(path)}";
}
