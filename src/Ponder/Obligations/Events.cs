using Ponder.Compilation;
using Ponder.Decisions;
using Ponder.Model;
using Ponder.Values;

namespace Ponder.Obligations;

/// <summary>The way in to an engine's obligations. Nothing behind it is made until a policy set has one.</summary>
internal sealed class Events(Authorizer authorizer, Func<ObligationSetup> setup) : IEvents
{
    private readonly Lock _gate = new();
    private volatile ObligationRuntime? _runtime;
    private CompiledPolicies? _searched;
    private bool _isStopped;

    /// <summary>Brings the obligations in line with the current snapshot.</summary>
    public void Follow()
    {
        lock (_gate)
        {
            var snapshot = authorizer.Snapshot;
            if (_runtime is null && !_isStopped && _searched != snapshot.Index.Policies && HasObligation((_searched = snapshot.Index.Policies).Set))
            {
                (_runtime, _searched) = (new(setup()), null);
            }

            _runtime?.Follow(snapshot);
        }
    }

    /// <summary>Stops the timers, and drains the queues.</summary>
    public Task StopAsync() => TryStopUnstarted() ? Task.CompletedTask : _runtime!.StopAsync();

    /// <summary>Keeps obligations from ever starting; false if they have started already.</summary>
    public bool TryStopUnstarted()
    {
        lock (_gate)
        {
            _isStopped = true;
            return _runtime is null;
        }
    }

    public void RaiseValues(string name, Value[] arguments) => _runtime?.Raise(Names.Key(name), arguments);

    public bool Raise(string name, params object?[]? arguments) => Listener(name, out var key) is not { } runtime || runtime.Raise(key, Capture(arguments));

    public ValueTask<bool> RaiseAsync(string name, object?[]? arguments = null, CancellationToken cancellationToken = default) =>
        Listener(name, out var key)?.RaiseAsync(key, Capture(arguments), completion: null, cancellationToken) ?? new(true);

    public async Task<bool> RaiseAndWaitAsync(string name, object?[]? arguments = null, CancellationToken cancellationToken = default)
    {
        _runtime?.RefuseHandlers(nameof(RaiseAndWaitAsync));
        if (Listener(name, out var key) is not { } runtime)
        {
            return true;
        }

        var completion = new Completion();
        var isWhole = await runtime.RaiseAsync(key, Capture(arguments), completion, cancellationToken).ConfigureAwait(false);
        completion.Leave();
        await completion.Task.WaitAsync(cancellationToken).ConfigureAwait(false);
        return isWhole;
    }

    public Task WhenIdleAsync(CancellationToken cancellationToken = default)
    {
        _runtime?.RefuseHandlers(nameof(WhenIdleAsync));
        return _runtime?.WhenIdleAsync().WaitAsync(cancellationToken) ?? Task.CompletedTask;
    }

    public static bool HasObligation(PolicySet policies)
    {
        for (var i = 0; i < policies.All.Count; i++)
        {
            if (policies.All[i] is ObligationPolicy)
            {
                return true;
            }
        }

        return false;
    }

    private ObligationRuntime? Listener(string name, out string key)
    {
        ArgumentException.ThrowIfNullOrEmpty(name);
        var runtime = _runtime;
        key = runtime is null ? name : Names.Key(name);
        return runtime is not null && runtime.ListensFor(key) ? runtime : null;
    }

    private Value[] Capture(object?[]? arguments)
    {
        var shapes = authorizer.Snapshot.World.Shapes;
        var values = new Value[arguments?.Length ?? 0];
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = HandlerValues.From(arguments![i], shapes);
        }

        return values;
    }
}
