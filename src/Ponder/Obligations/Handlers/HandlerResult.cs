using System.Collections;
using System.Reflection;
using Ponder.Values;

namespace Ponder.Obligations;

/// <summary>Waits for what a method of one return type gave back.</summary>
internal sealed class HandlerResult
{
    private readonly MethodInfo? _asTask;
    private readonly PropertyInfo? _taskResult;
    private readonly bool _isAsync;

    public HandlerResult(Type returnType)
    {
        var isValueTask = returnType == typeof(ValueTask) || (returnType.IsGenericType && returnType.GetGenericTypeDefinition() == typeof(ValueTask<>));
        _asTask = isValueTask ? returnType.GetMethod(nameof(ValueTask.AsTask)) : null;
        var awaited = _asTask?.ReturnType ?? returnType;
        _isAsync = typeof(Task).IsAssignableFrom(awaited);
        _taskResult = _isAsync ? awaited.GetProperty(nameof(Task<>.Result)) : null;
        HasValue = _isAsync ? _taskResult is not null : returnType != typeof(void);
        var value = _taskResult?.PropertyType ?? (_isAsync ? typeof(void) : returnType);
        IsLeftPending = value.GetMethod(nameof(Task.GetAwaiter), []) is not null
            || (!typeof(IEnumerable).IsAssignableFrom(value) && ShapeCatalog.ElementOf(value, typeof(IAsyncEnumerable<>)) is not null);
    }

    public bool HasValue { get; }

    /// <summary>Its value is an asynchronous stream or another awaitable, so the action would count as done before its work was.</summary>
    public bool IsLeftPending { get; }

    public async ValueTask<object?> AwaitAsync(object? returned)
    {
        if (!_isAsync)
        {
            return returned;
        }

        var task = (Task?)(_asTask is null ? returned : _asTask.Invoke(returned, null)) ?? throw new InvalidOperationException("The method returned null instead of a task.");
        await task.ConfigureAwait(false);
        return _taskResult?.GetValue(task);
    }
}
