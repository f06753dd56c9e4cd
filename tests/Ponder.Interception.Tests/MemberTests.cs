using static Ponder.Interception.Tests.Rig;

namespace Ponder.Interception.Tests;

public sealed class MemberTests
{
    private static readonly Dictionary<string, Action<IMembers>> Calls = new()
    {
        ["getName"] = members => _ = members.Name,
        ["setName"] = members => members.Name = "x",
        ["getItem"] = members => _ = members[0],
        ["setItem"] = members => members[0] = 1,
        ["addChanged"] = members => members.Changed += null,
        ["removeChanged"] = members => members.Changed -= null,
        ["inherited"] = members => members.Inherited(1),
        ["byDefault"] = members => members.ByDefault(),
        ["echo"] = members => members.Echo("x"),
        ["sum"] = members => members.Sum(1, 2),
        ["pay"] = members => members.Pay(1),
        ["peek"] = members => members.Peek(1),
        ["locate"] = members => members.Locate(out _),
    };

    private readonly Members _raw = new();

    public interface IBase<T>
    {
        T Inherited(T amount);
    }

    public interface IMembers : IBase<int>
    {
        event EventHandler Changed;

        string Name { get; set; }

        int this[int index] { get; set; }

        int ByDefault() => Pay(7);

        T Echo<T>(T given);

        int Sum(params int[] amounts);

        int Pay(int amount);

        decimal Pay(decimal amount, string note);

        int Peek(in int amount);

        void Twice(ref int amount);

        bool Locate(out string room);

        IMembers Self(out object again);

        Task<IMembers> SelfAsync();

        int PayThroughSibling();
    }

    internal interface IInternal
    {
        string Name<T>([Target] T item) => "default";
    }

    public static TheoryData<string> Actions => [.. Calls.Keys];

    [Theory]
    [MemberData(nameof(Actions))]
    public void Each_member_needs_the_permit_for_its_own_action(string action)
    {
        using var provider = Protect<IMembers>(Permit(action), _raw);
        using var ann = CurrentSubject.Use(Ann);

        var permitted = Calls.Where(call => Record.Exception(() => call.Value(provider.Get<IMembers>())) switch
        {
            null => true,
            AccessDeniedException => false,
            var error => throw error,
        });

        Assert.Equal([action], permitted.Select(call => call.Key));
    }

    [Fact]
    public void Arguments_are_filtered_however_they_are_passed()
    {
        const string Clamp = "(amount) if (amount > 10) { in amount = 10; }";
        using var provider = Protect<IMembers>(
            Permit($$"""
                pay{{Clamp}}, peek{{Clamp}}, inherited{{Clamp}}, twice{{Clamp}} { out amount = amount + 1; },
                sum(amounts) { in amounts = amounts->select(a | a < 10); }, setName(value) { in value = value.toUpper(); }
                """),
            _raw);
        var members = provider.Get<IMembers>();
        using var ann = CurrentSubject.Use(Ann);
        int given = 99, doubled = 99;

        members.Twice(ref doubled);
        members.Name = "ida";

        Assert.Equal([10, 10, 10, 10, 3, 21, 99], [members.Pay(99), members.Pay(99.5m, "rent"), members.Peek(in given), members.Inherited(99), members.Sum(1, 99, 2), doubled, given]);
        Assert.Equal("IDA", _raw.Name);
    }

    [Fact]
    public async Task A_generic_method_is_filtered_as_each_of_its_types()
    {
        await using var provider = Protect<IMembers>(Permit("echo { result.owner = \"hidden\"; }"), _raw);
        var members = provider.Get<IMembers>();
        using var ann = CurrentSubject.Use(Ann);

        Assert.Equal("hidden", members.Echo(new Account(1, "ida")).Owner);
        Assert.Equal("hidden", (await members.Echo(Task.FromResult(new Account(1, "ida")))).Owner);
        Assert.Throws<AccessDeniedException>(() => members.Echo(5));
    }

    [Theory]
    [InlineData("{ out room = \"away\"; }", false, "away")]
    [InlineData("if (room = \"B12\" and result) { out room = null; }", false, null)]
    [InlineData("{ out room = s.absent; }", false, "unset")]
    [InlineData("{ result = s.absent; }", false, "unset")]
    [InlineData("{ out room = \"away\"; }", true, "unset")]
    public void An_out_value_never_leaves_unfiltered(string filter, bool throws, string? expected)
    {
        _raw.Throws = throws;
        using var provider = Protect<IMembers>(Permit("locate(room) " + filter), _raw);
        var room = "unset";

        var error = Record.Exception(() => As(Ann, () => provider.Get<IMembers>().Locate(out room)));

        Assert.Equal((expected, expected == "unset"), (room, error is not null));
    }

    [Fact]
    public void A_value_that_does_not_fit_its_parameter_denies_the_call()
    {
        using var provider = Protect<IMembers>(Permit("pay(amount) { in amount = amount / 2; }"), _raw);
        Assert.Throws<AccessDeniedException>(() => As(Ann, () => provider.Get<IMembers>().Pay(7)));
    }

    [Fact]
    public void The_interfaces_parameter_name_counts()
    {
        using var provider = Protect<IMembers>(Permit("pay(amount)", "amount < 10"), _raw);

        Assert.Equal(9, As(Ann, () => provider.Get<IMembers>().Pay(9)));
        Assert.Throws<AccessDeniedException>(() => As(Ann, () => provider.Get<IMembers>().Pay(10)));
    }

    [Fact]
    public void A_parameter_that_only_the_class_has_is_an_error_at_load()
    {
        using var provider = Protect<IMembers>(Permit("pay(namedOtherwise)", "namedOtherwise < 10"), _raw);

        var error = Assert.Single(Assert.Throws<PolicyException>(provider.Get<IMembers>).Diagnostics, diagnostic => diagnostic.Severity == DiagnosticSeverity.Error);
        Assert.Equal(("PDR0510", "IMembers.Pay has no parameter 'namedOtherwise'"), (error.Code, error.Message));
    }

    [Fact]
    public void An_internal_interface_is_guarded_and_the_class_overrides_its_default_method()
    {
        using var provider = Protect<IInternal>(Permit("name", "t.owner = s.id"), new Overriding());

        Assert.Equal("class", As(Ann, () => provider.Get<IInternal>().Name(new Account(1, "ann"))));
        Assert.Throws<AccessDeniedException>(() => As(Ann, () => provider.Get<IInternal>().Name(new Account(2, "bob"))));
        Assert.Throws<AccessDeniedException>(() => As(Ann, () => provider.Get<IInternal>().Name("not an object")));
    }

    [Fact]
    public async Task A_method_that_returns_this_returns_the_proxy()
    {
        await using var provider = Protect<IMembers>(Permit(), _raw);
        var members = provider.Get<IMembers>();
        using var ann = CurrentSubject.Use(Ann);

        Assert.Same(members, members.Self(out var again));
        Assert.Same(members, again);
        Assert.Same(members, await members.SelfAsync());
    }

    [Fact]
    public void A_call_from_a_method_to_its_sibling_is_not_intercepted()
    {
        using var provider = Protect<IMembers>(Permit("payThroughSibling"), _raw);
        Assert.Equal(5, As(Ann, provider.Get<IMembers>().PayThroughSibling));
    }

    [Fact]
    public async Task A_revocation_holds_for_the_next_call()
    {
        await using var provider = Protect<IMembers>(Permit(), _raw);
        var members = provider.Get<IMembers>();
        using var ann = CurrentSubject.Use(Ann);
        Assert.Equal(3, members.Pay(1) + members.Pay(2));

        await provider.Get<IAdministrator>().DisableAsync("/staff");

        Assert.Throws<AccessDeniedException>(() => members.Pay(1));
    }

    private sealed class Overriding : IInternal
    {
        public string Name<T>(T item) => "class";
    }

    private sealed class Members : IMembers
    {
        public event EventHandler Changed
        {
            add { }
            remove { }
        }

        public string Name { get; set; }

        public bool Throws { get; set; }

        public int this[int index]
        {
            get => index;
            set { }
        }

        public int Inherited(int amount) => amount;

        public T Echo<T>(T given) => given;

        public int Sum(params int[] amounts) => amounts.Sum();

        public int Pay(int namedOtherwise) => namedOtherwise;

        public decimal Pay(decimal amount, string note) => amount;

        public int Peek(in int amount) => amount;

        public void Twice(ref int amount) => amount *= 2;

        public bool Locate(out string room)
        {
            room = "B12";
            return Throws ? throw new TimeoutException() : true;
        }

        public IMembers Self(out object again) => (IMembers)(again = this);

        public async Task<IMembers> SelfAsync()
        {
            await Task.Yield();
            return this;
        }

        public int PayThroughSibling() => Pay(5);
    }
}
