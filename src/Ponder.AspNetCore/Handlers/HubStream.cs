using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Threading.Channels;
using Ponder.AspNetCore.Calls;
using Ponder.Decisions;
using Ponder.Values;

namespace Ponder.AspNetCore.Handlers;

/// <summary>A kind of stream that a hub method returns. SignalR reads it after the call is over, so it must carry its subject and its filters.</summary>
internal abstract class HubStream
{
    private static readonly ConcurrentDictionary<Type, HubStream?> ByReturnType = new();

    /// <summary>What a method with that return type gives once it is awaited.</summary>
    public static Type ResultOf(Type returns) =>
        returns == typeof(Task) || returns == typeof(ValueTask) ? typeof(void)
        : IsMadeFrom(returns, typeof(Task<>)) || IsMadeFrom(returns, typeof(ValueTask<>)) ? returns.GenericTypeArguments[0]
        : returns;

    /// <summary>Null if a method with that return type does not stream.</summary>
    public static HubStream? Of(Type returns) => ByReturnType.GetOrAdd(returns, static returns =>
    {
        var result = ResultOf(returns);
        var element = ShapeCatalog.ElementOf(result, typeof(IAsyncEnumerable<>))
            ?? ObjectCopier.Lineage(result).FirstOrDefault(type => IsMadeFrom(type, typeof(ChannelReader<>)))?.GenericTypeArguments[0];
        return element is null ? null : (HubStream?)Activator.CreateInstance(typeof(Holding<>).MakeGenericType(element));
    });

    public abstract object? Filter(GuardedCall call, object stream);

    /// <summary>The stream for SignalR to read. The call's lease ends with it.</summary>
    public abstract object Serve(object stream, HubCallScope scope);

    private static bool IsMadeFrom(Type type, Type open) => type.IsGenericType && type.GetGenericTypeDefinition() == open;

    private sealed class Holding<T> : HubStream
    {
        public override object? Filter(GuardedCall call, object stream) => call.FilterResult(Elements(stream), typeof(IAsyncEnumerable<T>));

        public override object Serve(object stream, HubCallScope scope) =>
            new Served<T>((IAsyncEnumerable<T>)Sequence.Of(typeof(IAsyncEnumerable<T>))!.ReadAs(scope.Lease, Elements(stream)), scope);

        private static IAsyncEnumerable<T> Elements(object stream) => stream as IAsyncEnumerable<T> ?? ((ChannelReader<T>)stream).ReadAllAsync();
    }

    /// <summary>It is both kinds of stream, since SignalR expects the one that the method declares. It has one reader.</summary>
    private sealed class Served<T>(IAsyncEnumerable<T> source, HubCallScope scope) : ChannelReader<T>, IAsyncEnumerable<T>
    {
        private IAsyncEnumerator<T>? _reader;
        private bool _hasItem;

        public IAsyncEnumerator<T> GetAsyncEnumerator(CancellationToken cancellationToken = default) => Read(cancellationToken).GetAsyncEnumerator(cancellationToken);

        public override IAsyncEnumerable<T> ReadAllAsync(CancellationToken cancellationToken = default) => Read(cancellationToken);

        public override async ValueTask<bool> WaitToReadAsync(CancellationToken cancellationToken = default) =>
            _hasItem = _hasItem || await (_reader ??= GetAsyncEnumerator(cancellationToken)).MoveNextAsync();

        public override bool TryRead([MaybeNullWhen(false)] out T item)
        {
            var had = _hasItem;
            _hasItem = false;
            item = had ? _reader!.Current : default;
            return had;
        }

        private async IAsyncEnumerable<T> Read([EnumeratorCancellation] CancellationToken cancellationToken)
        {
            using var lease = scope.Lease;

            // A channel's reader is dropped without being disposed when its client leaves.
            using var cancelled = cancellationToken.Register(lease.Dispose);
            await using var reader = source.GetAsyncEnumerator(cancellationToken);
            while (await MoveNextAsync(reader))
            {
                yield return reader.Current;
            }
        }

        private async ValueTask<bool> MoveNextAsync(IAsyncEnumerator<T> reader)
        {
            try
            {
                return await reader.MoveNextAsync();
            }
            catch (AccessDeniedException refusal)
            {
                throw scope.Refuse(refusal);
            }
        }
    }
}
