namespace Ponder;

public sealed partial class PonderOptions
{
    /// <summary>The limits within which obligations run.</summary>
    public ObligationOptions Obligations => field ??= new();
}
