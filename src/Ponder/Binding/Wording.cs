using System.Globalization;
using Ponder.Syntax;

namespace Ponder.Binding;

/// <summary>Phrases that several messages share.</summary>
internal static class Wording
{
    public static string Count(int count, string noun) =>
        string.Create(CultureInfo.InvariantCulture, $"{count} {noun}{(count == 1 ? "" : "s")}");

    public static string List(IReadOnlyList<string> words, string conjunction) =>
        words.Count == 1 ? words[0] : $"{string.Join(", ", words.SkipLast(1))} {conjunction} {words[^1]}";

    public static string Describe(ParameterKind kind) => kind switch
    {
        ParameterKind.Int => "a whole number",
        ParameterKind.Real => "a number",
        ParameterKind.String => "text",
        ParameterKind.Boolean => "a boolean",
        ParameterKind.Event => "an event",
        ParameterKind.Action => "an action",
        ParameterKind.Constraint => "a constraint",
        ParameterKind.Untyped => "a value",
        _ => "a scope",
    };

    public static string Describe(Symbol symbol) => symbol switch
    {
        ValueSymbol value => Describe(value.Kind),
        Instance instance => $"a policy of the kind {instance.Kind.Keyword()}",
        ScriptSymbol => "a script",
        _ => "a constraint",
    };
}
