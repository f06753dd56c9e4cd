using System.Text.Json;
using Microsoft.Extensions.Time.Testing;
using Ponder.Tests.Properties.Reference;

namespace Ponder.Tests.Properties;

/// <summary>One random policy set and directory, held by a real engine and by the reference, and changed in step.</summary>
internal sealed class Trial : IDisposable
{
    // Keeps 'clearance' known at load, though the class Doc lacks it. It is never changed.
    private static readonly Thing Landmark = new("Doc", "0", ["/docs", "/docs/p", "/docs/q"], new() { ["clearance"] = 1m });

    private readonly FakeTimeProvider _time = new(TestEngine.Start);
    private readonly TimeZoneInfo _zone;
    private readonly Action<string> _reached;

    public Trial(int seed, int policies, Action<string> reached)
    {
        (Dice, _reached) = (new(seed), reached);
        (Data, Judge) = (new(Dice), new(State, reached));
        _zone = TimeZoneInfo.CreateCustomTimeZone("test", TimeSpan.FromHours(Dice.Pick(0, 6, -7)), null, null);
        State.Now = TimeZoneInfo.ConvertTime(TestEngine.Start, _zone);
        State.Laws.AddRange(new RandomLaws(Dice).Set(policies));
        State.Stored[Landmark.Key] = Landmark;
        Array.ForEach(Dice.Some(RandomData.Keys, 6, 9), key => State.Stored[key] = Data.Thing(key));
        Dice.Many(0, 4, () => Link(new()));
    }

    public Dice Dice { get; }

    public RandomData Data { get; }

    public State State { get; } = new();

    public Judge Judge { get; }

    public PonderEngine Engine { get; private set; }

    public async Task StartAsync() => Engine = await LoadAsync(State.Laws);

    /// <summary>Starts again with the policies in a source that <see cref="ReorderAsync"/> can replace.</summary>
    public async Task RestartAsync()
    {
        Engine.Dispose();
        Engine = await LoadAsync([]);
        await ReorderAsync();
    }

    public Task ReorderAsync() => Engine.Administrator.LoadPoliciesAsync("all", Law.Print(Dice.Shuffle(State.Laws)));

    /// <summary>A new engine for the directory and the switches as they are now, without grants.</summary>
    public async Task<PonderEngine> LoadAsync(IEnumerable<Law> laws)
    {
        var engine = TestEngine.Of(
            Law.Print(laws), Handover.Directory(State), builder => builder.Describe<Doc>(doc => doc.Id, "/docs", doc => doc.Shelf).Configure(options => options.TimeZone = _zone), _time);
        await engine.Administrator.ApplyAsync(State.Disabled.Aggregate(Handover.Instants(State), (changes, name) => changes.Disable(name)));
        return engine;
    }

    public async Task ChangeAsync()
    {
        var changes = new ChangeSet();
        Dice.Many(1, 3, () => Change(changes));
        await Engine.Administrator.ApplyAsync(changes);
        _time.Advance(TimeSpan.FromHours(Dice.Pick(0, 0, 1, 5, 6)));
        State.Now = TimeZoneInfo.ConvertTime(_time.GetUtcNow(), _zone);
    }

    public Task AddAsync(Law law)
    {
        State.Laws.Add(law);
        return Engine.Administrator.LoadPoliciesAsync(law.Name, Law.Print([law]));
    }

    public async Task DelegateAsync(int attempts)
    {
        for (; attempts > 0; attempts--)
        {
            await DelegateAsync();
        }
    }

    public static string Show(Thing thing) => thing is null ? "nobody" : $"{thing} in [{string.Join(' ', thing.Domains)}] {Show(thing.Attributes)}";

    public static string Show(Dictionary<string, object> values) =>
        JsonSerializer.Serialize(values?.ToDictionary(each => each.Key, each => each.Value is Thing thing ? thing.Key : each.Value));

    public override string ToString() => $"{Law.Print(State.Laws)}{Handover.Directory(State)}\nAt {State.Now:O}, disabled: {string.Join(' ', State.Disabled)}\n"
        + string.Join('\n', State.Gifts.Select(gift =>
            $"{gift.Law.Name} {string.Join(" > ", gift.Chain.Select(link => Show(link.Grantor)))} > {gift.Grantee} {JsonSerializer.Serialize(new { gift.Actions, gift.Targets, gift.Made })}"));

    public void Dispose() => Engine?.Dispose();

    private async Task DelegateAsync()
    {
        if (State.Laws.FindAll(law => law.Kind == "deleg+") is not [_, ..] offers)
        {
            return;
        }

        var held = State.Gifts.Count > 0 && Dice.OneIn(2) ? Dice.Pick(State.Gifts) : null;
        var grantor = held?.Grantee ?? Thing.Named(Dice.Pick(RandomData.Keys));
        var isDescribed = held is null && Dice.OneIn(6);
        var gift = new Gift(
            default,
            held?.Law ?? Dice.Pick(offers),
            isDescribed ? Data.Thing(grantor.Key, isSparse: true) : grantor,
            Thing.Named(Dice.Pick(RandomData.Keys)),
            Dice.OneIn(4) ? Dice.Some(RandomLaws.Actions, 1, 2) : null,
            Dice.OneIn(4) ? Dice.Some(RandomData.Keys, 2, 6) : null,
            State.Now,
            Parent: null);
        var asked = $"{gift.Law.Name} from {Show(gift.Grantor)} to {gift.Grantee}, {JsonSerializer.Serialize(new { gift.Actions, gift.Targets })}";
        try
        {
            var grant = await Engine.Delegations.DelegateAsync(
                gift.Law.Name, isDescribed ? Handover.Described(gift.Grantor) : Handover.Value(grantor), Handover.Value(gift.Grantee), gift.Actions, gift.Targets?.Select(ObjectRef.Parse));

            // The language leaves open which of several held grants is passed on.
            gift = gift with { Id = grant.Id, Parent = grant.ParentId is { } parent ? State.Gifts.Single(each => each.Id == parent) : null };
            Assert.True(Judge.MayGive(gift) != false, $"Granted {asked}");
            State.Gifts.Add(gift);
        }
        catch (ChangeRefusedException refusal)
        {
            Assert.True(Judge.MayGive(gift) != true, $"Refused {asked}: {refusal.Message}");
            _reached("grant refused");
        }
    }

    private ChangeSet Link(ChangeSet changes)
    {
        var (inner, outer) = (Dice.Pick(RandomData.Paths), Dice.Pick(RandomData.Paths));
        if (State.IsInside(outer, inner) || State.ParentOf(inner) == outer || State.Links.Contains((inner, outer)))
        {
            return changes;
        }

        State.Links.Add((inner, outer));
        return changes.AddDomain(inner, outer);
    }

    private ChangeSet Change(ChangeSet changes)
    {
        // Only a change to its grantee can take a grant out of scope and leave all else.
        var key = State.Gifts.Count > 0 && Dice.OneIn(2) ? Dice.Pick(State.Gifts).Grantee.Key : Dice.Pick(RandomData.Keys);
        var (item, stored) = (ObjectRef.Parse(key), State.Stored.GetValueOrDefault(key));
        switch (Dice.Below(11))
        {
            case 0:
                return changes.PutObject(Handover.Described(State.Stored[key] = Data.Thing(key)));
            case 1 when State.Stored.Remove(key):
                return changes.RemoveObject(item);
            case 2 when stored is not null && Data.Attributes(2).ToList() is [var (name, value), ..]:
                stored.Attributes[name] = value;
                return changes.SetAttribute(item, name, Handover.Value(value));
            case 3:
                var joined = Dice.Pick(RandomData.Paths);
                State.Stored[key] = (stored ?? Thing.Named(key)) with { Domains = [.. (stored?.Domains ?? []).Union([joined])] };
                return changes.AddMember(item, joined);
            case 4 when stored?.Domains is [var left, .. var kept]:
                State.Stored[key] = stored with { Domains = kept };
                return changes.RemoveMember(item, left);
            case 5 when State.Links is [var (inner, outer), ..]:
                State.Links.RemoveAt(0);
                return changes.DetachDomain(inner, outer);
            case 6:
                var law = Dice.Pick(State.Laws).Name;
                var switched = Dice.OneIn(2) && State.ParentOf(law) != "/" ? State.ParentOf(law) : law;
                State.Disabled.Add(switched);
                return changes.Disable(switched);
            case 7 or 8 when State.Disabled.FirstOrDefault() is { } disabled:
                State.Disabled.Remove(disabled);
                return changes.Enable(disabled);
            case 9 when State.Gifts.Count > 0:
                var revoked = Dice.Pick(State.Gifts).Id;
                State.Gifts.RemoveAll(gift => gift.Chain.Any(link => link.Id == revoked));
                return changes.RevokeGrant(revoked);
            case 10 when State.Laws.Find(each => each.Name.StartsWith("/added", StringComparison.Ordinal) && !State.Disabled.Contains(each.Name)) is { } added:
                State.Laws.Remove(added);
                return changes.UnloadPolicies(added.Name);
            default:
                return Link(changes);
        }
    }
}
