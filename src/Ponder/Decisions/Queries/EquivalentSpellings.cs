using System.Globalization;
using System.Text;
using Ponder.Values;

namespace Ponder.Decisions.Queries;

/// <summary>Paths are compared in NFC and databases compare text as it is stored, so a query has to list every spelling of a segment.</summary>
internal static class EquivalentSpellings
{
    private const int MostSpellings = 4096;
    private const int MostMarks = 6;

    // By the first code point of what they decompose to.
    private static readonly Lazy<ILookup<Rune, (string Letter, Rune[] Parts)>> Composed = new(() => Enumerable.Range(0x80, 0x30000).Where(Rune.IsValid)
        .Select(point => new Rune(point)).Where(letter => Rune.GetUnicodeCategory(letter) is not (UnicodeCategory.OtherNotAssigned or UnicodeCategory.PrivateUse))
        .Select(letter => (Letter: letter.ToString(), Parts: Decompose(letter.ToString())))
        .Where(entry => entry.Parts is not [var only] || only.ToString() != entry.Letter)
        .ToLookup(entry => entry.Parts[0]));

    /// <summary>Every text whose NFC form is <paramref name="segment"/>; null if there are too many.</summary>
    public static List<string>? Of(string segment)
    {
        if (Ascii.IsValid(segment) && !segment.AsSpan().ContainsAny("K;`"))
        {
            return [segment];
        }

        List<string> spellings = [""];
        for (var letters = StringInfo.GetTextElementEnumerator(segment); letters.MoveNext();)
        {
            if (OfLetter(letters.GetTextElement()) is not { } ways || spellings.Count * ways.Count > MostSpellings)
            {
                return null;
            }

            spellings = [.. spellings.SelectMany(_ => ways, string.Concat)];
        }

        return spellings;
    }

    private static List<string>? OfLetter(string letter) => letter switch
    {
        // The only three in ASCII that have a twin; knowing them spares building the table.
        "K" => [letter, "\u212A"],
        ";" => [letter, "\u037E"],
        "`" => [letter, "\u1FEF"],
        _ when Ascii.IsValid(letter) => [letter],
        _ => Decompose(letter) is { Length: <= MostMarks } parts ? [.. Arrange([.. parts]).Where(way => Names.Normalize(way) == letter).Append(letter).Distinct()] : null,
    };

    /// <summary>Every sequence of characters that decomposes to these code points, in any order.</summary>
    private static IEnumerable<string> Arrange(List<Rune> parts) => parts.Count == 0 ? [""] :
        from first in parts.Distinct()
        from next in Composed.Value[first].Append((Letter: first.ToString(), Parts: [first]))
        let rest = new List<Rune>(parts)
        where Array.TrueForAll(next.Parts, rest.Remove)
        from tail in Arrange(rest)
        select next.Letter + tail;

    private static Rune[] Decompose(string text)
    {
        try
        {
            return [.. text.Normalize(NormalizationForm.FormD).EnumerateRunes()];
        }
        catch (ArgumentException)
        {
            return [.. text.EnumerateRunes()];
        }
    }
}
