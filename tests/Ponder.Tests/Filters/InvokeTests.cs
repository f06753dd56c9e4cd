using static Ponder.Tests.Filters.Filtering;

namespace Ponder.Tests.Filters;

public sealed class InvokeTests : IDisposable
{
    private readonly PonderEngine _engine = Engine("""
        pay(amount) if (amount > 100) { in amount = 100; },
        halve(amount) { in amount = amount / 2; },
        find { result.salary = null; },
        locate(room) { out room = "away"; },
        ping
        """);

    private IAuthorizer Authorizer => _engine.Authorizer;

    public void Dispose() => _engine.Dispose();

    [Theory]
    [InlineData(50, 50)]
    [InlineData(900, 100)]
    public async Task The_callback_gets_the_filtered_arguments_by_name(int amount, int paid)
    {
        var named = new Dictionary<string, object> { ["Amount"] = amount };

        Assert.Equal($"rent {paid}", Authorizer.Invoke<string>(Ann, "pay", Desk, new { amount, note = "rent" }, (string note, int amount) => $"{note} {amount}"));
        Assert.Equal(paid, Authorizer.Invoke<decimal>(Ann, "pay", Desk, named, (decimal amount) => amount));
        Assert.Equal(paid, await Authorizer.InvokeAsync<int>(Ann, "pay", Desk, named, (int amount) => Task.FromResult(amount)));
        Assert.Equal(paid, await Authorizer.InvokeAsync<int>(Ann, "pay", Desk, named, (int amount) => ValueTask.FromResult(amount)));
        Assert.Equal(amount, named["Amount"]);
    }

    [Fact]
    public void A_callback_that_would_not_see_a_clamped_argument_never_runs()
    {
        var (amount, paid) = (900, 0);

        var denied = Assert.Throws<AccessDeniedException>(() => Authorizer.Invoke(Ann, "pay", Desk, new { amount }, () => paid = amount));

        Assert.Contains("'amount', which the callback does not take", denied.Message);
        Assert.Equal(0, paid);
    }

    [Fact]
    public async Task A_callback_whose_result_could_not_be_filtered_never_runs()
    {
        Person leaked = null;

        Assert.Throws<AccessDeniedException>(() => Authorizer.Invoke(Ann, "find", Desk, null, () => { leaked = Person.Staff[0]; }));
        Assert.Throws<AccessDeniedException>(() => Authorizer.Invoke(Ann, "locate", Desk, () => leaked = Person.Staff[0]));
        await Assert.ThrowsAsync<AccessDeniedException>(() => Authorizer.InvokeAsync(Ann, "find", Desk, null, () => Task.FromResult(leaked = Person.Staff[0])));

        Assert.Null(leaked);
    }

    [Fact]
    public void A_value_that_does_not_fit_the_parameter_denies_the_call() => Assert.Contains(
        "does not fit the type Int32",
        Assert.Throws<AccessDeniedException>(() => Authorizer.Invoke<int>(Ann, "halve", Desk, new { amount = 7 }, (int amount) => amount)).Message);

    [Fact]
    public async Task An_asynchronous_result_is_filtered_and_a_denial_comes_through_the_task()
    {
        Assert.Null((await Authorizer.InvokeAsync(Ann, "find", Desk, () => Task.FromResult(Person.Staff[0]))).Salary);
        var pending = Authorizer.InvokeAsync(Ann, "other", Desk, () => Task.FromResult(1));
        await Assert.ThrowsAsync<AccessDeniedException>(() => pending);
    }

    [Fact]
    public void A_callback_of_the_wrong_form_is_named()
    {
        Assert.Contains("InvokeAsync", Assert.Throws<ArgumentException>(() => { _ = Authorizer.Invoke(Ann, "find", Desk, () => Task.FromResult(1)); }).Message);
        Assert.Contains("'sum'", Assert.Throws<ArgumentException>(() => Authorizer.Invoke<int>(Ann, "pay", Desk, new { amount = 1 }, (int sum) => sum)).Message);
        Assert.Contains("String", Assert.Throws<ArgumentException>(() => Authorizer.Invoke<string>(Ann, "ping", Desk, null, () => 1)).Message);
        Assert.Contains("does not fit", Assert.Throws<ArgumentException>(() => Authorizer.Invoke<int>(Ann, "pay", Desk, new { amount = "1" }, (int amount) => amount)).Message);
    }

    [Fact]
    public void An_argument_that_no_policy_reads_is_not_enumerated()
    {
        var read = 0;
        var lines = Enumerable.Range(0, 3).Select(_ => ++read);

        Assert.Same(lines, Authorizer.Invoke<IEnumerable<int>>(Ann, "pay", Desk, new { amount = 900, lines }, (int amount, IEnumerable<int> lines) => lines));
        Assert.Equal(0, read);
    }

    [Fact]
    public void Each_call_is_reported_once()
    {
        var reports = _engine.Reports();
        void AssertReported(Outcome outcome, Action call)
        {
            Record.Exception(call);
            Assert.Equal([outcome], reports);
            reports.Clear();
        }

        AssertReported(Outcome.Permit, () => Authorizer.Invoke(Ann, "ping", Desk, () => 1));
        AssertReported(Outcome.Permit, () => Authorizer.Invoke(Ann, "pay", Desk, new { amount = 900 }, (int amount) => amount));
        AssertReported(Outcome.Permit, () => Authorizer.Invoke(Ann, "find", Desk, () => Person.Staff[0]));
        AssertReported(Outcome.Permit, () => Authorizer.Invoke<Person>(Ann, "find", Desk, () => throw new TimeoutException()));
        AssertReported(Outcome.Deny, () => Authorizer.Invoke(Ann, "find", Desk, () => "no salary"));
        AssertReported(Outcome.Deny, () => Authorizer.Invoke(Ann, "pay", Desk, new { amount = 900 }, () => 1));
        AssertReported(Outcome.Deny, () => Authorizer.Invoke(Ann, "pay", Desk, () => 1));
        AssertReported(Outcome.Deny, () => Authorizer.Invoke(Ann, "other", Desk, () => 1));
    }
}
