using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Ponder.Docs.Tests;

/// <summary>Every C# and Ponder block of every page compiles.</summary>
public partial class SnippetTests
{
    // What a block may use without declaring it.
    private const string Prelude = """
        global using System; global using System.Collections.Generic; global using System.IO; global using System.Linq; global using System.Net.Http;
        global using System.Net.Http.Json; global using System.Security.Claims; global using System.Threading; global using System.Threading.Tasks;
        global using Microsoft.AspNetCore.Authorization; global using Microsoft.AspNetCore.Builder; global using Microsoft.AspNetCore.Http;
        global using Microsoft.AspNetCore.Mvc; global using Microsoft.AspNetCore.Mvc.RazorPages; global using Microsoft.AspNetCore.SignalR;
        global using Microsoft.EntityFrameworkCore; global using Microsoft.Extensions.Configuration; global using Microsoft.Extensions.DependencyInjection;
        global using Microsoft.Extensions.Hosting; global using Microsoft.Extensions.Logging;
        global using Ponder; global using Ponder.Testing; global using RolePolicy = Ponder.Model.RolePolicy; global using AuthorizationPolicy = Ponder.Model.AuthorizationPolicy;
        global using static Given;

        internal static class Given
        {
            public static IServiceCollection services;
            public static IServiceProvider provider;
            public static IAuthorizer authorizer;
            public static WebApplicationBuilder builder;
            public static WebApplication app;
        }
        """;

    public static TheoryData<string> Pages => [.. Repository.Pages];

    [Theory]
    [MemberData(nameof(Pages))]
    public void Its_csharp_compiles(string page)
    {
        // A block sees the types that the page's other blocks declare, unless it has its own of that name.
        var blocks = Blocks(page, "csharp").Select(block => (block.Line, Tree: CSharpSyntaxTree.ParseText(block.Text))).ToList();
        var declared = blocks.SelectMany(block => TypesOf(block.Tree)).ToList();
        var errors = blocks.SelectMany(block =>
        {
            var own = TypesOf(block.Tree).Select(type => type.Identifier.Text).ToHashSet();
            var others = declared.Where(type => !own.Contains(type.Identifier.Text)).DistinctBy(type => type.Identifier.Text)
                .Select(type => CSharpSyntaxTree.ParseText(string.Concat(type.SyntaxTree.GetCompilationUnitRoot().Usings) + type));
            var hasStatements = block.Tree.GetCompilationUnitRoot().Members.OfType<GlobalStatementSyntax>().Any();
            return CSharpCompilation.Create("Snippet", [block.Tree, CSharpSyntaxTree.ParseText(Prelude), .. others], Repository.References, new(hasStatements ? OutputKind.ConsoleApplication : OutputKind.DynamicallyLinkedLibrary))
                .GetSemanticModel(block.Tree).GetDiagnostics()
                .Where(diagnostic => diagnostic.Severity == Microsoft.CodeAnalysis.DiagnosticSeverity.Error)
                .Select(diagnostic => $"{page}:{block.Line + diagnostic.Location.GetLineSpan().StartLinePosition.Line}: {diagnostic.GetMessage(null)}");
        });

        Repository.AssertNone(errors);
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public void Its_policies_load(string page)
    {
        var errors = Blocks(page, "ponder").Select(block => Record.Exception(() => PolicyHost.Load(new string('\n', block.Line - 1) + block.Text, page))?.Message);

        Repository.AssertNone(errors.OfType<string>());
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public void Its_links_lead_somewhere(string page)
    {
        var folder = Path.GetDirectoryName(Path.Combine(Repository.Root, page));
        var targets = Link().Matches(Block().Replace(Repository.Read(page), "")).Select(link => link.Groups[1].Value);

        Repository.AssertNone(targets.Where(target => !Path.Exists(Path.Combine(folder, target))));
    }

    [Fact]
    public void Every_page_of_the_manual_is_in_the_readme() =>
        Assert.All(Repository.Files("docs", "*.md"), page => Assert.Contains($"(docs/{Path.GetFileName(page)})", Repository.Read("README.md")));

    private static IEnumerable<BaseTypeDeclarationSyntax> TypesOf(SyntaxTree tree) => tree.GetCompilationUnitRoot().Members.OfType<BaseTypeDeclarationSyntax>();

    private static IEnumerable<(int Line, string Text)> Blocks(string page, string language) => Repository.Read(page) is var text
        ? Block().Matches(text).Where(block => block.Groups[1].Value == language).Select(block => (text.AsSpan(0, block.Groups[2].Index).Count('\n') + 1, block.Groups[2].Value))
        : [];

    [GeneratedRegex(@"^ *```(\w*)\n(.*?)^ *```", RegexOptions.Singleline | RegexOptions.Multiline)]
    private static partial Regex Block();

    [GeneratedRegex(@"\]\((?!https?:)([^)#]+)[^)]*\)")]
    private static partial Regex Link();
}
