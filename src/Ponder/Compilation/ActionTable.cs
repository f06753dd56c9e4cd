using System.Numerics;
using System.Runtime.CompilerServices;
using System.Text;
using Ponder.Domains;
using Ponder.Values;

namespace Ponder.Compilation;

/// <summary>An action as one index knows it.</summary>
internal sealed class ActionEntry(long indexStamp, int number, string key, string name)
{
    /// <summary>The number under which the rules of <c>action *</c> are filed, and that of any action that no policy names.</summary>
    public const int WildcardNumber = 0;

    public long IndexStamp => indexStamp;

    public int Number => number;

    /// <summary>As <see cref="Names.ActionKey(string)"/> gives it; <c>*</c> for one that no policy names.</summary>
    public string Key => key;

    /// <summary>As the first policy that names it spells it.</summary>
    public string Name => name;

    /// <summary>Whether a rule that covers it is filed under an id.</summary>
    public bool HasIdAnchors { get; set; }

    /// <summary>Whether it has rules of its own, and those of <c>action *</c> apply too.</summary>
    public bool HasWildcardRules { get; set; }

    /// <summary>Whether a <c>deleg+</c> covers it.</summary>
    public bool IsDelegable { get; set; }
}

/// <summary>Finds an action by any spelling of its name, without allocating and without remembering the spellings of callers.</summary>
internal sealed class ActionTable
{
    private const int LongestOnStack = 128;

    private readonly Dictionary<string, ActionEntry> _byKey;
    private readonly Spelling[] _spellings;

    /// <param name="wildcard">The entry for the actions that no policy names.</param>
    /// <param name="byKey">The entries of the others.</param>
    /// <param name="spellings">The spellings to find at once; others are found by their key.</param>
    public ActionTable(ActionEntry wildcard, Dictionary<string, ActionEntry> byKey, HashSet<string> spellings)
    {
        Wildcard = wildcard;
        _byKey = byKey;
        _spellings = new Spelling[BitOperations.RoundUpToPowerOf2((uint)(spellings.Count * 4) + 1)];
        foreach (var name in spellings)
        {
            var slot = FirstSlot(name);
            while (_spellings[slot].Name is not null)
            {
                slot = (slot + 1) & (_spellings.Length - 1);
            }

            _spellings[slot] = new(string.Intern(name), FindByKey(name));
        }
    }

    public ActionEntry Wildcard { get; }

    /// <summary>The actions that policies name.</summary>
    public IEnumerable<ActionEntry> Named => _byKey.Values;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ActionEntry Find(string name)
    {
        var spellings = _spellings;
        for (var slot = FirstSlot(name); spellings[slot].Name is { } known; slot = (slot + 1) & (spellings.Length - 1))
        {
            if (known == name)
            {
                return spellings[slot].Entry;
            }
        }

        return FindByKey(name);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int FirstSlot(string name) => (int)(TextHash.Of(name) >> 1) & (_spellings.Length - 1);

    private ActionEntry FindByKey(string name)
    {
        var key = name.Length <= LongestOnStack && Ascii.IsValid(name) ? Names.ActionKey(name, stackalloc char[LongestOnStack]) : Names.ActionKey(name);
        return _byKey.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(key, out var entry) ? entry : Wildcard;
    }

    private readonly record struct Spelling(string? Name, ActionEntry Entry);
}
