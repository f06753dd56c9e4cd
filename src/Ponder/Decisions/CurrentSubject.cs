using Ponder.Decisions;

namespace Ponder;

/// <summary>The subject on whose behalf the current code runs. It flows across <c>await</c>, and into tasks that the code starts.</summary>
public static class CurrentSubject
{
    private static readonly AsyncLocal<object?> Current = new();

    /// <summary>The current subject, or null if there is none, in which case every guarded call is denied.</summary>
    public static object? Value => Current.Value switch
    {
        PonderObject described => described,
        ISubjectSource source => source.Subject,
        var other => other,
    };

    /// <summary>Makes <paramref name="subject"/> the current one until the result is disposed.</summary>
    /// <param name="subject">A <see cref="PonderObject"/>, an <see cref="ObjectRef"/> or an instance of a described class; null for nobody.</param>
    public static IDisposable Use(object? subject)
    {
        var restorer = new Restorer(Current.Value);
        Current.Value = subject;
        return restorer;
    }

    /// <summary>As <see cref="Use"/>, for the rest of an async method, whose caller never sees what it sets.</summary>
    internal static void Set(object? subject) => Current.Value = subject;

    private sealed class Restorer(object? previous) : IDisposable
    {
        private bool _isDisposed;

        public void Dispose()
        {
            if (!_isDisposed)
            {
                _isDisposed = true;
                Current.Value = previous;
            }
        }
    }
}
