using System.Net;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Ponder.Cli.Reports;

/// <summary>Puts the report's data into its page. Users' text reaches the page only as JSON, which the script shows as text.</summary>
internal static partial class ReportPage
{
    public static string Render(string title, JsonObject data)
    {
        var (style, script) = (Resource("report.css"), string.Concat(((string[])["shared.js", "matrix.js", "diagram.js", "sections.js"]).Select(Resource)));

        // In one pass, so that nothing which was put in is read as a placeholder.
        return Placeholder().Replace(Resource("report.html"), found => found.Groups[1].Value switch
        {
            "policy" => $"default-src 'none'; script-src {Hash(script)}; style-src {Hash(style)}; base-uri 'none'; form-action 'none'; require-trusted-types-for 'script'; trusted-types 'none'",
            "title" => WebUtility.HtmlEncode(title),
            "style" => style,
            "script" => script,

            // The default encoder escapes '<', so the data cannot close its element.
            _ => data.ToJsonString(),
        });
    }

    private static string Hash(string text) => $"'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(text)))}'";

    // A browser hashes the text after it has turned CR LF into LF.
    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(ReportPage).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }

    [GeneratedRegex(@"\{\{(policy|title|style|script|data)\}\}")]
    private static partial Regex Placeholder();
}
