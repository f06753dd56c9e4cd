using System.ComponentModel;
using System.Globalization;
using System.Linq.Dynamic.Core;
using System.Linq.Dynamic.Core.CustomTypeProviders;
using System.Linq.Dynamic.Core.Parser;
using System.Linq.Dynamic.Core.Tokenizer;
using System.Linq.Expressions;
using System.Reflection;
using Ponder.Syntax;
using Ponder.Values;
using Token = System.Linq.Dynamic.Core.Tokenizer.Token;

namespace Ponder.Binding;

/// <summary>
/// The only class that touches System.Linq.Dynamic.Core, which is slow to load. The library is told of no types and may run none of the
/// application's code, but its settings are no sandbox (CVE-2023-32571, CVE-2024-51417): <see cref="LinqGuard"/> has the last word.
/// </summary>
internal static class LinqParser
{
    // The library recurses once for each bracket and prefix operator, without a check of its own.
    private const int MostCharacters = 4000;
    private const int MostTokens = 500;
    private const int MostNesting = 32;

    /// <summary>The names of the policy that the text uses, in order of first use.</summary>
    /// <exception cref="LinqException">The text is malformed or too large.</exception>
    public static List<string> FreeNames(string text, Predicate<string> isDeclared)
    {
        var tokens = text.Length > MostCharacters ? throw LinqException.TooLarge(MostCharacters, "character") : Guarded(() => Tokens(text));
        List<string> names = [];
        for (int i = 0, depth = 0; i < tokens.Count - 1; i++)
        {
            depth += tokens[i].Id switch
            {
                TokenId.OpenParen or TokenId.OpenBracket => 1,
                TokenId.CloseParen or TokenId.CloseBracket => -1,
                _ => 0,
            };
            if (depth > MostNesting)
            {
                throw LinqException.TooLarge(MostNesting, "nested bracket");
            }

            var name = tokens[i].Text;
            if (tokens[i].Id != TokenId.Identifier || (i > 0 && tokens[i - 1].Id is TokenId.Dot or TokenId.NullPropagation))
            {
                continue;
            }

            // The library would emit a class for it while it parses.
            if (name.Equals("new", StringComparison.OrdinalIgnoreCase))
            {
                throw LinqException.NotAllowed("'new'");
            }

            if (tokens[i + 1].Id != TokenId.OpenParen && isDeclared(name))
            {
                names.Add(tokens[i + 1].Id == TokenId.Lambda ? throw LinqException.NotAllowed($"a lambda's variable to hide the policy's '{name}'") : name);
            }
        }

        return [.. names.Distinct()];
    }

    /// <exception cref="LinqException">The text is malformed, or does what is not allowed.</exception>
    public static LambdaExpression Parse(string text, IEnumerable<(string Name, Type Type)> names) => Guarded(() =>
    {
        ParameterExpression[] parameters = [.. names.Select(name => Expression.Parameter(name.Type, name.Name))];
        var body = new ExpressionParser(parameters, text, [], Settings()).Parse(resultType: null);
        return Expression.Lambda(new LinqGuard(parameters).Check(body), parameters);
    });

    private static List<Token> Tokens(string text)
    {
        var reader = new TextParser(Settings(), text);
        List<Token> tokens = [reader.CurrentToken];
        while (tokens[^1].Id != TokenId.End)
        {
            reader.NextToken();
            tokens.Add(tokens.Count > MostTokens ? throw LinqException.TooLarge(MostTokens, "token") : reader.CurrentToken);
        }

        return tokens;
    }

    private static T Guarded<T>(Func<T> parse)
    {
        var culture = CultureInfo.CurrentCulture;
        try
        {
            CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
            return parse();
        }
        catch (Exception error) when (error is not LinqException)
        {
            // The library reports mistakes through whatever System.Linq.Expressions throws, as well as its own exception.
            throw new LinqException(Problems.LinqSyntax, error.Message);
        }
        finally
        {
            CultureInfo.CurrentCulture = culture;
        }
    }

    private static ParsingConfig Settings() => new()
    {
        CustomTypeProvider = new NoTypes(),
        IsCaseSensitive = true,
        DisallowNewKeyword = true,
        SupportCastingToFullyQualifiedTypeAsString = false,
        DisableMemberAccessToIndexAccessorFallback = true,

        // To compare text with another type, the library would run that type's converter. Under this comparer, every type finds one of ours.
        TypeConverters = new Dictionary<Type, TypeConverter>(EqualityComparer<Type>.Create((a, b) => Converted(a!) == Converted(b!), type => Converted(type).GetHashCode()))
        {
            [typeof(object)] = new Literal(_ => throw LinqException.NotAllowed("text to be compared with an object; compare one of its properties")),
            [typeof(DateTimeOffset)] = new Literal(text => Instant(text)),
            [typeof(DateTime)] = new Literal(text => Instant(text).UtcDateTime),
        },
    };

    private static Type Converted(Type type) => LinqTypes.IsPlain(type) && !type.IsEnum ? type : typeof(object);

    private static DateTimeOffset Instant(string text) =>
        Temporal.TryParseInstant(text, out var instant) ? instant
        : Temporal.TryParseDate(text, out var date) ? new(date, default, TimeSpan.Zero)
        : throw new LinqException(Problems.LinqSyntax, $"\"{text}\" is not a time such as 2027-01-31T09:00:00Z");

    private sealed class Literal(Func<string, object> read) : TypeConverter
    {
        public override bool CanConvertFrom(ITypeDescriptorContext? context, Type sourceType) => sourceType == typeof(string);

        public override object ConvertFrom(ITypeDescriptorContext? context, CultureInfo? culture, object value) => read((string)value);
    }

    // The library's own provider would scan every assembly.
    private sealed class NoTypes : IDynamicLinqCustomTypeProvider
    {
        public HashSet<Type> GetCustomTypes() => [];

        public Dictionary<Type, List<MethodInfo>> GetExtensionMethods() => [];

        public Type? ResolveType(string typeName) => null;

        public Type? ResolveTypeBySimpleName(string simpleTypeName) => null;
    }
}
