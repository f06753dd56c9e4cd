using System.Collections.Concurrent;

namespace Ponder.Domains;

/// <summary>Numbers the types of stored objects, so that an entry needs no pointer to its own. There are as few as the host has classes.</summary>
internal static class TypeNames
{
    private static readonly ConcurrentDictionary<string, int> Numbers = new();
    private static readonly Lock Gate = new();
    private static volatile string[] _names = new string[16];

    /// <summary>The interned name, which is the very string that a caller's literal is, so comparing them is free.</summary>
    public static string NameOf(int number) => _names[number];

    public static int NumberOf(string type)
    {
        if (Numbers.TryGetValue(type, out var number))
        {
            return number;
        }

        lock (Gate)
        {
            if (!Numbers.TryGetValue(type, out number))
            {
                number = Numbers.Count;
                string[] names = number < _names.Length ? _names : [.. _names, .. new string[number]];
                names[number] = string.Intern(type);
                _names = names;
                Numbers[type] = number;
            }

            return number;
        }
    }
}
