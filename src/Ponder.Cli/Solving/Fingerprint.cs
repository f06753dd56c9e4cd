using System.Collections;
using System.Collections.Concurrent;
using System.Globalization;
using System.Reflection;
using System.Text;
using Ponder.Model;
using Ponder.Syntax;
using Ponder.Values;

namespace Ponder.Cli.Solving;

/// <summary>Text that is the same for parts of two policy sets exactly when they are built alike, wherever and however they were written.</summary>
internal static class Fingerprint
{
    private static readonly ConcurrentDictionary<Type, PropertyInfo[]> Properties = new();

    public static string Of(params object?[] parts) => Append(new(), parts).ToString();

    // By reflection, so that a field which is added to the model later cannot be overlooked.
    private static StringBuilder Append(StringBuilder text, object? part) => part switch
    {
        null or SourceSpan or DomainOrigin => text.Append('_'),
        string word => text.Append(word.Length).Append(':').Append(word),
        bool or int or long or Enum or TimeSpan or DomainPath => Append(text, Convert.ToString(part, CultureInfo.InvariantCulture)),
        Value { Kind: ValueKind.List } list => Append(text, list.ToArray()),
        Value { Kind: ValueKind.Record } record => Append(text.Append('{'), record.RecordShape.Fields(record.Instance)),
        Value { Kind: ValueKind.Number } number => Append(text.Append('#'), number.Number.ToString("G29", CultureInfo.InvariantCulture)),
        Value value => Append(text.Append(value.Kind), value.Kind == ValueKind.Text ? value.Text : value.ToString()),
        HostFunction { Linq: { } linq } => Append(Append(text.Append("linq"), linq.Text), linq.Names.Select(name => $"{name.Name} {name.Declared}")),
        HostFunction function => Append(text, function.Name + string.Join(';', function.Overloads)),
        IEnumerable items => items.Cast<object?>().Aggregate(text.Append('['), Append).Append(']'),
        _ => Properties.GetOrAdd(part.GetType(), type => type.GetProperties(BindingFlags.Public | BindingFlags.Instance))
            .Aggregate(text.Append(part.GetType().Name).Append('('), (sofar, property) => Append(sofar, property.GetValue(part))).Append(')'),
    };
}
