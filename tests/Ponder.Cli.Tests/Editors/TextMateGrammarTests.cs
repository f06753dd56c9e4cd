using System.Text.Json.Nodes;
using Ponder.Syntax;
using TextMateSharp.Grammars;
using TextMateSharp.Internal.Grammars.Reader;
using TextMateSharp.Internal.Themes.Reader;
using TextMateSharp.Internal.Types;
using TextMateSharp.Registry;
using TextMateSharp.Themes;

namespace Ponder.Cli.Tests.Editors;

public sealed class TextMateGrammarTests
{
    private static readonly string Folder = Path.Combine(AppContext.BaseDirectory, "Editors");
    private static readonly IGrammar Grammar = new Registry(new GrammarSource()).LoadGrammar("source.ponder");

    [Theory]
    [InlineData("«inst» auth+ p {", "storage.modifier")]
    [InlineData("inst «auth+» p {", "storage.type")]
    [InlineData("inst «deleg–» (a) p {", "storage.type")]
    [InlineData("inst role «nurse» = NurseT();", "entity.name.type")]
    [InlineData("type role A() extends «B»() {", "entity.other.inherited-class")]
    [InlineData("«subject» s = /a;", "keyword.control")]
    [InlineData("when «subject».age > 3;", "variable.language")]
    [InlineData("when t.«action» = 1;", "variable.other.property")]
    [InlineData("when «notable» or x;", "variable.other")]
    [InlineData("when «größe2» or x;", "variable.other")]
    [InlineData("target <«Doc»> /a;", "entity.name.type")]
    [InlineData("target «/on-call/when/\"R&D // x\"/部» - /b;", "string.unquoted.path")]
    [InlineData("target «/»;", "string.unquoted.path")]
    [InlineData("target «/» - /a;", "string.unquoted.path")]
    [InlineData("target /a «-» /b;", "keyword.operator")]
    [InlineData("target /a«// note»", "comment.line.double-slash")]
    [InlineData("when a «/» b > c/d;", "keyword.operator")]
    [InlineData("when a«/»b;", "keyword.operator")]
    [InlineData("when a->«forAll»(x | x);", "support.function")]
    [InlineData("do t.«restart»();", "entity.name.function")]
    [InlineData("when a < «1.50»;", "constant.numeric")]
    [InlineData("when a = «\"when // x\"»;", "string.quoted.double")]
    [InlineData("when a = «“memo”»;", "string.quoted.double")]
    [InlineData("when a = \"x«\\\"»y\";", "constant.character.escape")]
    [InlineData("when a = \"open\n«action» x;", "keyword.control")]
    [InlineData("/* one\n«inst auth+ p»\n*/", "comment.block")]
    [InlineData("when a «!=» b;", "invalid.illegal.operator")]
    public void Text_is_coloured(string marked, string scope) => Assert.Equal(scope + ".ponder", Assert.Single(ScopesOfMarked(marked)));

    [Fact]
    public void Every_keyword_of_the_parser_is_known() => Assert.All(Keywords.All, keyword =>
    {
        string use = keyword switch
        {
            "auth" or "deleg" => $"«{keyword}+»",
            "Set" => "«Set»{}",
            "timer" => "«timer».at()",
            _ => $"«{keyword}»",
        };
        Assert.Matches(@"^(keyword|storage|support|constant|variable\.language)\.", Assert.Single(ScopesOfMarked(use)));
    });

    [Fact]
    public void The_extension_names_files_that_exist()
    {
        JsonNode contributes = Read("package.json")["contributes"];
        JsonNode grammar = contributes["grammars"][0];

        Assert.Equal((string)grammar["scopeName"], (string)Read((string)grammar["path"])["scopeName"]);
        Assert.Equal("//", (string)Read((string)contributes["languages"][0]["configuration"])["comments"]["lineComment"]);
    }

    private static JsonNode Read(string file) => JsonNode.Parse(File.ReadAllText(Path.Combine(Folder, file)));

    /// <summary>The innermost scopes of the text between « and », which is within one line.</summary>
    private static IEnumerable<string> ScopesOfMarked(string marked)
    {
        IStateStack state = null;
        foreach (string line in marked.Split('\n'))
        {
            ITokenizeLineResult result = Grammar.TokenizeLine(line.Replace("«", "").Replace("»", ""), state, TimeSpan.MaxValue);
            state = result.RuleStack;
            if (line.Contains('«'))
            {
                return result.Tokens
                    .Where(token => token.EndIndex > line.IndexOf('«') && token.StartIndex < line.IndexOf('»') - 1)
                    .Select(token => token.Scopes[^1])
                    .Distinct();
            }
        }

        return [];
    }

    private sealed class GrammarSource : IRegistryOptions
    {
        public IRawGrammar GetGrammar(string scopeName)
        {
            using var reader = new StreamReader(Path.Combine(Folder, "ponder.tmLanguage.json"));
            return GrammarReader.ReadGrammarSync(reader);
        }

        public IRawTheme GetDefaultTheme()
        {
            using var reader = new StreamReader(new MemoryStream("""{ "tokenColors": [] }"""u8.ToArray()));
            return ThemeReader.ReadThemeSync(reader);
        }

        public IRawTheme GetTheme(string scopeName) => null;

        public ICollection<string> GetInjections(string scopeName) => null;
    }
}
