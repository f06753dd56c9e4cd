using System.Buffers.Binary;
using System.Diagnostics.CodeAnalysis;
using System.Text;
using System.Text.Unicode;

namespace Ponder.Syntax;

/// <summary>Reads UTF-8 and UTF-16, with or without a byte-order mark, and never guesses at bytes that are neither.</summary>
internal static class TextDecoder
{
    /// <param name="bytes">The whole file.</param>
    /// <param name="text">The text; on failure, the part before the fault, from which its line and column follow.</param>
    /// <param name="problem">A clause that names the fault and says to save the file as UTF-8.</param>
    public static bool TryDecode(ReadOnlySpan<byte> bytes, out string text, [NotNullWhen(false)] out string? problem)
    {
        (text, string? fault) = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] or [0, 0, 0xFE, 0xFF, ..] or [not 0, 0, 0, 0, ..] or [0, 0, 0, not 0, ..] => ("", "the file is in UTF-32"),
            [0xEF, 0xBB, 0xBF, ..] => DecodeUtf8(bytes[3..]),
            [0xFF, 0xFE, ..] => DecodeUtf16(bytes[2..], bigEndian: false),
            [0xFE, 0xFF, ..] => DecodeUtf16(bytes[2..], bigEndian: true),

            // Policies and JSON both start with an ASCII character, whose other byte in UTF-16 is zero.
            [not 0, 0, ..] => DecodeUtf16(bytes, bigEndian: false),
            [0, not 0, ..] => DecodeUtf16(bytes, bigEndian: true),
            _ => DecodeUtf8(bytes),
        };
        problem = fault is null ? null : fault + "; save it as UTF-8";
        return problem is null;
    }

    private static (string Text, string? Fault) DecodeUtf8(ReadOnlySpan<byte> bytes)
    {
        if (Utf8.IsValid(bytes))
        {
            return (Encoding.UTF8.GetString(bytes), null);
        }

        char[] valid = new char[bytes.Length];
        Utf8.ToUtf16(bytes, valid, out int read, out int written, replaceInvalidSequences: false);
        return (new string(valid, 0, written), $"the file is not valid UTF-8 (byte 0x{bytes[read]:X2})");
    }

    private static (string Text, string? Fault) DecodeUtf16(ReadOnlySpan<byte> bytes, bool bigEndian)
    {
        const string Fault = "the file is not valid UTF-16";
        char[] text = new char[bytes.Length / 2];
        for (int i = 0; i < text.Length; i++)
        {
            ReadOnlySpan<byte> unit = bytes[(2 * i)..];
            text[i] = (char)(bigEndian ? BinaryPrimitives.ReadUInt16BigEndian(unit) : BinaryPrimitives.ReadUInt16LittleEndian(unit));
        }

        for (int i = 0; i < text.Length; i++)
        {
            if (i + 1 < text.Length && char.IsSurrogatePair(text[i], text[i + 1]))
            {
                i++;
            }
            else if (char.IsSurrogate(text[i]))
            {
                return (new string(text, 0, i), Fault);
            }
        }

        return (new string(text), bytes.Length % 2 == 0 ? null : Fault);
    }
}
