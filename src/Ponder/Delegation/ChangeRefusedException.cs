using Ponder.Values;

namespace Ponder;

/// <summary>A change or a grant was refused, and nothing of it took effect.</summary>
public sealed class ChangeRefusedException : InvalidOperationException
{
    internal ChangeRefusedException(string message, Exception? innerException = null)
        : base(ValueText.OneLine(message), innerException)
    {
    }
}
