namespace Ponder;

public partial interface IAuthorizer
{
    /// <summary>Runs <paramref name="call"/> if the request is permitted, with the filtered arguments, and returns its filtered result.</summary>
    /// <remarks>
    /// The callback takes arguments by name: <c>(decimal amount) => bank.Pay(amount)</c> gets the <c>amount</c> of <paramref name="arguments"/>.
    /// If a filter assigns to an argument that the callback does not take, the request is denied and the callback never runs.
    /// </remarks>
    /// <param name="subject">Who asks.</param>
    /// <param name="action">What for.</param>
    /// <param name="target">Of what.</param>
    /// <param name="arguments">The values of the action's parameters.</param>
    /// <param name="call">A lambda with typed parameters, or a method.</param>
    /// <param name="context">The values that policies read as <c>context.name</c>.</param>
    /// <exception cref="AccessDeniedException">The request is not permitted, or a filter could not be applied.</exception>
    /// <exception cref="ArgumentException">The callback takes an argument that was not given, or returns another type.</exception>
    TResult Invoke<TResult>(object? subject, string action, object? target, object? arguments, Delegate call, object? context = null);

    /// <summary>Runs <paramref name="call"/> if the request is permitted, with the filtered arguments. If a filter on the result is owed, it is denied.</summary>
    /// <inheritdoc cref="Invoke{TResult}(object, string, object, object, Delegate, object)" path="/*[not(self::summary)]"/>
    void Invoke(object? subject, string action, object? target, object? arguments, Delegate call, object? context = null);

    /// <summary>Runs <paramref name="call"/> if the request, which has no arguments, is permitted, and returns its filtered result.</summary>
    /// <exception cref="AccessDeniedException">The request is not permitted, or a filter could not be applied.</exception>
    TResult Invoke<TResult>(object? subject, string action, object? target, Func<TResult> call);

    /// <summary>The same for a callback that returns a <see cref="Task{TResult}"/> or a <see cref="ValueTask{TResult}"/>. A denial comes through the task.</summary>
    /// <inheritdoc cref="Invoke{TResult}(object, string, object, object, Delegate, object)" path="/*[not(self::summary)]"/>
    Task<TResult> InvokeAsync<TResult>(object? subject, string action, object? target, object? arguments, Delegate call, object? context = null);

    /// <summary>The same for a callback that returns a <see cref="Task"/> or a <see cref="ValueTask"/>. If a filter on the result is owed, it is denied.</summary>
    /// <inheritdoc cref="Invoke{TResult}(object, string, object, object, Delegate, object)" path="/*[not(self::summary)]"/>
    Task InvokeAsync(object? subject, string action, object? target, object? arguments, Delegate call, object? context = null);

    /// <summary>Runs <paramref name="call"/> if the request, which has no arguments, is permitted, and gives its filtered result. A denial comes through the task.</summary>
    /// <exception cref="AccessDeniedException">The request is not permitted, or a filter could not be applied.</exception>
    Task<TResult> InvokeAsync<TResult>(object? subject, string action, object? target, Func<Task<TResult>> call);
}
