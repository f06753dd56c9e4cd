using System.Globalization;
using System.Text.RegularExpressions;
using Ponder.Values;

namespace Ponder.Ldap;

/// <summary>Turns one LDAP attribute into a value of the kind that was asked for. The kind never follows from the data.</summary>
internal sealed partial class AttributeMap(string attribute, string name, Type type)
{
    private readonly string _key = Names.Key(name);
    private readonly Func<string, Value> _parse = ParserOf(type.IsArray ? type.GetElementType()! : type);

    public string Attribute => attribute;

    public string Name => name;

    /// <summary>The field, or null if the entry lacks it. A list that it lacks is missing too, not empty: the server may be hiding it.</summary>
    public Field? Read(LdapEntry entry) => entry[attribute] switch
    {
        [] => null,
        var values when type.IsArray => new(_key, name, Value.OfList([.. values.Select(Parse)])),
        [var only] => new(_key, name, Parse(only)),
        _ => new(_key, name, Value.Unknown),
    };

    private static Func<string, Value> ParserOf(Type type) => type switch
    {
        _ when type == typeof(string) => Value.Of,
        _ when type == typeof(bool) => text => bool.TryParse(text, out var truth) ? Value.Of(truth) : Value.Unknown,
        _ when type == typeof(int) || type == typeof(long) => text =>
            long.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var number) ? Value.OfInteger(number) : Value.Unknown,
        _ when type == typeof(decimal) => text =>
            decimal.TryParse(text, NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var number) ? Value.Of(number) : Value.Unknown,
        _ when type == typeof(DateTimeOffset) => Instant,
        _ => throw new ArgumentException($"An LDAP attribute cannot be read as {type.Name}: use string, bool, int, long, decimal, DateTimeOffset, or an array of one."),
    };

    private static Value Instant(string text)
    {
        var parts = GeneralizedTime().Match(text).Groups;
        var zone = parts[3].Value == "Z" ? "+0000" : parts[3].Value.PadRight(5, '0');
        var fraction = parts[2].Value.PadRight(7, '0')[..7];
        return parts[0].Success && (parts[1].Length == 14 || !parts[2].Success)
            && DateTimeOffset.TryParseExact($"{parts[1].Value.PadRight(14, '0')}.{fraction}{zone}", "yyyyMMddHHmmss.fffffffzzz", CultureInfo.InvariantCulture, default, out var instant)
            ? Value.Of(instant)
            : Value.Unknown;
    }

    [GeneratedRegex("^((?:[0-9]{2}){5,7})(?:[.,]([0-9]+))?(Z|[+-](?:[0-9]{2}){1,2})$")]
    private static partial Regex GeneralizedTime();

    private Value Parse(string? text) => text is null ? Value.Unknown : _parse(text);
}
