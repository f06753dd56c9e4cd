namespace Ponder.Hosting;

internal sealed partial class EngineRecipe
{
    public List<IAuditSink> AuditSinks { get; } = [];
}
