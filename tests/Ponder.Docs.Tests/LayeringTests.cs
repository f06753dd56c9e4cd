using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Ponder.Docs.Tests;

/// <summary>The engine's folders depend on each other as the architecture page says.</summary>
public class LayeringTests
{
    private static readonly string[] Layers =
        ["Syntax", "Values", "Model", "Binding", "Domains", "Compilation", "Decisions", "Delegation", "Obligations", "MetaPolicies", "Administration", "Hosting"];

    [Fact]
    public void A_folder_uses_only_those_before_it()
    {
        var trees = Repository.Files("src/Ponder", "*.cs").Select(path => CSharpSyntaxTree.ParseText(File.ReadAllText(path), path: path)).ToList();
        var usings = CSharpSyntaxTree.ParseText("global using System; global using System.Collections.Generic; global using System.IO; global using System.Linq; global using System.Threading; global using System.Threading.Tasks;");
        var compilation = CSharpCompilation.Create("Engine", [usings, .. trees], Repository.References.Where(reference => !Path.GetFileName(reference.FilePath).StartsWith("Ponder", StringComparison.Ordinal)));

        var uses = (
            from tree in trees
            let model = compilation.GetSemanticModel(tree)
            from name in tree.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>()
            let symbol = model.GetSymbolInfo(name).Symbol
            where symbol is not (null or INamespaceSymbol) && symbol.Locations.Any(location => location.IsInSource)
            select (User: tree.FilePath, Used: symbol.Name, Layer: symbol.Locations.Min(location => LayerOf(location.SourceTree.FilePath)))).ToList();

        Assert.Contains(uses, use => use.Layer < LayerOf(use.User));
        Assert.DoesNotContain(trees, tree => LayerOf(tree.FilePath) < 0);
        Repository.AssertNone(uses.Where(use => use.Layer > LayerOf(use.User)).Select(use => $"{use.User} uses {use.Used} of {Layers[use.Layer]}").Distinct());
    }

    [Fact]
    public void The_engine_depends_on_no_proxy_web_framework_or_database() => Assert.DoesNotContain(
        typeof(PonderEngine).Assembly.GetReferencedAssemblies(),
        reference => new[] { "Castle", "AspNetCore", "Sqlite", "Npgsql", "EntityFramework" }.Any(reference.Name.Contains));

    private static int LayerOf(string path) => Array.IndexOf(Layers, Path.GetRelativePath(Path.Combine(Repository.Root, "src", "Ponder"), path).Split(Path.DirectorySeparatorChar)[0]);
}
