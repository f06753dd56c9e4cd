using static Ponder.Tests.TestEngine;

namespace Ponder.Tests.Administration;

public sealed class GuardTests : IDisposable
{
    private readonly PonderEngine _engine = Of(
        """
        inst auth+ policyOps { subject /hrAdmins; target <Policy> /hr; action load, remove, enable, disable; }
        inst auth- pinned { subject /; target /hr/audit; action disable; }
        inst auth+ people { subject s = /hrAdmins; target <Domain> /staff; action addMember(member), removeMember(member), editMember(member); when member <> s; }
        inst auth+ everything { subject /users; target /; action *; }
        inst auth+ open { subject sales; target /; action sell; }
        inst group hr {
            inst auth+ leave { subject /staff; target /; action rest; }
            inst group audit { inst auth- noPeeking { subject /staff; target /; action peek; } }
        }
        """,
        Objects("U:hana /hrAdmins", "U:uma /users", "U:sam /staff", "U:two /staff /sales"),
        builder => builder.Configure(options => options.GuardAdministration = true));

    public void Dispose() => _engine.Dispose();

    [Theory]
    [InlineData("disable", true)]
    [InlineData("disable outside", false)]
    [InlineData("disable around a pinned policy", false)]
    [InlineData("load", true)]
    [InlineData("load outside", false)]
    [InlineData("load a name that changes a policy outside", false)]
    [InlineData("load no policy", false)]
    [InlineData("replace", false)]
    [InlineData("add", true)]
    [InlineData("add outside", false)]
    [InlineData("add oneself", false)]
    [InlineData("link outside", false)]
    [InlineData("edit", true)]
    [InlineData("edit one who is also outside", false)]
    [InlineData("put outside", false)]
    [InlineData("remove", true)]
    [InlineData("remove one who is also outside", false)]
    public async Task A_change_needs_a_permit_for_all_that_it_touches(string change, bool permitted)
    {
        const string Inside = "inst auth+ /hr/extra { subject /staff; target /; action x; }";
        var changes = new ChangeSet();
        _ = change switch
        {
            "disable" => changes.Disable("/hr/leave"),
            "disable outside" => changes.Disable("/pinned"),
            "disable around a pinned policy" => changes.Disable("/hr"),
            "load" => changes.LoadPolicies("x", Inside),
            "load outside" => changes.LoadPolicies("x", Inside.Replace("/hr", "/it")),
            "load a name that changes a policy outside" => changes.LoadPolicies("x", Inside + "set sales = /;"),
            "load no policy" => changes.LoadPolicies("x", "int unused = 1;"),
            "replace" => changes.ReplacePolicies("x", Inside),
            "add" => changes.AddMember(Ref("U:new"), "/staff/juniors"),
            "add outside" => changes.AddMember(Ref("U:sam"), "/hrAdmins"),
            "add oneself" => changes.AddMember(Ref("U:hana"), "/staff"),
            "link outside" => changes.AddDomain("/staff", "/hrAdmins"),
            "edit" => changes.SetAttribute(Ref("U:sam"), "grade", 2),
            "edit one who is also outside" => changes.SetAttribute(Ref("U:two"), "grade", 2),
            "put outside" => changes.PutObject(new PonderObject("U", "sam").In("/staff").In("/users")),
            "remove" => changes.RemoveObject(Ref("U:sam")),
            _ => changes.RemoveObject(Ref("U:two")),
        };

        // Nobody, and a permit for everything that does not name these types, administer nothing.
        foreach (var (subject, expected) in new (object, bool)[] { (null, false), (Ref("U:uma"), false), (Ref("U:hana"), permitted) })
        {
            using var _ = CurrentSubject.Use(subject);
            var error = await Record.ExceptionAsync(() => _engine.Administrator.ApplyAsync(changes));

            Assert.Equal(expected ? null : typeof(AccessDeniedException), error?.GetType());
            Assert.Equal(expected ? 1 : 0, _engine.Administrator.Version);
        }
    }
}
