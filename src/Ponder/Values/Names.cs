using System.Text;

namespace Ponder.Values;

/// <summary>The keys under which actions, events, parameters and attributes match: case and <c>_</c> are ignored.</summary>
internal static class Names
{
    private const string AsyncSuffix = "async";

    public static string Key(string name)
    {
        if (Ascii.IsValid(name))
        {
            return name.Replace("_", "", StringComparison.Ordinal).ToLowerInvariant();
        }

        // Upper case first, so that letters with two lower-case forms, such as sigma, meet.
        return Normalize(name).Replace("_", "", StringComparison.Ordinal).ToUpperInvariant().ToLowerInvariant();
    }

    /// <summary>Whether <see cref="Key"/> of <paramref name="name"/> is <paramref name="key"/>, without allocating for ASCII.</summary>
    public static bool HasKey(string name, string key)
    {
        if (!Ascii.IsValid(name))
        {
            return Key(name) == key;
        }

        var matched = 0;
        foreach (var letter in name)
        {
            if (letter != '_' && (matched == key.Length || key[matched++] != char.ToLowerInvariant(letter)))
            {
                return false;
            }
        }

        return matched == key.Length;
    }

    /// <summary>As <see cref="Key"/>, without a trailing <c>Async</c>.</summary>
    public static string ActionKey(string name) => Key(name) is var key && WithoutAsync(key) is var stem && stem.Length < key.Length ? stem.ToString() : key;

    /// <summary>As <see cref="ActionKey(string)"/> for an ASCII name, written into <paramref name="buffer"/>.</summary>
    public static ReadOnlySpan<char> ActionKey(string name, Span<char> buffer)
    {
        var length = 0;
        foreach (var letter in name)
        {
            if (letter != '_')
            {
                buffer[length++] = char.ToLowerInvariant(letter);
            }
        }

        return WithoutAsync(buffer[..length]);
    }

    /// <summary>The text in NFC; text that is not valid Unicode stays as it is.</summary>
    public static string Normalize(string text)
    {
        try
        {
            return Ascii.IsValid(text) ? text : text.Normalize(NormalizationForm.FormC);
        }
        catch (ArgumentException)
        {
            return text;
        }
    }

    // Repeated, because dataSync itself ends in those letters and must still meet DataSyncAsync.
    private static ReadOnlySpan<char> WithoutAsync(ReadOnlySpan<char> key)
    {
        while (key.Length > AsyncSuffix.Length && key.EndsWith(AsyncSuffix))
        {
            key = key[..^AsyncSuffix.Length];
        }

        return key;
    }
}
