using Ponder.Syntax;

namespace Ponder.Binding;

/// <summary>Bounds the depth and the total work of one load.</summary>
internal sealed class Budget(Reporter reporter, long sourceLength)
{
    private long _remaining = BindingLimits.MaxTotalParts + sourceLength;

    public int Depth { get; private set; }

    /// <summary>The greatest depth reached since this was last set.</summary>
    public int Deepest { get; set; }

    /// <summary>Goes one level down, for one part. Pair it with <see cref="Leave"/>.</summary>
    public void Enter(SourceSpan span, Place place)
    {
        Depth++;
        Reach(0, span, place);
        Grow(1, span, place);
    }

    public void Leave() => Depth--;

    /// <summary>Accounts for something bound earlier that goes <paramref name="levels"/> deeper from here.</summary>
    public void Reach(int levels, SourceSpan span, Place place)
    {
        Deepest = Math.Max(Deepest, Depth + levels);
        if (Depth + levels > BindingLimits.MaxDepth)
        {
            throw reporter.Stop(place, Problems.ExpansionTooDeep.At(span, BindingLimits.MaxDepth));
        }
    }

    /// <summary>Adds parts to the policy or declaration being bound.</summary>
    public void Grow(int parts, SourceSpan span, Place place)
    {
        place.Frame.Parts += parts;
        if (place.Frame.Parts > BindingLimits.MaxParts)
        {
            throw reporter.Stop(place, Problems.ExpansionTooLarge.At(span, BindingLimits.MaxParts));
        }

        Spend(1, span, place.Table);
    }

    public void Spend(int work, SourceSpan span, NameTable table)
    {
        _remaining -= work;
        if (_remaining < 0)
        {
            throw reporter.Stop(table, Problems.LoadTooLarge.At(span, BindingLimits.MaxTotalParts));
        }
    }
}
