using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;

namespace Ponder.Interception;

/// <summary>How a method hands over its result, and so how it is refused, delayed and filtered. This one is for a method that returns at once.</summary>
internal class ReturnShape(Type resultType)
{
    /// <summary>The type of the result, once awaited; <c>void</c> if there is none.</summary>
    public Type ResultType => resultType;

    public bool IsAsync => GetType() != typeof(ReturnShape);

    public static bool IsAsyncType(Type type) => KindOf(type) is not null;

    public static ReturnShape Of(Type type) =>
        KindOf(type) is not { } kind ? new(type)
        : kind == typeof(OfTask) ? new OfTask()
        : kind == typeof(OfValueTask) ? new OfValueTask()
        : (ReturnShape)Activator.CreateInstance(kind.MakeGenericType(type.GenericTypeArguments))!;

    /// <summary>What to return so that the caller gets <paramref name="error"/> where it would get the method's own.</summary>
    public object Fail(Exception error)
    {
        if (!IsAsync)
        {
            ExceptionDispatchInfo.Throw(error);
        }

        return Defer(() => Task.FromException<object?>(error));
    }

    /// <summary>What to return for a call that <paramref name="call"/> makes later, and whose return value it gives.</summary>
    public virtual object Defer(Func<Task<object?>> call) => throw new InvalidOperationException("A synchronous method cannot wait for its target to load.");

    /// <summary>What to return in place of <paramref name="returned"/>.</summary>
    public virtual object? Finish(object? returned, in Completion completion) => completion.Apply(returned);

    private static Type? KindOf(Type type) => (type.IsGenericType ? type.GetGenericTypeDefinition() : type) switch
    {
        var open when open == typeof(Task) => typeof(OfTask),
        var open when open == typeof(ValueTask) => typeof(OfValueTask),
        var open when open == typeof(Task<>) => typeof(OfTask<>),
        var open when open == typeof(ValueTask<>) => typeof(OfValueTask<>),
        var open when open == typeof(IAsyncEnumerable<>) => typeof(OfStream<>),
        _ => null,
    };

    private static async ValueTask Complete(ValueTask pending, Completion completion)
    {
        try
        {
            await pending.ConfigureAwait(false);
            completion.Apply(null);
        }
        finally
        {
            completion.Filters?.Permit();
        }
    }

    private static async ValueTask<T> Complete<T>(ValueTask<T> pending, Completion completion)
    {
        try
        {
            return (T)completion.Apply(await pending.ConfigureAwait(false))!;
        }
        finally
        {
            completion.Filters?.Permit();
        }
    }

    private sealed class OfTask() : ReturnShape(typeof(void))
    {
        public override object Defer(Func<Task<object?>> call) => Run(call);

        public override object? Finish(object? returned, in Completion completion) =>
            returned is Task task ? Complete(new ValueTask(task), completion).AsTask() : completion.Apply(null);

        private static async Task Run(Func<Task<object?>> call) => await ((Task)(await call().ConfigureAwait(false))!).ConfigureAwait(false);
    }

    private sealed class OfValueTask() : ReturnShape(typeof(void))
    {
        public override object Defer(Func<Task<object?>> call) => new ValueTask(Run(call));

        public override object? Finish(object? returned, in Completion completion) => new ValueTask(Complete((ValueTask)returned!, completion).AsTask());

        private static async Task Run(Func<Task<object?>> call) => await ((ValueTask)(await call().ConfigureAwait(false))!).ConfigureAwait(false);
    }

    private sealed class OfTask<T>() : ReturnShape(typeof(T))
    {
        public override object Defer(Func<Task<object?>> call) => Run(call);

        public override object? Finish(object? returned, in Completion completion)
        {
            if (returned is not Task<T> task)
            {
                completion.Filters?.Permit();
                return null;
            }

            return task.IsCompletedSuccessfully && completion.Leaves(task.Result) ? task : Complete(new ValueTask<T>(task), completion).AsTask();
        }

        private static async Task<T> Run(Func<Task<object?>> call) => await ((Task<T>)(await call().ConfigureAwait(false))!).ConfigureAwait(false);
    }

    private sealed class OfValueTask<T>() : ReturnShape(typeof(T))
    {
        public override object Defer(Func<Task<object?>> call) => new ValueTask<T>(Run(call));

        public override object? Finish(object? returned, in Completion completion)
        {
            var finished = Complete((ValueTask<T>)returned!, completion);
            return finished.IsCompletedSuccessfully ? new ValueTask<T>(finished.Result) : new ValueTask<T>(finished.AsTask());
        }

        private static async Task<T> Run(Func<Task<object?>> call) => await ((ValueTask<T>)(await call().ConfigureAwait(false))!).ConfigureAwait(false);
    }

    private sealed class OfStream<T>() : ReturnShape(typeof(IAsyncEnumerable<T>))
    {
        public override object Defer(Func<Task<object?>> call) => Run(call);

        private static async IAsyncEnumerable<T> Run(Func<Task<object?>> call, [EnumeratorCancellation] CancellationToken cancellationToken = default)
        {
            await foreach (var element in ((IAsyncEnumerable<T>)(await call())!).WithCancellation(cancellationToken))
            {
                yield return element;
            }
        }
    }
}
