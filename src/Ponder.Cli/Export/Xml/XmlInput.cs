using System.Text;
using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;
using System.Xml.Schema;
using Ponder.Syntax;

namespace Ponder.Cli.Export.Xml;

/// <summary>Decodes and validates a document. It follows no reference out of it. Its methods throw <see cref="PolicyException"/>.</summary>
internal static partial class XmlInput
{
    /// <summary>Leaves room for the deepest term in the deepest composite, and bounds the recursion over elements.</summary>
    public const int MaxDepth = Limits.MaxDepth + (2 * Limits.MaxNesting);

    private static readonly Lazy<XmlSchemaSet> Schemas = new(() =>
    {
        var schemas = new XmlSchemaSet { XmlResolver = null };
        using var reader = XmlReader.Create(new StringReader(Schema));
        schemas.Add(null, reader);
        schemas.Compile();
        return schemas;
    });

    public static string Schema
    {
        get
        {
            using var reader = new StreamReader(typeof(XmlInput).Assembly.GetManifestResourceStream("ponder.xsd")!);
            return reader.ReadToEnd();
        }
    }

    /// <summary>Reads UTF-8 and UTF-16 whatever is declared, since editors convert between them and leave the declaration; a code page must be declared.</summary>
    public static SourceText Decode(string path, byte[] bytes)
    {
        var declared = DeclaredEncoding().Match(Encoding.Latin1.GetString(bytes, 0, Math.Min(bytes.Length, 200))).Groups[1].Value;
        if (declared.Length == 0 || declared.StartsWith("utf", StringComparison.OrdinalIgnoreCase))
        {
            var diagnostics = new DiagnosticBag();
            return SourceText.Decode(path, bytes, diagnostics) ?? throw new PolicyException(diagnostics.ToList());
        }

        try
        {
            var encoding = CodePagesEncodingProvider.Instance.GetEncoding(declared, EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback)
                ?? Encoding.GetEncoding(declared, EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback);
            return new(path, encoding.GetString(bytes));
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw Fault(new(path, ""), 1, 1, $"the file cannot be read as '{declared}', which it declares; save it as UTF-8");
        }
    }

    public static XDocument Parse(SourceText source)
    {
        try
        {
            // Before anything is built, or validated, at a depth that could exhaust the stack.
            CheckOutline(source);
            var settings = Settings();
            (settings.ValidationType, settings.ValidationFlags, settings.Schemas) = (ValidationType.Schema, XmlSchemaValidationFlags.None, Schemas.Value);
            using var reader = XmlReader.Create(new StringReader(source.Text), settings);
            return XDocument.Load(reader, LoadOptions.SetLineInfo);
        }
        catch (XmlSchemaException error)
        {
            throw Fault(source, error.LineNumber, error.LinePosition, error.Message);
        }
        catch (XmlException error) when (error.LineNumber == 0 && source.Text.IndexOf("<!DOCTYPE", StringComparison.Ordinal) is >= 0 and var start)
        {
            throw new PolicyException([Problems.MalformedXml.At(new(source, start, "<!DOCTYPE".Length), "a DOCTYPE is not allowed")]);
        }
        catch (XmlException error)
        {
            throw Fault(source, error.LineNumber, error.LinePosition, TrailingPlace().Replace(error.Message, ""));
        }
    }

    public static PolicyException Fault(SourceText source, IXmlLineInfo place, string problem) => Fault(source, place.LineNumber, place.LinePosition, problem);

    private static PolicyException Fault(SourceText source, int line, int column, string problem)
    {
        var start = 0;
        for (var i = 1; i < Math.Min(line, source.LineCount); i++)
        {
            start += source.GetLine(i).Length;
            start += source.Text.AsSpan(start).StartsWith("\r\n") ? 2 : 1;
        }

        return new([Problems.MalformedXml.At(new(source, Math.Min(start + Math.Max(column - 1, 0), source.Text.Length), 0), problem.TrimEnd('.'))]);
    }

    private static XmlReaderSettings Settings() => new() { DtdProcessing = DtdProcessing.Prohibit, XmlResolver = null, IgnoreWhitespace = true };

    private static void CheckOutline(SourceText source)
    {
        using var reader = XmlReader.Create(new StringReader(source.Text), Settings());
        while (reader.Read())
        {
            if (reader.Depth > MaxDepth)
            {
                throw Fault(source, (IXmlLineInfo)reader, $"elements are nested more than {MaxDepth} deep");
            }

            // Validation passes over a root that the schema does not know.
            if (reader is { Depth: 0, NodeType: XmlNodeType.Element } and not { LocalName: "policies", NamespaceURI: "" })
            {
                throw Fault(source, (IXmlLineInfo)reader, "the root must be <policies>, in no namespace");
            }
        }
    }

    [GeneratedRegex("""^<\?xml\s[^>]*?encoding\s*=\s*["']([\w.:-]+)["']""")]
    private static partial Regex DeclaredEncoding();

    [GeneratedRegex(@" Line \d+, position \d+\.$")]
    private static partial Regex TrailingPlace();
}
