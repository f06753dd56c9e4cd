using static Ponder.Tests.TestEngine;

namespace Ponder.Tests.Decisions;

public sealed class AllocationTests : IDisposable
{
    private readonly PonderEngine _engine = Of(
        """
        inst auth+ plain { subject /staff; target /notes; action read_all; }
        inst auth+ stored { subject s = /staff; target <Note> t = /notes; action sign; when s.skills->exists(k | k = t.needs) and t.author = s and time.after("0000"); }
        inst auth+ owner { subject s = /staff; target t = /notes/north; action edit(size); when t.ownerId = s.id and size < 10 and "x" in t.tags and t.day = "Monday"; }
        inst auth+ named { subject /staff; target <Note> {"1"}; action pin; }
        inst deleg+ (plain) cover { grantee /temps; valid time.duration(24); }
        """,
        """
        { "objects": {
          "User:7": { "in": ["/staff"], "attributes": { "skills": ["a", "b"] } }, "User:t": { "in": ["/temps"] },
          "Note:1": { "in": ["/notes"], "attributes": { "needs": "b", "author": { "$ref": "User:7" }, "x": 1 } } } }
        """,
        builder => builder.Describe<Memo>(memo => memo.Key, "/notes", memo => memo.Office));

    public void Dispose() => _engine.Dispose();

    [Theory]
    [InlineData("User:7", "read_all", true)]
    [InlineData("User:7", "ReadAllAsync", true)]
    [InlineData("User:7", "unheardOf", false)]
    [InlineData("User:unstored", "read_all", false)]
    [InlineData("User:7", "sign", true)]
    [InlineData("User:7", "pin", true)]
    [InlineData("User:t", "read_all", true)]
    public async Task A_check_of_stored_objects_allocates_nothing(string who, string action, bool permitted)
    {
        await _engine.Delegations.DelegateAsync("/cover", Ref("User:7"), Ref("User:t"));
        var (subject, target) = (Ref(who), Ref("Note:1"));
        var (subjectHandle, actionHandle, targetHandle) = (new PonderObject(subject.Type, subject.Id), new PonderAction(action), new PonderObject("Note", "1"));

        AssertFree(permitted, () => _engine.Authorizer.Check(subject, action, target));
        AssertFree(permitted, () => _engine.Authorizer.Check(subjectHandle, actionHandle, targetHandle));
    }

    [Fact]
    public void A_check_of_a_described_class_allocates_nothing()
    {
        var (user, memo, arguments) = (new PonderObject("User", "7").In("/staff"), new Memo(Guid.NewGuid(), "north", 7, ["x"], DayOfWeek.Monday), new { size = 3 });

        AssertFree(true, () => _engine.Authorizer.Check(user, "edit", memo, arguments));
        AssertFree(true, () => _engine.Authorizer.Check(user.Ref, "edit", memo, arguments));
    }

    [Theory]
    [InlineData("7", true)]
    [InlineData("8", false)]
    public void A_check_of_a_class_without_segments_or_of_a_stored_instance_allocates_nothing(string id, bool permitted)
    {
        using var engine = Of(
            """
            inst auth+ own { subject s = /staff; target t = /cards; action use; when t.ownerId = s.id; }
            inst auth+ cleared { subject s = /staff; target t = /urgent; action use; when t.reviewer = s.id; }
            """,
            """{ "objects": { "Claim:1": { "in": ["/urgent"], "attributes": { "reviewer": "7" } } } }""",
            builder => builder.Describe<Card>(card => card.Number, "/cards").Describe<Claim>(claim => claim.Number, "/claims"));
        var (user, action, card, stored) = (new PonderObject("User", id).In("/staff"), new PonderAction("use"), new Card(1, 7), new Claim(1));

        AssertFree(permitted, () => engine.Authorizer.Check(user, action, card));
        AssertFree(permitted, () => engine.Authorizer.Check(user, action, stored));
        AssertFree(permitted, () => engine.Authorizer.Check(user, "use", new ObjectRef("Claim", "1")));
    }

    private static void AssertFree(bool permitted, Func<Decision> check)
    {
        Assert.Equal(permitted, check().IsPermitted);

        // The least of several rounds, since the runtime itself may allocate on this thread while it recompiles.
        Assert.Equal(0, Enumerable.Range(0, 5).Min(_ =>
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            for (var i = 0; i < 100; i++)
            {
                check();
            }

            return GC.GetAllocatedBytesForCurrentThread() - before;
        }));
    }

    public record Memo(Guid Key, string Office, int OwnerId, List<string> Tags, DayOfWeek Day);

    public record Card(int Number, int OwnerId);

    public record Claim(int Number);
}
