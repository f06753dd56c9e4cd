using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using static Ponder.Interception.Tests.Rig;

namespace Ponder.Interception.Tests;

public sealed class RegistrationTests
{
    private static readonly Dictionary<string, Action<IServiceCollection, ServiceLifetime>> Ways = new()
    {
        ["type"] = (services, lifetime) => services.Add(new(typeof(ITill), typeof(Till), lifetime)),
        ["factory"] = (services, lifetime) => services.Add(new(typeof(ITill), provider => new Till(provider.Get<Ledger>()), lifetime)),
        ["keyed type"] = (services, lifetime) => services.Add(new(typeof(ITill), "a", typeof(Till), lifetime)),
        ["keyed factory"] = (services, lifetime) => services.Add(new(typeof(ITill), "a", (provider, _) => new Till(provider.Get<Ledger>()), lifetime)),
        ["keyed to any"] = (services, lifetime) => services.Add(new(typeof(ITill), KeyedService.AnyKey, typeof(Till), lifetime)),
        ["keyed and aware"] = (services, lifetime) => services.Add(new(typeof(ITill), "a", typeof(KeyedTill), lifetime)),
    };

    public interface ITill : IDisposable
    {
        object Identify();
    }

    public interface IAsyncTill : IAsyncDisposable;

    public interface IStore<T>
    {
        T Load();
    }

    public interface ISpans
    {
        void Write(ReadOnlySpan<byte> bytes);
    }

    public interface IRefs
    {
        ref int Slot();
    }

    private interface IHidden;

    public static MatrixTheoryData<string, ServiceLifetime> Registrations => new(Ways.Keys, Enum.GetValues<ServiceLifetime>());

    [Theory]
    [MemberData(nameof(Registrations))]
    public void Every_registration_is_wrapped_keeps_its_lifetime_and_is_disposed_of_once(string way, ServiceLifetime lifetime)
    {
        var ledger = new Ledger();
        var provider = Build(Permit("identify"), (services, ponder) =>
        {
            Ways[way](services.AddSingleton(ledger), lifetime);
            ponder.Protect<ITill>();
        });
        using (var first = provider.CreateScope())
        using (var second = provider.CreateScope())
        {
            ITill[] tills = [.. new[] { first, first, second }.Select(scope => scope.ServiceProvider.GetRequiredKeyedService<ITill>(way.StartsWith('k') ? "a" : null))];

            Assert.All(tills, till => Assert.Throws<AccessDeniedException>(till.Identify));
            Assert.Equal((int)lifetime + 1, tills.Select(till => As(Ann, till.Identify)).Distinct().Count());
            tills[0].Dispose();
            Assert.Equal(0, ledger.Disposals);
        }

        Assert.Equal(lifetime == ServiceLifetime.Singleton ? 0 : (int)lifetime + 1, ledger.Disposals);
        provider.Dispose();
        Assert.Equal((int)lifetime + 1, ledger.Disposals);
    }

    [Fact]
    public void Several_registrations_keep_their_order_and_none_gives_the_raw_service()
    {
        var ledger = new Ledger();
        using (var provider = Build(Permit(), (services, ponder) =>
        {
            services.AddSingleton<ITill>(new KeyedTill("first", ledger)).AddSingleton<ITill>(_ => new KeyedTill("second", new()));
            services.AddKeyedSingleton<ITill>("k", new KeyedTill("third", ledger)).AddKeyedSingleton<ITill, KeyedTill>("fourth").AddKeyedSingleton<ITill, Till>("l");
            services.AddTransient<Ledger>();
            ponder.Protect<ITill>();
        }))
        {
            ITill[] all = [.. provider.GetServices<ITill>(), .. provider.GetKeyedServices<ITill>(KeyedService.AnyKey)];

            Assert.Equal(5, all.Length);
            Assert.All(all, till => Assert.Throws<AccessDeniedException>(till.Identify));
            Assert.Equal(["first", "second", "third", "fourth"], all.Take(4).Select(till => As(Ann, till.Identify).ToString()));
            Assert.Null(provider.GetService<Till>());
        }

        // A container does not own an instance that it was given.
        Assert.Equal(0, ledger.Disposals);
    }

    [Fact]
    public void A_class_still_inherits_its_key_for_its_own_dependencies()
    {
        var (keyed, plain) = (new Ledger(), new Ledger());
        using (var provider = Build(Permit(), (services, ponder) =>
        {
            services.AddSingleton(plain).AddKeyedSingleton("a", keyed).AddKeyedSingleton<ITill, InheritingTill>("a");
            ponder.Protect<ITill>();
        }))
        {
            provider.GetRequiredKeyedService<ITill>("a");
        }

        Assert.Equal((1, 0), (keyed.Disposals, plain.Disposals));
    }

    [Fact]
    public void A_registration_that_forwards_to_another_is_guarded_once()
    {
        using var provider = Build(Permit("load { result = result + 1; }"), (services, ponder) =>
        {
            services.AddSingleton<IStore<int>, Store<int>>().AddKeyedSingleton("alias", (provider, _) => provider.Get<IStore<int>>());
            ponder.Protect<IStore<int>>();
        });

        Assert.Equal(1, As(Ann, provider.GetRequiredKeyedService<IStore<int>>("alias").Load));
    }

    [Fact]
    public async Task An_asynchronously_disposable_service_is_disposed_of_once()
    {
        var ledger = new Ledger();
        var provider = Build(Permit(), (services, ponder) =>
        {
            services.AddSingleton(ledger).AddSingleton<IAsyncTill, AsyncTill>().AddSingleton<IAsyncTill>(_ => new AsyncTill(ledger));
            ponder.Protect<IAsyncTill>();
        });
        Assert.Equal(2, provider.GetServices<IAsyncTill>().Count());

        await provider.DisposeAsync();

        Assert.Equal(2, ledger.Disposals);
    }

    [Fact]
    public void The_container_still_validates_the_class() => Assert.Contains(nameof(Ledger), Assert.Throws<AggregateException>(() => Build(Permit(), (services, ponder) =>
    {
        services.AddScoped<Ledger>().AddSingleton<ITill, Till>();
        ponder.Protect<ITill>();
    })).Message);

    [Fact]
    public void What_cannot_be_guarded_fails_at_once_and_says_what_to_do()
    {
        static void AssertRefused(string advice, Action<IServiceCollection, PonderBuilder> configure) =>
            Assert.Contains(advice, Assert.Throws<InvalidOperationException>(() => Build(Permit(), configure)).Message);

        AssertRefused("add it to the container before calling Protect<ITill>()", (_, ponder) => ponder.Protect<ITill>());
        AssertRefused("under an interface", (_, ponder) => ponder.Protect<Ledger>());
        AssertRefused("ISpans.Write has a span", (_, ponder) => ponder.Protect<ISpans>());
        AssertRefused("IRefs.Slot", (_, ponder) => ponder.Protect<IRefs>());
        AssertRefused("InternalsVisibleTo", (_, ponder) => ponder.Protect<IHidden>());
        AssertRefused("each closed type", (services, _) => services.AddSingleton(typeof(IStore<>), typeof(Store<>)).AddPonder().Protect<IStore<int>>());
        AssertRefused("already been called", (services, _) => services.AddSingleton<ITill, Till>().AddPonder().Protect<ITill>().Restrain<ITill>());
    }

    [Theory]
    [InlineData(false, "Store<Int32> (Scoped, key 'late')")]
    [InlineData(true, "open generic registration, Store<T> (Scoped)")]
    public async Task A_later_registration_stops_the_host_or_the_first_use(bool isOpen, string named)
    {
        void Register(IServiceCollection services)
        {
            services.AddScoped<IStore<int>, Store<int>>().AddPonder().Protect<IStore<int>>();
            _ = isOpen ? services.AddScoped(typeof(IStore<>), typeof(Store<>)) : services.AddKeyedScoped<IStore<int>, Store<int>>("late");
        }

        var builder = Host.CreateEmptyApplicationBuilder(null);
        Register(builder.Services);
        using var host = builder.Build();
        await using var provider = Build(Permit(), (services, _) => Register(services));

        Assert.Contains(named, (await Assert.ThrowsAsync<InvalidOperationException>(() => host.StartAsync())).Message);
        Assert.Contains(named, Assert.Throws<InvalidOperationException>(provider.Get<IAuthorizer>).Message);
    }

    [Fact]
    public void One_instance_is_wrapped_without_a_container()
    {
        var ledger = new Ledger();
        using var engine = new PonderBuilder()
            .AddPolicyText("inst auth+ p { subject /staff; target /tills + /services/IStore; action *; }")
            .Protect<ITill>("/tills")
            .Build();

        using (var till = engine.Protect<ITill>(new KeyedTill("raw", ledger)))
        {
            Assert.Equal("raw", As(Ann, till.Identify).ToString());
            Assert.Throws<AccessDeniedException>(() => As(Bob, till.Identify));
        }

        Assert.Equal(1, ledger.Disposals);
        Assert.Equal(0, As(Ann, engine.Protect<IStore<int>>(new Store<int>()).Load));
        Assert.Throws<InvalidOperationException>(() => engine.Restrain<ITill>(new Till(ledger)));
    }

    private sealed class Ledger
    {
        public int Disposals { get; set; }
    }

    private class Till(Ledger ledger) : ITill
    {
        private readonly object _identity = new();

        public virtual object Identify() => _identity;

        public void Dispose() => ledger.Disposals++;
    }

    private sealed class KeyedTill([ServiceKey] string key, Ledger ledger) : Till(ledger)
    {
        private readonly System.Text.StringBuilder _name = new(key);

        public override object Identify() => _name;
    }

    private sealed class InheritingTill([FromKeyedServices] Ledger ledger) : Till(ledger);

    private sealed class AsyncTill(Ledger ledger) : IAsyncTill
    {
        public async ValueTask DisposeAsync()
        {
            await Task.Yield();
            ledger.Disposals++;
        }
    }

    private sealed class Store<T> : IStore<T>
    {
        public T Load() => default;
    }
}
