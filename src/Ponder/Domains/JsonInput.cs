using System.Text;
using System.Text.Json;
using System.Text.Unicode;
using Ponder.Syntax;
using Ponder.Values;

namespace Ponder.Domains;

/// <summary>
/// Reads JSON that people write: any Unicode encoding, comments and trailing commas. Each fault is a
/// <see cref="PolicyException"/> whose diagnostic gives its line. The methods read the value at the current token.
/// </summary>
internal ref struct JsonInput
{
    public const int MaxFileBytes = 1 << 30;

    private const int MaxDepth = 64;

    private readonly string _file;
    private readonly ReadOnlySpan<byte> _utf8;
    private Utf8JsonReader _reader;
    private SourceText? _source;
    private (int Bytes, int Chars) _counted;
    private string? _lastType;
    private ReadOnlySpan<byte> _lastTypeBytes;
    private DomainPath _lastPath;
    private ReadOnlySpan<byte> _lastPathBytes;

    /// <summary>Starts at the first token.</summary>
    public JsonInput(string file, ReadOnlySpan<byte> bytes)
    {
        _file = file;
        _utf8 = ToUtf8(file, bytes);
        _reader = new(_utf8, new JsonReaderOptions { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true, MaxDepth = MaxDepth });
        if (_utf8.Trim(" \t\r\n"u8).IsEmpty)
        {
            throw Fault("the file is empty");
        }

        Advance();
    }

    public readonly JsonTokenType Token => _reader.TokenType;

    /// <summary>Where the current token starts, for a later <see cref="FaultAt"/>.</summary>
    public readonly int Position => (int)_reader.TokenStartIndex;

    public static byte[] ReadFile(string path)
    {
        try
        {
            return new FileInfo(path).Length <= MaxFileBytes
                ? File.ReadAllBytes(path)
                : throw new IOException($"It is larger than the limit of {MaxFileBytes >> 20} MiB.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new PolicyException([Problems.UnreadableDataFile.At(new(new(path, ""), 0, 0), error.Message)], error);
        }
    }

    /// <summary>The text from an earlier <see cref="Position"/> through the current token. Ask in the file's order, so that it is counted through only once.</summary>
    public SourceSpan SpanFrom(int position)
    {
        _source ??= new(_file, Encoding.UTF8.GetString(_utf8));
        _counted = (position, _counted.Chars + Encoding.UTF8.GetCharCount(_utf8[_counted.Bytes..position]));
        return new(_source, _counted.Chars, Encoding.UTF8.GetCharCount(_utf8[position..(int)_reader.BytesConsumed]));
    }

    public readonly PolicyException Fault(string message) => FaultAt(Position, message);

    public readonly PolicyException FaultAt(int position, string message) => new([Problems.MalformedDataFile.At(SpanAt(position), message)]);

    /// <summary>The place of one fault. Each call reads the whole text.</summary>
    public readonly SourceSpan SpanAt(int position) => new(new(_file, Encoding.UTF8.GetString(_utf8)), Encoding.UTF8.GetCharCount(_utf8[..position]), 0);

    public readonly PolicyException UnknownKey(string key, params string[] known) => Fault(
        $"unknown key '{key}'; " + (Suggestions.Nearest(key, known) is { } near ? $"did you mean '{near}'?" : $"the keys here are {string.Join(", ", known)}"));

    public readonly PolicyException RepeatedKey(string key, int? position = null) => FaultAt(position ?? Position, $"the key '{key}' is repeated");

    /// <summary>Checks that nothing follows the value that was read.</summary>
    public void End() => Advance();

    public readonly void Expect(JsonTokenType token, string what)
    {
        if (Token != token)
        {
            throw Fault($"expected {what}");
        }
    }

    /// <summary>Inside an object, moves to the next key's value; false at the object's end.</summary>
    public bool NextKey(out string key)
    {
        key = "";
        Advance();
        if (Token == JsonTokenType.EndObject)
        {
            return false;
        }

        // The keys of every entry are spared a string each.
        key = _reader.ValueSpan.SequenceEqual("in"u8) ? "in" : _reader.ValueSpan.SequenceEqual("attributes"u8) ? "attributes" : Text();
        Advance();
        return true;
    }

    /// <summary>As <see cref="NextKey"/>, for keys that are <c>Type:id</c>. Objects of one type in a row share its string.</summary>
    public bool NextRef(out ObjectRef reference)
    {
        reference = default;
        Advance();
        if (Token == JsonTokenType.EndObject)
        {
            return false;
        }

        var bytes = _reader.ValueSpan;
        var hasLastType = !_reader.ValueIsEscaped && _lastType is not null && bytes.Length > _lastTypeBytes.Length && bytes.StartsWith(_lastTypeBytes);
        var text = hasLastType ? Encoding.UTF8.GetString(bytes[_lastTypeBytes.Length..]) : Text();
        var isPlain = !_reader.ValueIsEscaped;
        Advance();
        reference = hasLastType ? new(_lastType!, text) : ToRef(text);
        if (!hasLastType && isPlain)
        {
            _lastType = reference.Type;
            _lastTypeBytes = bytes[..(bytes.IndexOf((byte)':') + 1)];
        }

        return true;
    }

    /// <summary>Inside an array, moves to the next item; false at the array's end.</summary>
    public bool NextItem()
    {
        Advance();
        return Token != JsonTokenType.EndArray;
    }

    public readonly string ReadText(string what)
    {
        Expect(JsonTokenType.String, what);
        return Text();
    }

    public readonly DomainPath ToPath(string text) => DomainPath.TryParse(text, out var path, out var problem) ? path : throw Fault(problem.TrimEnd('.'));

    public readonly ObjectRef ToRef(string text) =>
        ObjectRef.TryParse(text, out var reference) ? reference : throw Fault($"'{text}' does not name an object: write Type:id, as in User:ann");

    /// <summary>Adds the paths of an array to <paramref name="paths"/>.</summary>
    public void ReadPaths(List<DomainPath> paths)
    {
        Expect(JsonTokenType.StartArray, "an array of paths, such as [\"/staff\"]");
        while (NextItem())
        {
            // Neighbours in a large file are mostly in the same domain.
            if (Token != JsonTokenType.String || _lastPathBytes.IsEmpty || !_reader.ValueSpan.SequenceEqual(_lastPathBytes))
            {
                _lastPath = ToPath(ReadText("a path in quotes, such as \"/staff\""));
                _lastPathBytes = _reader.ValueSpan;
            }

            paths.Add(_lastPath);
        }
    }

    /// <summary>Any JSON value, where <c>{"$ref": "Type:id"}</c> is an object.</summary>
    public Value ReadValue()
    {
        switch (Token)
        {
            case JsonTokenType.StartArray:
                List<Value> items = [];
                while (NextItem())
                {
                    items.Add(ReadValue());
                }

                return Value.OfList([.. items]);
            case JsonTokenType.StartObject:
                var fields = ReadFields();
                return !fields.TryGet("$ref", out var named) ? Value.Of(fields)
                    : fields.Fields.Count == 1 && named.Kind == ValueKind.Text ? Value.Of(ToRef(named.Text))
                    : throw Fault("'$ref' takes a text such as \"User:ann\", and no other key beside it");
            case JsonTokenType.Number:
                return _reader.TryGetDecimal(out var number) && (number != 0 || _reader.GetDouble() == 0)
                    ? Value.Of(number)
                    : throw Fault("the number is outside the range of a decimal");
            default:
                return Token == JsonTokenType.Null ? Value.Null : Token == JsonTokenType.String ? Value.Of(Text()) : Value.Of(Token == JsonTokenType.True);
        }
    }

    /// <summary>An object's values by name. Names that differ only in case or underscores are one name, and so repeated.</summary>
    public AttributeBag ReadFields()
    {
        Expect(JsonTokenType.StartObject, "an object of names and values");
        List<Field> fields = [];
        HashSet<string> keys = [];
        while (NextKey(out var name))
        {
            var key = string.Intern(Names.Key(name));
            fields.Add(keys.Add(key) ? new(key, key == name ? key : name, ReadValue()) : throw RepeatedKey(name));
        }

        return fields.Count == 0 ? AttributeBag.Empty : new([.. fields]);
    }

    private static ReadOnlySpan<byte> ToUtf8(string file, ReadOnlySpan<byte> bytes)
    {
        if (bytes is [(byte)'{', not 0, ..] && Utf8.IsValid(bytes))
        {
            return bytes;
        }

        return TextDecoder.TryDecode(bytes, out var text, out var problem)
            ? Encoding.UTF8.GetBytes(text)
            : throw new PolicyException([Problems.MalformedDataFile.At(new(new(file, text), text.Length, 0), problem)]);
    }

    private readonly string Text()
    {
        try
        {
            return _reader.GetString()!;
        }
        catch (InvalidOperationException)
        {
            throw Fault("the text holds an escape that is not a Unicode character");
        }
    }

    private void Advance()
    {
        try
        {
            _reader.Read();
        }
        catch (JsonException error)
        {
            var position = 0;
            for (var line = 0; line < error.LineNumber; line++)
            {
                position += _utf8[position..].IndexOf((byte)'\n') + 1;
            }

            position = (int)Math.Min(position + (error.BytePositionInLine ?? 0), _utf8.Length);
            throw FaultAt(position, "this is not valid JSON: " + error.Message.Split(" LineNumber:")[0].TrimEnd('.'));
        }
    }
}
