namespace Ponder.Ldap;

/// <summary>Active Directory gives a long attribute in pieces: <c>member;range=0-1499</c> first, and at last one whose name ends in <c>*</c>.</summary>
internal static class RangedAttribute
{
    /// <summary>All of an attribute's values, whether or not it comes in pieces.</summary>
    /// <param name="name">The attribute.</param>
    /// <param name="given">An entry's attributes, under the names that the server gave them.</param>
    /// <param name="ask">Asks the server for one more attribute of that entry.</param>
    /// <exception cref="InvalidDataException">A piece is missing.</exception>
    public static List<string?> Read(string name, Dictionary<string, List<string?>> given, Func<string, Dictionary<string, List<string?>>> ask)
    {
        if (!given.Keys.Any(key => key.StartsWith($"{name};range=", StringComparison.OrdinalIgnoreCase)))
        {
            return given.GetValueOrDefault(name) ?? [];
        }

        List<string?> values = [];
        while (given.FirstOrDefault(piece => piece.Key.StartsWith(Next(), StringComparison.OrdinalIgnoreCase)) is ({ } key, var piece) && (piece.Count > 0 || key.EndsWith('*')))
        {
            values.AddRange(piece);
            if (key.EndsWith('*'))
            {
                return values;
            }

            given = ask($"{Next()}*");
        }

        throw new InvalidDataException($"the server gave only part of an entry's {name}");

        string Next() => FormattableString.Invariant($"{name};range={values.Count}-");
    }
}
