namespace Ponder;

/// <summary>
/// Raises the events that obligations wait for. Their actions run on other threads, and never fail the caller.
/// Names match ignoring case and underscores. A collection among the arguments is copied; any other object is read later, so do not change it.
/// </summary>
public interface IEvents
{
    /// <summary>Raises an event and returns at once. An obligation whose queue is full still counts the event, but drops the firing.</summary>
    /// <returns>False if a firing was dropped, or the engine has stopped. Either is counted and logged.</returns>
    /// <exception cref="ArgumentException">The name is null or empty.</exception>
    bool Raise(string name, params object?[]? arguments);

    /// <summary>Waits until each obligation that listens has room in its queue, and then raises the event. Inside a handler it cannot wait, and acts as <see cref="Raise"/>.</summary>
    /// <param name="name">The event's name.</param>
    /// <param name="arguments">Its arguments.</param>
    /// <param name="cancellationToken">Ends the wait for room; the event is then not raised.</param>
    /// <inheritdoc cref="Raise" path="/returns|/exception"/>
    ValueTask<bool> RaiseAsync(string name, object?[]? arguments = null, CancellationToken cancellationToken = default);

    /// <summary>As <see cref="RaiseAsync"/>, and then waits until the actions that it sets off have ended, well or badly, with those that they set off in turn.</summary>
    /// <param name="name">The event's name.</param>
    /// <param name="arguments">Its arguments.</param>
    /// <param name="cancellationToken">Ends the wait. Actions that are already queued still run.</param>
    /// <inheritdoc cref="Raise" path="/returns|/exception"/>
    /// <exception cref="InvalidOperationException">It is called from a handler, which might be waiting for itself.</exception>
    Task<bool> RaiseAndWaitAsync(string name, object?[]? arguments = null, CancellationToken cancellationToken = default);

    /// <summary>Fires whatever the clock has made due, and waits until no action is queued or running.</summary>
    /// <exception cref="InvalidOperationException">It is called from a handler, which would be waiting for itself.</exception>
    Task WhenIdleAsync(CancellationToken cancellationToken = default);
}
