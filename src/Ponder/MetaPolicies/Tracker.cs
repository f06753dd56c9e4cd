using System.Runtime.CompilerServices;

namespace Ponder.MetaPolicies;

/// <summary>Follows an evaluation: what each fact was worked out from, and how much work has been done.</summary>
internal sealed class Tracker
{
    private long _stepsLeft;

    /// <summary>Stands for all that is not followed more closely. It changes at every check.</summary>
    public Fact Anything { get; } = new() { Varies = true };

    /// <summary>The fact that is being worked out.</summary>
    public Fact? Current { get; set; }

    /// <summary>Whether a watch is being shown a changed object. All else is then between two versions, and must not be read.</summary>
    public bool IsBetweenVersions { get; set; }

    /// <summary>The most steps that one meta-policy may take in one check.</summary>
    public static long StepLimit(int storedObjects) => 20_000_000 + (100L * storedObjects);

    public void Allow(long steps) => _stepsLeft = steps;

    /// <exception cref="TooMuchWorkException">The steps that were allowed, or the stack, are used up.</exception>
    public void Spend(long steps = 1)
    {
        if ((_stepsLeft -= steps) < 0 || !RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            throw new TooMuchWorkException();
        }
    }

    /// <summary>Records that the current fact rests on <paramref name="fact"/>.</summary>
    public void Read(Fact fact)
    {
        if (fact.Varies && Current is { } reader)
        {
            RequireOneVersion();
            reader.Varies = true;

            // A watch is kept up to date from the changed object alone, which is wrong once it has looked further.
            (reader is Watch ? Anything : fact).AddReader(reader);
        }
    }

    /// <summary>The memo's value, worked out again if it is stale.</summary>
    public T Recall<T, TState>(Memo<T> memo, TState state, Func<TState, T> compute)
    {
        if (!memo.IsFresh)
        {
            RequireOneVersion();
            var outer = Current;
            Current = memo;
            memo.Value = compute(state);
            memo.IsFresh = true;
            Current = outer;
        }

        Read(memo);
        return memo.Value;
    }

    /// <exception cref="LookedFurtherException">The directory is between two versions.</exception>
    public void RequireOneVersion()
    {
        if (IsBetweenVersions)
        {
            throw new LookedFurtherException();
        }
    }
}

/// <summary>Ends the evaluation of a runaway meta-policy.</summary>
internal sealed class TooMuchWorkException : Exception;

/// <summary>Ends the update of a watch that turns out to need more than the changed object, so that it is counted anew.</summary>
internal sealed class LookedFurtherException : Exception;
