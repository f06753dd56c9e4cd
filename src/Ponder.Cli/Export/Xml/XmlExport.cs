using System.Text;
using System.Xml;
using System.Xml.Linq;
using Ponder.Cli.Formatting;
using Ponder.Syntax;

namespace Ponder.Cli.Export.Xml;

/// <summary>Writes parsed files as one XML document, or as one Ponder file. Its methods throw <see cref="PolicyException"/>.</summary>
internal static class XmlExport
{
    public static string ToXml(IReadOnlyList<FileSyntax> files)
    {
        var root = Build(files);
        foreach (var attribute in root.Descendants().Attributes().Where(attribute => attribute.Value.Any(c => !XmlConvert.IsXmlChar(c) && !char.IsSurrogate(c))))
        {
            throw Refusal(attribute.Parent!, "XML cannot hold one of the control characters in its text");
        }

        // What cannot be read back must not be handed out.
        var xml = Print(new(root));
        XmlPolicies.Read(XmlInput.Decode("(the exported XML)", Encoding.UTF8.GetBytes(xml)));
        return xml;
    }

    public static string ToPonder(IReadOnlyList<FileSyntax> files)
    {
        var root = XmlInput.Parse(new("", ToXml(files))).Root!;
        var diagnostics = new DiagnosticBag();
        return PolicyFormatter.Format(new("(the exported text)", PolicyText.Of(root, keepsLines: false)), diagnostics) ?? throw new PolicyException(diagnostics.ToList());
    }

    /// <summary>A document in the one layout, declared as UTF-8.</summary>
    public static string Print(XDocument document)
    {
        var text = new StringBuilder("<?xml version=\"1.0\" encoding=\"utf-8\"?>\n");
        using (var writer = XmlWriter.Create(text, new() { Indent = true, NewLineChars = "\n", OmitXmlDeclaration = true }))
        {
            document.Save(writer);
        }

        return text.Append('\n').ToString();
    }

    private static XElement Build(IReadOnlyList<FileSyntax> files)
    {
        var root = XmlTree.Of(files);
        var types = root.Descendants().Select(element => element.Annotation<DefinitionSyntax>()).Where(found => found is { IsType: true }).ToLookup(type => type!.Name.Segments[^1]);
        foreach (var holder in root.Descendants().Where(element => element.Annotation<InstantiationSyntax>() is not null).ToList())
        {
            var parameters = types[holder.Annotation<InstantiationSyntax>()!.Type.Segments is [.., var name] ? name : ""].FirstOrDefault()?.Parameters ?? [];
            holder.ReplaceNodes([.. holder.Elements().Select((placeholder, position) => Choose(placeholder, parameters.ElementAtOrDefault(position)?.Kind))]);
        }

        return root;
    }

    /// <summary>The reading to write. The parameter's kind is only a preference, since types can share a name: every reading must survive the choice.</summary>
    private static XElement Choose(XElement placeholder, ParameterKind? kind)
    {
        var argument = placeholder.Annotation<ArgumentSyntax>()!;
        var preferred = kind switch
        {
            ParameterKind.Action => "actions",
            ParameterKind.Event => "event",
            ParameterKind.Set or ParameterKind.Subject or ParameterKind.Target or ParameterKind.Named => "scope",
            _ => argument.AsExpression() is ScopeExpressionSyntax ? "scope" : "value",
        };
        return XmlTree.Readings.OrderBy(name => name != preferred).Select(name => XmlTree.Reading(argument, name)).OfType<XElement>().FirstOrDefault(KeepsEveryReading)
            ?? throw Refusal(placeholder, "this argument would change its meaning; give it a name with a declaration");

        bool KeepsEveryReading(XElement reading)
        {
            var text = PolicyText.OfArgument(reading);
            var again = new ArgumentSyntax(new SourceSpan(new("", text), 0, text.Length));
            return XmlTree.Readings.All(name => XmlTree.Reading(argument, name) is not { } before || XNode.DeepEquals(before, XmlTree.Reading(again, name)));
        }
    }

    private static PolicyException Refusal(XElement element, string reason)
    {
        var names = element.AncestorsAndSelf().Where(owner => owner.Annotation<MemberSyntax>() is not null).Select(owner => owner.Attribute("name")?.Value.TrimStart('/'));
        return new([Problems.CannotExport.At(element.Annotation<SyntaxNode>()!.Span, "/" + string.Join('/', names.Reverse()), reason)]);
    }
}
