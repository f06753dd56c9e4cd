using Ponder.Values;

namespace Ponder;

/// <summary>A store or a mirrored directory could not be read or written.</summary>
public sealed class StoreException : Exception
{
    internal StoreException(string message, Exception? innerException = null)
        : base(ValueText.OneLine(message), innerException)
    {
    }

    /// <summary>
    /// Whether a change may have been stored all the same, because the connection broke while it was committed. If it was,
    /// it is whole, and takes effect once the store can be read again. When this is false, nothing was changed.
    /// </summary>
    public bool IsOutcomeUnknown { get; internal init; }
}
