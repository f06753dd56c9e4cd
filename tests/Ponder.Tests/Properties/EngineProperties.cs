using CsCheck;

namespace Ponder.Tests.Properties;

/// <summary>The engine against a slow, plain evaluator. <c>PONDER_PROPERTY_CASES</c> is the number of random policy sets for each property.</summary>
public sealed class EngineProperties(ITestOutputHelper output)
{
    private static readonly int Cases = Math.Max(100, Setting("PONDER_PROPERTY_CASES"));
    private static readonly int FirstCase = Setting("PONDER_PROPERTY_SEED");

    private readonly SortedDictionary<string, int> _reached = new(StringComparer.Ordinal);

    [Fact]
    public async Task Every_way_of_asking_agrees_with_the_reference()
    {
        await ForAllAsync(Cases, async trial =>
        {
            for (var round = 0; round < 5; round++)
            {
                await trial.DelegateAsync(attempts: 6);
                var inquiries = Inquiries(trial, 60);
                Array.ForEach(inquiries, inquiry => inquiry.CompareCheck());
                Array.ForEach(inquiries[..3], inquiry => inquiry.CompareListings());
                inquiries[0].CompareQuery();
                await trial.ChangeAsync();
            }
        });

        string[] goals =
        [
            "NoSubject", "Refrain by True", "Refrain by Unknown", "Forbidden by True", "Forbidden by Unknown", "FiltersUncertain", "FilterFailed", "NoPolicy",
            "permit on ObjectRef", "permit on PonderObject", "permit on Doc", "permit on Memo", "permit on Policy", "row kept", "row left out",
            "argument filtered", "result filtered", "result withheld", "filters of several policies", "filters of a grantor", "grant refused", "live chain of 1", "live chain of 2",
            .. "disabled,not offered,narrowed,not valid,out of scope,grantor not permitted,grantor forbidden,deleg-,parent dead".Split(',').Select(cause => $"grant dead only as {cause}"),
        ];
        Assert.Empty(goals.Except(_reached.Keys));
        Assert.InRange(_reached["Permit"], _reached["requests"] / 10, _reached["requests"] / 2);
        Assert.InRange(_reached.GetValueOrDefault("query refused"), 0, Cases);
    }

    [Fact]
    public Task The_order_of_policies_changes_nothing() => ForAllAsync(Cases / 4, async trial =>
    {
        using var reordered = await trial.LoadAsync(trial.Dice.Shuffle(trial.State.Laws));
        AssertAlike(trial, reordered);

        // Grants belong to one engine, so their policies are reordered in place. The reference has no order, and also runs the filters.
        await trial.RestartAsync();
        await trial.DelegateAsync(attempts: 12);
        await trial.ReorderAsync();
        Array.ForEach(Inquiries(trial, 50), inquiry => inquiry.CompareCheck());
    });

    [Fact]
    public Task Any_sequence_of_changes_equals_a_fresh_load() => ForAllAsync(Cases / 4, async trial =>
    {
        for (var round = 0; round < 12; round++)
        {
            await (round % 4 == 1 ? trial.AddAsync(new RandomLaws(trial.Dice).Basic(trial.Dice.Pick("auth+", "auth-", "refrain"), $"/added{round}")) : trial.ChangeAsync());

            // Whatever the engine works out on first use must not outlive a change.
            Array.ForEach(Inquiries(trial, 10), inquiry => inquiry.CompareCheck());
        }

        using var fresh = await trial.LoadAsync(trial.State.Laws);
        AssertAlike(trial, fresh);
    });

    [Fact]
    public async Task Adding_a_prohibition_never_adds_a_permit()
    {
        await ForAllAsync(Cases / 4, async trial =>
        {
            await trial.DelegateAsync(attempts: 12);
            var inquiries = Inquiries(trial, 100);
            var before = Array.ConvertAll(inquiries, inquiry => inquiry.Ask(trial.Engine));
            await trial.AddAsync(new RandomLaws(trial.Dice).Basic("auth-", "/added"));
            foreach (var (inquiry, was) in inquiries.Zip(before))
            {
                var now = inquiry.Ask(trial.Engine);
                Reach($"{was.Outcome} to {now.Outcome}");
                if (now.IsPermitted && !was.IsPermitted)
                {
                    Assert.Fail($"Was {was}, is {now}\n{inquiry}");
                }
            }
        });

        Assert.Contains("Permit to Deny", _reached.Keys);
    }

    private static int Setting(string name) => int.TryParse(Environment.GetEnvironmentVariable(name), out var value) ? value : 0;

    private void Reach(string goal) => _reached[goal] = _reached.GetValueOrDefault(goal) + 1;

    private Inquiry[] Inquiries(Trial trial, int count) => trial.Dice.Many(count, count, () => new Inquiry(trial, Reach));

    private void AssertAlike(Trial trial, PonderEngine other)
    {
        foreach (var (index, inquiry) in Inquiries(trial, 100).Index())
        {
            var (first, second) = index < 5 ? (inquiry.AskEveryWay(trial.Engine), inquiry.AskEveryWay(other)) : ($"{inquiry.Ask(trial.Engine)}", $"{inquiry.Ask(other)}");
            Reach("pairs of decisions");
            if (first != second)
            {
                Assert.Fail($"{first}, but {second}\n{inquiry}");
            }
        }
    }

    private async Task ForAllAsync(int cases, Func<Trial, Task> property)
    {
        List<string> failures = [];
        var worlds = Gen.Select(Gen.Int.Uniform, Gen.Frequency((9, Gen.Int[1, 8]), (1, Gen.Int[9, 24])));
        for (var number = FirstCase; number < FirstCase + cases && failures.Count < 10; number++)
        {
            // CsCheck seeds only the first case of a sample, so each is drawn from a stream of its own.
            var (seed, policies) = worlds.Generate(new PCG((uint)number, 0x9E3779B97F4A7C15 * (ulong)(number + 1)), null, out _);
            using var trial = new Trial(seed, policies, Reach);
            var failure = await Record.ExceptionAsync(async () =>
            {
                await trial.StartAsync();
                await property(trial);
            });
            Reach("policy sets");
            if (failure is not null)
            {
                failures.Add($"PONDER_PROPERTY_SEED={number}: {(failure is Xunit.Sdk.XunitException or PolicyException ? failure.Message : failure)}\n{trial}");
            }
        }

        output.WriteLine(string.Join('\n', _reached.Select(goal => $"{goal.Value,9} {goal.Key}")));
        Assert.True(failures.Count == 0, string.Join("\n\n", failures));
    }
}
