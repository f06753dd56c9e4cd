using Microsoft.Extensions.DependencyInjection;
using static Ponder.Interception.Tests.Rig;

namespace Ponder.Interception.Tests;

public sealed class ResolverTests
{
    private const string Actions = "close, closeAll, find { result.balance = null; }, history(count) { in count = count - 1; }";

    private readonly List<Repository> _used = [];

    public interface IAccounts
    {
        Task CloseAsync([Target(typeof(Account))] int number, CancellationToken cancellationToken = default);

        ValueTask CloseAllAsync([Target(typeof(Account))] int?[] numbers);

        Task<Account> FindAsync([Target(typeof(Account))] int number);

        IAsyncEnumerable<int> HistoryAsync([Target(typeof(Account))] int number, int count);
    }

    [Theory]
    [InlineData(ServiceLifetime.Singleton, false)]
    [InlineData(ServiceLifetime.Scoped, true)]
    [InlineData(ServiceLifetime.Transient, true)]
    public async Task The_resolver_runs_in_the_services_scope_or_in_one_of_its_own(ServiceLifetime lifetime, bool shares)
    {
        await using var provider = Create(lifetime);
        await using var scope = provider.CreateAsyncScope();

        await As(Ann, () => scope.ServiceProvider.Get<IAccounts>().CloseAsync(1));

        Assert.Equal((shares, !shares), (_used.Single() == scope.ServiceProvider.Get<Repository>(), _used.Single().IsDisposed));
    }

    [Fact]
    public async Task The_loaded_target_decides_and_one_that_is_not_found_is_denied()
    {
        await using var provider = Create(ServiceLifetime.Transient);
        var accounts = provider.Get<IAccounts>();
        var reports = provider.Reports();
        using var ann = CurrentSubject.Use(Ann);

        await accounts.CloseAllAsync([1]);
        await Assert.ThrowsAsync<AccessDeniedException>(() => accounts.CloseAsync(2));
        await Assert.ThrowsAsync<AccessDeniedException>(() => accounts.CloseAllAsync([1, 2]).AsTask());
        await Assert.ThrowsAsync<AccessDeniedException>(() => accounts.CloseAllAsync([1, null]).AsTask());
        Assert.Contains("No Account was found for 'number'", (await Assert.ThrowsAsync<AccessDeniedException>(() => accounts.CloseAsync(404))).Message);

        Assert.Equal(["Permit closeAll Account:1", "Deny close Account:2", "Deny closeAll Account:2", "Deny closeAll", "Deny close"], reports);
    }

    [Fact]
    public async Task Filters_apply_after_the_wait_and_for_the_callers_subject()
    {
        await using var provider = Create(ServiceLifetime.Singleton);
        var (found, history) = As(Ann, () => (provider.Get<IAccounts>().FindAsync(1), provider.Get<IAccounts>().HistoryAsync(1, count: 3)));
        using var bob = CurrentSubject.Use(Bob);

        Assert.Equal(new(1, "ann", null), await found);
        Assert.Equal((2, 2), (await history.CountAsync(), await history.CountAsync()));
    }

    [Fact]
    public async Task Nothing_is_loaded_for_nobody_and_the_resolver_gets_the_calls_token()
    {
        await using var provider = Create(ServiceLifetime.Singleton);
        var accounts = provider.Get<IAccounts>();

        Assert.Contains("There is no subject", (await Assert.ThrowsAsync<AccessDeniedException>(() => accounts.CloseAsync(1))).Message);
        Assert.Empty(_used);
        await Assert.ThrowsAsync<OperationCanceledException>(() => As(Ann, () => accounts.CloseAsync(1, new(canceled: true))));
    }

    [Fact]
    public async Task A_single_instance_has_the_resolvers_though_its_interface_was_not_declared()
    {
        await using var engine = new PonderBuilder().AddPolicyText(Permit("close", "t.owner = s.id")).Describe<Account>(account => account.Number, "/accounts")
            .AddTargetResolver<Account, int>((number, _, _) => new(new Account(number, number == 1 ? "ann" : "bob")))
            .Build();
        var accounts = engine.Protect<IAccounts>(new Accounts());

        await As(Ann, () => accounts.CloseAsync(1));
        await Assert.ThrowsAsync<AccessDeniedException>(() => As(Ann, () => accounts.CloseAsync(2)));
    }

    private ServiceProvider Create(ServiceLifetime lifetime) => Build(Permit(Actions, "t.owner = s.id"), (services, ponder) =>
    {
        services.AddScoped<Repository>().Add(new(typeof(IAccounts), typeof(Accounts), lifetime));
        ponder.Protect<IAccounts>().AddTargetResolver<Account, int>(async (number, scope, cancellationToken) =>
        {
            _used.Add(scope.Get<Repository>());
            await Task.Yield();
            cancellationToken.ThrowIfCancellationRequested();
            return number > 2 ? null : new(number, number == 1 ? "ann" : "bob");
        });
    });

    private sealed class Repository : IDisposable
    {
        public bool IsDisposed { get; private set; }

        public void Dispose() => IsDisposed = true;
    }

    private sealed class Accounts : IAccounts
    {
        public Task CloseAsync(int number, CancellationToken cancellationToken) => Task.CompletedTask;

        public ValueTask CloseAllAsync(int?[] numbers) => default;

        public Task<Account> FindAsync(int number) => Task.FromResult(new Account(number, "ann"));

        public IAsyncEnumerable<int> HistoryAsync(int number, int count) => AsyncEnumerable.Range(0, count);
    }
}
