using Castle.DynamicProxy;
using static Ponder.Interception.Tests.Rig;

namespace Ponder.Interception.Tests;

public sealed class AllocationTests
{
    private static readonly Account Own = new(1, "ann");

    public interface IAccounts
    {
        int Count();

        Task<int> PayAsync([Target] Account account, decimal amount);

        ValueTask<int> PeekAsync([Target] Account account);
    }

    [Fact]
    public void A_permitted_call_allocates_no_more_than_an_empty_proxy()
    {
        using var provider = Protect<IAccounts>(
            Permit("count") + """
                inst auth+ pay { subject s = /staff; target t = /accounts; action pay(amount); when t.owner = s.id and amount < 10; }
                inst auth+ peek { subject /staff; target /accounts; action peek; }
                """,
            new Accounts());
        using var ann = CurrentSubject.Use(Ann);

        var empty = BytesOf(new ProxyGenerator().CreateInterfaceProxyWithTarget<IAccounts>(new Accounts(), new StandardInterceptor()));

        Assert.InRange(BytesOf(provider.Get<IAccounts>()), 1, empty);
    }

    private static long BytesOf(IAccounts accounts)
    {
        var least = long.MaxValue;
        for (var i = 0; i < 5; i++)
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            _ = (accounts.Count(), accounts.PayAsync(Own, 5m), accounts.PeekAsync(Own).AsTask());
            least = Math.Min(least, GC.GetAllocatedBytesForCurrentThread() - before);
        }

        return least;
    }

    private sealed class Accounts : IAccounts
    {
        public int Count() => 1;

        public Task<int> PayAsync(Account account, decimal amount) => Task.FromResult(1);

        public ValueTask<int> PeekAsync(Account account) => new(1);
    }
}
