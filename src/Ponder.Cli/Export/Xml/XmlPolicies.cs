using System.Xml.Linq;
using System.Xml.Schema;
using Ponder.Binding;
using Ponder.Syntax;
using Ponder.Values;

namespace Ponder.Cli.Export.Xml;

/// <summary>Reads XML as a source of policies. Its methods throw <see cref="PolicyException"/>.</summary>
internal static class XmlPolicies
{
    public static bool IsXml(string path) => path.EndsWith(".xml", StringComparison.OrdinalIgnoreCase) && !Directory.Exists(path);

    /// <summary>Replaces each XML file that a builder has been given with its Ponder text.</summary>
    public static void Translate(PonderBuilder builder)
    {
        var inputs = builder.Recipe.Policies;
        for (var i = 0; i < inputs.Count; i++)
        {
            if (inputs[i] is PathInput { Path: var path } && IsXml(path) && File.Exists(path))
            {
                inputs[i] = new TextInput(path, Read(path).Source.Text);
            }
        }
    }

    public static FileSyntax Read(string path) => Read(XmlInput.Decode(path, Bytes(path)));

    /// <summary>The policies, as Ponder text whose lines are those of the XML.</summary>
    public static FileSyntax Read(SourceText xml)
    {
        var root = XmlInput.Parse(xml).Root!;
        try
        {
            return ReadBack(xml.Path, root);
        }
        catch (XmlFault fault)
        {
            throw XmlInput.Fault(xml, fault.Place, fault.Message);
        }
    }

    public static byte[] Bytes(string path)
    {
        using var file = PolicyFiles.Open(path);
        return PolicyFiles.Read(file, Limits.MaxFileBytes) ?? throw new PolicyException([Problems.FileTooLarge.At(new(new(path, ""), 0, 0), Limits.MaxFileBytes >> 20)]);
    }

    // A name can be a keyword, as in <ref name="true"/>, so the text counts only if it parses to the very elements that it was made from.
    private static FileSyntax ReadBack(string path, XElement root)
    {
        var diagnostics = new DiagnosticBag();
        var file = Parser.Parse(new(path, PolicyText.Of(root, keepsLines: true)), diagnostics);
        if (diagnostics.HasErrors)
        {
            throw new PolicyException(diagnostics.ToList());
        }

        RequireSame(root, XmlTree.Of([file]));
        return file;
    }

    private static void RequireSame(XElement written, XElement? read)
    {
        read = read?.Name == XmlTree.Placeholder ? XmlTree.Reading(read.Annotation<ArgumentSyntax>()!, written.Name.LocalName) : read;
        if (read is null || read.Name != written.Name || !Attributes(written).SequenceEqual(Attributes(read)))
        {
            var other = read is null || read.Name == written.Name ? "something else" : $"<{read.Name}>";
            throw new XmlFault(written, $"in Ponder this <{written.Name}> would be read as {other}");
        }

        List<XElement> mine = Children(written), theirs = Children(read);
        for (var i = 0; i < mine.Count; i++)
        {
            RequireSame(mine[i], theirs.ElementAtOrDefault(i));
        }

        if (theirs.Count > mine.Count)
        {
            throw new XmlFault(written, $"in Ponder this <{written.Name}> would be read with more parts");
        }
    }

    private static IEnumerable<(string Name, string Value)> Attributes(XElement element) => element.Attributes()
        .Where(attribute => !attribute.IsNamespaceDeclaration && attribute.Name.NamespaceName != XmlSchema.InstanceNamespace)
        .Select(attribute => (Name: attribute.Name.LocalName, Value: Plain(attribute)))
        .Where(attribute => attribute is not (("isType", "false") or ("variables", "")))
        .OrderBy(attribute => attribute.Name, StringComparer.Ordinal);

    private static string Plain(XAttribute attribute) => attribute.Name.LocalName switch
    {
        "variables" => string.Join(' ', attribute.Value.Split(' ', StringSplitOptions.RemoveEmptyEntries)),
        not "value" when attribute.Value.StartsWith('/') => DomainPath.Parse(attribute.Value).Text,
        _ => attribute.Value,
    };

    // An operator may be written two operands at a time, nested to the left, or all at once.
    private static List<XElement> Children(XElement element)
    {
        List<XElement> children = [.. element.Elements()];
        while (children is [var first, _, ..] && first.Name == element.Name && Operators.Named(first.Name.LocalName) is not null)
        {
            children = [.. first.Elements(), .. children[1..]];
        }

        return children;
    }
}
