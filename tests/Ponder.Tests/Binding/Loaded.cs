using Ponder.Binding;
using Ponder.Model;
using Ponder.Syntax;

namespace Ponder.Tests.Binding;

/// <summary>The outcome of a load.</summary>
internal sealed record Loaded(PolicySet Policies, IReadOnlyList<Diagnostic> Diagnostics, IReadOnlyList<SourceText> Sources)
{
    public static Loaded From(string text, HostSchema? host = null) => From([new TextInput("test.pdr", text)], host);

    public static Loaded From(PolicyInput[] inputs, HostSchema? host = null)
    {
        var diagnostics = new DiagnosticBag();
        var result = PolicyLoader.Start(inputs, host ?? HostSchema.None, diagnostics)();
        return new Loaded(result.Policies, diagnostics.ToList(), result.Sources);
    }

    /// <summary>The policies of a text that must load, perhaps with warnings.</summary>
    public static PolicySet Valid(string text, HostSchema? host = null)
    {
        var loaded = From(text, host);
        Assert.Empty(loaded.Diagnostics.Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error).Select(diagnostic => diagnostic.ToString()).ToList());
        return loaded.Policies;
    }

    public static T Policy<T>(string text, string name = "/p", HostSchema? host = null) => Assert.IsType<T>(Valid(text, host).Find(name), exactMatch: false);

    /// <summary>Checks that a text has exactly the diagnostics marked between « and », all with one code, and that an error leaves no policies.</summary>
    public static void AssertMarked(string code, string marked, HostSchema? host = null)
    {
        var text = marked.Replace("«", "", StringComparison.Ordinal).Replace("»", "", StringComparison.Ordinal);
        var loaded = From(text, host);

        Assert.Equal([code], loaded.Diagnostics.Select(diagnostic => diagnostic.Code).Distinct());
        Assert.Equal(marked, loaded.Diagnostics.Reverse().Aggregate(text, (result, d) => result.Insert(d.Span.End, "»").Insert(d.Span.Start, "«")));
        Assert.All(loaded.Diagnostics, diagnostic => Assert.DoesNotMatch(@"\{\d\}", diagnostic.Message + diagnostic.Hint));
        Assert.Equal(loaded.Diagnostics[0].Severity == DiagnosticSeverity.Error, loaded.Policies == PolicySet.Empty);
    }
}
