namespace Ponder.Cli.Export;

/// <summary>How what is granted to, or on, one thing bears on another.</summary>
internal enum Overlap
{
    None,

    /// <summary>It is a lesser part of the other, so the other must not be prohibited.</summary>
    Within,

    /// <summary>It takes in some or all of the other, so the other must be permitted too.</summary>
    Reaches,
}

/// <summary>A subject, and one identity by which the other system knows it.</summary>
internal sealed record Holder<T>(ObjectRef Subject, T Identity);

/// <summary>An action on a target, and one thing that the other system grants for it.</summary>
internal sealed record Right<T>(ObjectRef Target, string Action, T Means);

/// <summary>A right that the engine permits to a holder, by that policy.</summary>
internal sealed record Permit<THolder, TRight>(Holder<THolder> Holder, Right<TRight> Right, Model.Policy Policy);

/// <summary>A system that enforces a fixed list of permits. It decides nothing: <see cref="Permits"/> asks the engine.</summary>
internal abstract class BackEnd<THolder, TRight>
{
    public List<Holder<THolder>> Holders { get; } = [];

    /// <summary>Everything that it could grant.</summary>
    public List<Right<TRight>> Rights { get; } = [];

    /// <summary>What a domains file needs for this format, as a clause.</summary>
    public abstract string Needs { get; }

    public abstract Overlap Compare(THolder granted, THolder other);

    public abstract Overlap Compare(TRight granted, TRight other);

    /// <summary>Whether the holder could ever use the right.</summary>
    public virtual bool CanUse(THolder holder, TRight right) => true;

    public abstract string Write(List<Permit<THolder, TRight>> permits);
}
