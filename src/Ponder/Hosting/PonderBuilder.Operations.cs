namespace Ponder;

public sealed partial class PonderBuilder
{
    /// <summary>Sends every decision to <paramref name="sink"/>. In a container, each singleton <see cref="IAuditSink"/> gets them too.</summary>
    public PonderBuilder AddAuditSink(IAuditSink sink)
    {
        ArgumentNullException.ThrowIfNull(sink);
        Recipe.AuditSinks.Add(sink);
        return this;
    }
}
