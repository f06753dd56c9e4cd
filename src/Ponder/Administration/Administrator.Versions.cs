namespace Ponder.Administration;

internal sealed partial class Administrator
{
    public Task WaitForVersionAsync(long version, CancellationToken cancellationToken = default) => keeper.WaitForVersionAsync(version, cancellationToken);
}
