using static Ponder.Interception.Tests.Rig;

namespace Ponder.Interception.Tests;

public sealed class ReturnShapeTests
{
    private const string Masks = """
        one { result.balance = null; }, oneTask { result.balance = null; }, oneValueTask { result.balance = null; },
        lazy { result->each(a | a.balance = null); }, lazyTask { result->each(a | a.balance = null); },
        stream { result->each(a | a.balance = null); }, query { result->each(a | a.balance = null); }
        """;

    private static readonly Dictionary<string, Func<IShapes, Task<Account>>> Reads = new()
    {
        ["T"] = shapes => Task.FromResult(shapes.One()),
        ["Task<T>"] = shapes => shapes.OneTaskAsync(),
        ["ValueTask<T>"] = shapes => shapes.OneValueTaskAsync().AsTask(),
        ["IEnumerable<T>"] = shapes => Task.FromResult(shapes.Lazy().Single()),
        ["Task<IEnumerable<T>>"] = async shapes => (await shapes.LazyTaskAsync()).Single(),
        ["IAsyncEnumerable<T>"] = shapes => shapes.StreamAsync().SingleAsync().AsTask(),
        ["IQueryable<T>"] = shapes => Task.FromResult(shapes.Query().Single()),
    };

    private readonly Shapes _raw = new();

    public interface IShapes
    {
        void None();

        Task NoneTaskAsync();

        ValueTask NoneValueTaskAsync();

        Account One();

        Task<Account> OneTaskAsync();

        ValueTask<Account> OneValueTaskAsync();

        IEnumerable<Account> Lazy();

        Task<IEnumerable<Account>> LazyTaskAsync();

        IAsyncEnumerable<Account> StreamAsync();

        IQueryable<Account> Query();
    }

    public static TheoryData<string> Kinds => [.. Reads.Keys];

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task Every_result_is_enforced_filtered_and_reported_once(string kind)
    {
        await using var provider = Protect<IShapes>(Permit(Masks), _raw);
        var reports = provider.Reports();

        await Assert.ThrowsAsync<AccessDeniedException>(() => As(Bob, () => Reads[kind](provider.Get<IShapes>())));
        Assert.Equal(0, _raw.Calls);
        Assert.Null((await As(Ann, () => Reads[kind](provider.Get<IShapes>()))).Balance);
        Assert.Equal(["Deny", "Permit"], reports.Select(line => line.Split(' ')[0]));
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task The_services_exception_keeps_its_identity_and_stack_and_counts_as_permitted(string kind)
    {
        _raw.Error = new TimeoutException();
        foreach (var actions in new[] { "*", Masks })
        {
            await using var provider = Protect<IShapes>(Permit(actions), _raw);
            var reports = provider.Reports();

            var thrown = await Assert.ThrowsAsync<TimeoutException>(() => As(Ann, () => Reads[kind](provider.Get<IShapes>())));

            Assert.Same(_raw.Error, thrown);
            Assert.Contains("Shapes.One", thrown.StackTrace);
            Assert.StartsWith("Permit", Assert.Single(reports));
        }
    }

    [Fact]
    public async Task Methods_without_a_result_are_enforced()
    {
        await using var provider = Protect<IShapes>(Permit(), _raw);
        var shapes = provider.Get<IShapes>();

        Assert.Contains("There is no subject", Assert.Throws<AccessDeniedException>(shapes.None).Message);
        using (CurrentSubject.Use(Ann))
        {
            shapes.None();
            await shapes.NoneTaskAsync();
            await shapes.NoneValueTaskAsync();
        }

        Assert.Equal(3, _raw.Calls);
    }

    [Fact]
    public async Task An_asynchronous_method_is_denied_through_what_it_returns()
    {
        await using var provider = Protect<IShapes>(Permit(), _raw);
        var shapes = provider.Get<IShapes>();
        using var bob = CurrentSubject.Use(Bob);

        Task[] calls =
        [
            shapes.NoneTaskAsync(), shapes.NoneValueTaskAsync().AsTask(), shapes.OneTaskAsync(), shapes.OneValueTaskAsync().AsTask(),
            shapes.StreamAsync().CountAsync().AsTask(),
        ];

        Assert.All(calls, call => Assert.IsType<AccessDeniedException>(call.Exception.InnerException));
        Assert.Equal(0, _raw.Calls);
    }

    [Fact]
    public async Task A_filter_waits_for_the_result_without_blocking()
    {
        var gate = new TaskCompletionSource();
        _raw.Gate = gate.Task;
        await using var provider = Protect<IShapes>(Permit(Masks), _raw);

        var calls = As(Ann, () => new[] { provider.Get<IShapes>().OneTaskAsync(), provider.Get<IShapes>().OneValueTaskAsync().AsTask() });
        Assert.DoesNotContain(calls, call => call.IsCompleted);
        gate.SetResult();

        Assert.All(await Task.WhenAll(calls), account => Assert.Null(account.Balance));
    }

    [Theory]
    [InlineData("")]
    [InlineData("{ result = result->select(a | a.owner = s.id); }")]
    public async Task A_lazy_result_runs_as_its_caller_whoever_reads_it(string filter)
    {
        await using var provider = Protect<IShapes>(Permit($"lazy {filter}, lazyTask {filter}, stream {filter}"), _raw);
        var shapes = provider.Get<IShapes>();
        var (lazy, later, stream) = As(Ann, () => (shapes.Lazy(), shapes.LazyTaskAsync(), shapes.StreamAsync()));

        using var bob = CurrentSubject.Use(Bob);
        await foreach (var account in lazy.Concat(await later).ToAsyncEnumerable().Concat(stream))
        {
            Assert.Equal("ann", account.Owner);
            Assert.Same(Bob, CurrentSubject.Value);
        }

        Assert.Equal(3, _raw.Calls);
    }

    [Fact]
    public async Task A_withheld_result_is_reported_as_one_denial()
    {
        await using var provider = Protect<IShapes>(Permit("oneTask { result.balance = s.absent; }"), _raw);
        var reports = provider.Reports();

        var denied = await Assert.ThrowsAsync<AccessDeniedException>(() => As(Ann, provider.Get<IShapes>().OneTaskAsync));

        Assert.Equal("/staff", denied.Decision.Policy.Name);
        Assert.Equal(["Deny oneTask IShapes:IShapes"], reports);
    }

    private sealed class Shapes : IShapes
    {
        public int Calls { get; private set; }

        public Exception Error { get; set; }

        public Task Gate { get; set; } = Task.CompletedTask;

        public void None() => One();

        public Task NoneTaskAsync() => OneTaskAsync();

        public async ValueTask NoneValueTaskAsync() => await OneTaskAsync();

        public Account One()
        {
            Calls++;
            return Error is null ? new(1, ((PonderObject)CurrentSubject.Value).Id) : throw Error;
        }

        public async Task<Account> OneTaskAsync()
        {
            await Gate;
            return One();
        }

        public async ValueTask<Account> OneValueTaskAsync() => await OneTaskAsync();

        public IEnumerable<Account> Lazy()
        {
            yield return One();
        }

        public Task<IEnumerable<Account>> LazyTaskAsync() => Task.FromResult(Lazy());

        public async IAsyncEnumerable<Account> StreamAsync()
        {
            await Task.Yield();
            yield return One();
        }

        public IQueryable<Account> Query() => new[] { One() }.AsQueryable();
    }
}
