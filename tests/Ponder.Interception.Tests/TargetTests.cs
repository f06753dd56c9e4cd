using Microsoft.Extensions.DependencyInjection;
using static Ponder.Interception.Tests.Rig;

namespace Ponder.Interception.Tests;

public sealed class TargetTests
{
    private static readonly Account Own = new(1, "ann");
    private static readonly Account AlsoOwn = new(2, "ann", 5m);
    private static readonly Account Foreign = new(3, "bob");

    public interface IAccounts
    {
        int Close([Target] Account account);

        int Transfer([Target] Account from, [Target] Account to);

        int CloseAll([Target] IEnumerable<Account> accounts, int fee = 0);

        int Inspect([Target] ObjectRef item);

        int Count(IEnumerable<int> numbers);
    }

    public interface IUnmarked
    {
        int Close(Account account);
    }

    public interface ITaking<T>
    {
        void Take([Target] T item);
    }

    [Fact]
    public void An_entity_is_the_target_and_null_is_denied()
    {
        using var provider = Owners("close");
        var accounts = provider.Get<IAccounts>();
        using var ann = CurrentSubject.Use(Ann);

        Assert.Equal(1, accounts.Close(Own));
        Assert.Equal(new ObjectRef("Account", "3"), Assert.Throws<AccessDeniedException>(() => accounts.Close(Foreign)).Target);
        Assert.Contains("There is no target", Assert.Throws<AccessDeniedException>(() => accounts.Close(null)).Message);
    }

    [Fact]
    public void A_subclass_is_treated_as_its_described_type()
    {
        using var provider = Protect<IAccounts>(Permit() + " inst auth- no { subject /; target <Account> /accounts; action close; }", new Accounts());
        Assert.Equal("/no", Assert.Throws<AccessDeniedException>(() => As(Ann, () => provider.Get<IAccounts>().Close(new Savings()))).Decision.Policy.Name);
    }

    [Fact]
    public void A_reference_names_a_stored_object()
    {
        using var provider = Protect<IAccounts>(Permit("inspect", "t.id = \"7\""), new Accounts());

        Assert.Equal(1, As(Ann, () => provider.Get<IAccounts>().Inspect(new("Doc", "7"))));
        Assert.Throws<AccessDeniedException>(() => As(Ann, () => provider.Get<IAccounts>().Inspect(new("Doc", "8"))));
    }

    [Fact]
    public void Every_target_must_be_permitted()
    {
        using var provider = Owners("transfer, closeAll");
        var accounts = provider.Get<IAccounts>();
        var reports = provider.Reports();
        using var ann = CurrentSubject.Use(Ann);

        Assert.Equal(2, accounts.CloseAll([Own, AlsoOwn]));
        Assert.Throws<AccessDeniedException>(() => accounts.CloseAll([Own, Foreign]));
        Assert.Throws<AccessDeniedException>(() => accounts.Transfer(Own, Foreign));
        Assert.Throws<AccessDeniedException>(() => accounts.CloseAll([Own, null]));
        Assert.Throws<AccessDeniedException>(() => accounts.CloseAll([]));
        Assert.Throws<AccessDeniedException>(() => accounts.CloseAll(null));

        Assert.Equal(
            ["Permit closeAll Account:1", "Permit closeAll Account:2", "Deny closeAll Account:3", "Deny transfer Account:3", "Deny closeAll", "Deny closeAll", "Deny closeAll"],
            reports);
    }

    [Fact]
    public void A_lazy_argument_is_read_once_and_the_service_gets_what_was_checked()
    {
        using var provider = Protect<IAccounts>(
            Permit("closeAll", "t.owner = s.id") + " inst auth+ few { subject /; target /; action count(numbers); when numbers->sum() < 5; }", new Accounts());
        using var ann = CurrentSubject.Use(Ann);
        var (accountReads, numberReads) = (0, 0);

        Assert.Equal(1, provider.Get<IAccounts>().CloseAll(Enumerable.Range(0, 1).Select(_ => accountReads++ == 0 ? Own : Foreign)));
        Assert.Equal(1, provider.Get<IAccounts>().Count(Enumerable.Range(0, 1).Select(_ => numberReads++ == 0 ? 1 : 99)));
        Assert.Equal((1, 1), (accountReads, numberReads));
    }

    [Theory]
    [InlineData("{ in fee = fee * 2; }", 2 + 100)]
    [InlineData("if (fee > t.balance) { in fee = t.balance; }", 2 + 5)]
    public void A_filter_runs_for_each_target_only_if_it_reads_the_target(string filter, int expected)
    {
        using var provider = Owners("closeAll(fee) " + filter);
        Assert.Equal(expected, As(Ann, () => provider.Get<IAccounts>().CloseAll([Own, AlsoOwn], fee: 50)));
    }

    [Fact]
    public void Registration_code_names_the_target_of_an_interface_without_attributes()
    {
        using var provider = Build(Permit("close", "t.owner = s.id"), (services, ponder) =>
        {
            services.AddSingleton<IUnmarked, Accounts>();
            ponder.Protect<IUnmarked>(targets: targets => targets.Add(nameof(IUnmarked.Close), "account"));
        });

        Assert.Equal(1, As(Ann, () => provider.Get<IUnmarked>().Close(Own)));
        Assert.Throws<AccessDeniedException>(() => As(Ann, () => provider.Get<IUnmarked>().Close(Foreign)));
    }

    [Fact]
    public void A_target_that_could_never_be_read_fails_at_start_up()
    {
        static void AssertRefused(string advice, Action<PonderBuilder> configure) => Assert.Contains(advice, Assert.Throws<InvalidOperationException>(() =>
        {
            var builder = new PonderBuilder().AddPolicyText(Permit());
            configure(builder.Describe<Account>(account => account.Number, "/accounts"));
            builder.Build().Dispose();
        }).Message);

        AssertRefused("call Describe<Uri>", ponder => ponder.Protect<ITaking<Uri>>());
        AssertRefused("if it is an id", ponder => ponder.Protect<ITaking<int[]>>());
        AssertRefused("the second time", ponder => ponder.Protect<ITaking<IGrouping<int, Account>>>());
        AssertRefused("call AddTargetResolver<Account, int>", ponder => ponder.Protect<ITaking<int>>(targets: map => map.AddId<Account>("take", "item")));
        AssertRefused("must return a task", ponder => ponder
            .AddTargetResolver<Account, int>((_, _, _) => default).Protect<ITaking<int>>(targets: map => map.AddId<Account>("take", "item")));
        AssertRefused("It has: Close", ponder => ponder.Protect<IUnmarked>(targets: map => map.Add("Clos", "account")));
        AssertRefused("'acount'", ponder => ponder.Protect<IUnmarked>(targets: map => map.Add("Close", "acount")));
    }

    [Theory]
    [InlineData(typeof(MarkedOnTheClass))]
    [InlineData(typeof(MarkedExplicitly))]
    [InlineData(typeof(MarkedInItsBase))]
    public void A_mark_on_the_class_alone_is_refused_however_the_service_is_made(Type type)
    {
        var service = (IUnmarked)Activator.CreateInstance(type);
        using var engine = new PonderBuilder().AddPolicyText(Permit()).Build();
        using var byFactory = Build(Permit(), (services, _) => services.AddSingleton(_ => service).AddPonder().Protect<IUnmarked>());
        Func<object>[] ways = [() => Protect(Permit(), service), byFactory.Get<IUnmarked>, () => engine.Protect(service)];

        Assert.All(ways, way => Assert.Contains("mark it in IUnmarked", Assert.Throws<InvalidOperationException>(way).Message));
    }

    private static ServiceProvider Owners(string actions) => Protect<IAccounts>(Permit(actions, "t.owner = s.id"), new Accounts());

    private sealed record Savings() : Account(9, "ann");

    private sealed class MarkedOnTheClass : IUnmarked
    {
        public int Close([Target] Account account) => 1;
    }

    private class MarkedExplicitly : IUnmarked
    {
        int IUnmarked.Close([Target] Account account) => 1;
    }

    private sealed class MarkedInItsBase : MarkedExplicitly;

    private sealed class Accounts : IAccounts, IUnmarked
    {
        public int Close(Account account) => 1;

        public int Transfer(Account from, Account to) => 2;

        public int CloseAll(IEnumerable<Account> accounts, int fee) => accounts.Count(account => account.Owner == "ann") + fee;

        public int Inspect(ObjectRef item) => 1;

        public int Count(IEnumerable<int> numbers) => numbers.Sum();
    }
}
