using System.IO.Pipelines;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace Ponder.AspNetCore.Pipeline;

/// <summary>Stands before the response's body until it is disposed, and throws instead of starting or writing it while there is an objection.</summary>
internal sealed class ResponseGate : IHttpResponseBodyFeature, IDisposable
{
    private readonly HttpContext _http;
    private readonly IHttpResponseBodyFeature _inner;
    private readonly Func<AccessDeniedException?> _objection;

    public ResponseGate(HttpContext http, Func<AccessDeniedException?> objection)
    {
        _http = http;
        _objection = objection;
        _inner = http.Features.GetRequiredFeature<IHttpResponseBodyFeature>();
        http.Features.Set<IHttpResponseBodyFeature>(this);
    }

    public Stream Stream => field ??= new GatedStream(this);

    public PipeWriter Writer => field ??= new GatedWriter(this);

    /// <summary>The real body, if there is no objection.</summary>
    public IHttpResponseBodyFeature Pass() => _objection() is { } refusal ? throw refusal : _inner;

    public void DisableBuffering() => _inner.DisableBuffering();

    public Task StartAsync(CancellationToken cancellationToken = default) => Pass().StartAsync(cancellationToken);

    public Task SendFileAsync(string path, long offset, long? count, CancellationToken cancellationToken = default) => Pass().SendFileAsync(path, offset, count, cancellationToken);

    public Task CompleteAsync() => Pass().CompleteAsync();

    public void Dispose() => _http.Features.Set(_inner);

    private sealed class GatedWriter(ResponseGate gate) : PipeWriter
    {
        public override bool CanGetUnflushedBytes => gate._inner.Writer.CanGetUnflushedBytes;

        public override long UnflushedBytes => gate._inner.Writer.UnflushedBytes;

        public override void Advance(int bytes) => gate.Pass().Writer.Advance(bytes);

        public override Memory<byte> GetMemory(int sizeHint = 0) => gate.Pass().Writer.GetMemory(sizeHint);

        public override Span<byte> GetSpan(int sizeHint = 0) => gate.Pass().Writer.GetSpan(sizeHint);

        public override ValueTask<FlushResult> FlushAsync(CancellationToken cancellationToken = default) => gate.Pass().Writer.FlushAsync(cancellationToken);

        public override void CancelPendingFlush() => gate._inner.Writer.CancelPendingFlush();

        public override void Complete(Exception? exception = null) => gate.Pass().Writer.Complete(exception);

        public override ValueTask CompleteAsync(Exception? exception = null) => gate.Pass().Writer.CompleteAsync(exception);
    }

    private sealed class GatedStream(ResponseGate gate) : Stream
    {
        public override bool CanRead => false;

        public override bool CanSeek => false;

        public override bool CanWrite => true;

        public override long Length => throw new NotSupportedException();

        public override long Position
        {
            get => throw new NotSupportedException();
            set => throw new NotSupportedException();
        }

        public override void Write(byte[] buffer, int offset, int count) => gate.Pass().Stream.Write(buffer, offset, count);

        public override Task WriteAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
            gate.Pass().Stream.WriteAsync(buffer, offset, count, cancellationToken);

        public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default) => gate.Pass().Stream.WriteAsync(buffer, cancellationToken);

        public override void Flush() => gate.Pass().Stream.Flush();

        public override Task FlushAsync(CancellationToken cancellationToken) => gate.Pass().Stream.FlushAsync(cancellationToken);

        public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

        public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

        public override void SetLength(long value) => throw new NotSupportedException();
    }
}
