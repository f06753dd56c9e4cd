using Ponder.Model;
using Ponder.Values;

namespace Ponder.Compilation;

/// <summary>Where the index files a scope.</summary>
/// <param name="Anchors">Every member of the scope has one of these: a landmark's number, or a negative number for an id.</param>
/// <param name="Residue">What an object that has an anchor must still be tested against; null if the anchor is proof enough.</param>
internal readonly record struct Anchoring(int[] Anchors, Scope? Residue)
{
    private static readonly int[] RootOnly = [0];
    private static readonly DomainScope Everything = new(DomainPath.Root);

    /// <summary>Filed under the root, and tested in full.</summary>
    public static Anchoring Unanchored(Scope scope) => new(RootOnly, scope);

    public static Anchoring Of(Scope scope, Compiler compiler, IdAnchors ids)
    {
        switch (scope)
        {
            case DomainScope domain:
                return new(compiler.AnchorOf(domain.Path), null);
            case IdScope { Id: ConstantExpr { Value.Kind: ValueKind.Text } id }:
                return new([ids.Add(id.Value.Text)], scope);
            case UnionScope union:
                var parts = union.Parts.Map(part => Of(part, compiler, ids));
                return new([.. parts.SelectMany(part => part.Anchors).Distinct()], parts.All(part => part.Residue is null) ? null : scope);
            case IntersectionScope both:
                var (left, right) = (Of(both.Left, compiler, ids), Of(both.Right, compiler, ids));
                return left.Width <= right.Width
                    ? left with { Residue = left.Residue is null ? both.Right : both with { Left = left.Residue } }
                    : right with { Residue = right.Residue is null ? both.Left : both with { Right = right.Residue } };
            case DifferenceScope except:
                var kept = Of(except.Left, compiler, ids);
                return kept with { Residue = except with { Left = kept.Residue ?? Everything } };
            case SelectScope select:
                var source = Of(select.Source, compiler, ids);
                return source with { Residue = select with { Source = source.Residue ?? Everything } };
            case TypedScope typed:
                var marked = Of(typed.Source, compiler, ids);
                return marked with { Residue = typed with { Source = marked.Residue ?? Everything } };
            default:
                return Unanchored(scope);
        }
    }

    // An id is narrower than any domain, and the root is wider than all.
    private long Width => Anchors.Sum(anchor => anchor < 0 ? 1L : anchor == 0 ? int.MaxValue : 1000L);
}

/// <summary>The ids that scopes list, numbered downwards from -1. They are added only while policies compile.</summary>
internal sealed class IdAnchors
{
    private readonly Dictionary<string, int> _numbers = [];

    public int Add(string id)
    {
        // A Guid has several spellings that are all the same id.
        var key = Guid.TryParse(id, out var guid) ? guid.ToString() : id;
        _numbers.TryAdd(key, -1 - _numbers.Count);
        return _numbers[key];
    }

    /// <summary>The anchors of those of an object's ids that scopes list.</summary>
    public int[] FindAll(Value item) =>
        _numbers.Count == 0 ? [] : [.. Enumerable.Range(0, item.IdCount).Select(i => Find(item.IdAt(i))).Where(anchor => anchor != 0)];

    /// <summary>The anchor of an object's id, or 0 if no scope lists it.</summary>
    public int Find(in Value id)
    {
        if (_numbers.Count == 0 || id.Kind != ValueKind.Text)
        {
            return 0;
        }

        var key = id.Form == ValueForm.Id && id.Text.Length >= 32 && Guid.TryParse(id.Text, out var guid) ? Value.Of(guid) : id;
        _numbers.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(key.TextIn(stackalloc char[Value.LongestUnformattedText]), out var anchor);
        return anchor;
    }
}
