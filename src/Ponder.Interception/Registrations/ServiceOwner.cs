namespace Ponder.Interception;

/// <summary>Stands in the container's disposal list for a service that a wrapped factory made, which the container itself never saw.</summary>
internal sealed class ServiceOwner : IDisposable, IAsyncDisposable
{
    public object? Service { get; set; }

    public void Dispose()
    {
        if (Service is IAsyncDisposable and not IDisposable)
        {
            throw new InvalidOperationException($"{Service.GetType()} only implements IAsyncDisposable: dispose of its scope with DisposeAsync.");
        }

        (Service as IDisposable)?.Dispose();
    }

    public ValueTask DisposeAsync()
    {
        if (Service is IAsyncDisposable disposable)
        {
            return disposable.DisposeAsync();
        }

        Dispose();
        return default;
    }
}
