using Ponder.Model;

namespace Ponder.Tests.Binding;

public sealed class OrganisationBindingTests
{
    [Theory]
    [InlineData("/p", "type auth+ T(subject s, target <Boat> t, int n) { action sail; when s.rank > n and t.ok; } inst auth+ p = T(/a, /b, 2);", "/a | <Boat>/b | sail() | And(Greater(Subject.rank, 2), Target.ok)")]
    [InlineData("/p", "type refrain T(subject s) { target s; action hail; when target in s; } inst refrain p = T(/a);", "/a | /a | hail() | InScope(Target, /a)")]
    [InlineData("/p", """type auth+ T(Boat b, string who) { subject /a ^ who; target b; action c; } inst auth+ p = T(/b + /c, "/x");""", """Intersection(/a, {"/x"}) | <Boat>Union(/b, /c) | c() | -""")]
    [InlineData("/p", "type auth+ T(action a) { subject /a; target /b; action a, c; when n < 2; } inst auth+ p = T({x(n), y});", "/a | /b | x(n), y(), c() | Less(arg:n, 2)")]
    [InlineData("/p", "type auth+ T(action a) { subject /a; target /b; action a(n) { in n = 1; }; } inst auth+ p = T({x, y});", "/a | /b | x(n) {In:n = 1}, y(n) {In:n = 1} | -")]
    [InlineData("/p", "type auth+ T(constraint ok) { subject /a; target /b; action c(n); when ok; } inst auth+ p = T(n < subject.top);", "/a | /b | c(n) | Less(arg:n, Subject.top)")]
    [InlineData("/p", "constraint fit(x) = x.fit; type auth+ T(constraint ok) { subject /a; target /b; action c; when ok(target); } inst auth+ p = T(fit);", "/a | /b | c() | Target.fit")]
    [InlineData("/p", "type auth+ T(who, verb, n) { subject who; target /b; action verb; when target.n = n; } inst auth+ p = T(crew, sail, 1 + 1);", "/crew | /b | sail() | Equal(Target.n, 2)")]
    [InlineData("/p", """type auth+ T(set flags) { subject /a; target /b; action c; when target.flag in flags; } inst auth+ p = T(Set{"red"});""", """/a | /b | c() | Includes(Set{"red"}, Target.flag)""")]
    [InlineData("/p", "type oblig T(action fix) { on e; subject /a; target t = /b; do t.fix(); } inst oblig p = T(pump);", "/a | /b | pump() | -")]
    [InlineData("/p", "type auth+ A(int n) { subject s = /a; target /b; action c; when s.n = n; } type auth+ B(int n) extends A(n + 1) { subject /z; action d; } inst auth+ p = B(1);", "/z | /b | d() | Equal(Subject.n, 2)")]
    [InlineData("/p", "type auth+ A { when n < 3; } type auth+ B extends A { subject /a; target /b; action c(n); } inst auth+ p = B;", "/a | /b | c(n) | Less(arg:n, 3)")]
    [InlineData("/g/p", "int n = 1; type auth+ T { subject /a; target /b; action c; when target.n = n; } inst group g { int n = 2; inst auth+ p = T; }", "/a | /b | c() | Equal(Target.n, 1)")]
    [InlineData("/g/p", "type group T(subject s, target t) { inst auth+ p { action c; when s.ok; } } inst group g = T(/a, /b);", "/a | /b | c() | Subject.ok")]
    [InlineData("/r/p", "type role A { int n = 1; inst auth+ p { target /b; action c; when target.n = n; } } type role B extends A { int n = 2; } inst role r = B;", "/r | /b | c() | Equal(Target.n, 2)")]
    [InlineData("/r/p", "type role A { set b = /x; inst auth+ p { target /b; action c; } } type role B extends A { inst auth- p { target b; action d; } } inst role r = B @ /a;", "/a | /x | d() | -")]
    [InlineData("/r/g/p", "type group G { inst auth+ p { target /b; action c; } } type role R(set d) { inst group g = G; } @ d inst role r = R(/a);", "/a | /b | c() | -")]
    [InlineData("/r/p", "inst role r { inst auth+ p { subject s = r; target /b; action c; when s.ok; } } @ /a", "/a | /b | c() | Subject.ok")]
    [InlineData("/crew", "set crew = /a; inst auth+ crew { subject crew; target /b; action crew; }", "/a | /b | crew() | -")]
    [InlineData("/l/p", "type role R { } type rel L(R r) { inst auth+ p { subject r; target /b; action c; } } type mstruct M { inst role r = R @ /a; } inst rel l = L(/m/r); mstruct m = M;", "/a | /b | c() | -")]
    [InlineData("/g/p", "inst group g { import /lib; inst auth+ p = T; } type group L(set s) { type auth+ T { subject s; target /b; action c; } } inst group lib = L(/a);", "/a | /b | c() | -")]
    [InlineData("/p", "inst auth+ p = /lib/T(); inst group lib { type auth+ T { subject /a; target /b; action c; } }", "/a | /b | c() | -")]
    [InlineData("/p", "import lib; set a = /mine; inst auth+ p { subject a; target b; action c; } inst group lib { set a = /theirs; set b = /x; }", "/mine | /x | c() | -")]
    public void A_policy_comes_out_flat(string name, string text, string expected) =>
        Assert.Equal(expected, BoundText.Of(Loaded.Policy<BasicPolicy>(text, name)));

    [Fact]
    public void Composites_know_their_members_and_roles()
    {
        var policies = Loaded.Valid("""
            type role Hand { inst auth+ haul { target /ropes; action haul; } }
            type role Bosun extends Hand { }
            type rel Watch(Hand lead) { inst role lookout { } }
            type mstruct Ship { inst rel watch = Watch(bosun); role bosun = Bosun; }
            inst mstruct /fleet/tern = Ship;
            """);

        Assert.Equal(
            ["/fleet/tern", "/fleet/tern/bosun", "/fleet/tern/bosun/haul", "/fleet/tern/watch", "/fleet/tern/watch/lookout"],
            policies.All.Select(policy => policy.Name));
        Assert.Equal(["Ship", "Bosun", null, "Watch", null], policies.All.Select(policy => policy.TypeName));
        Assert.All(policies.All.Skip(1), policy => Assert.Contains(policy, policy.Parent!.Policies));
        Assert.Equal(["/fleet/tern/bosun", "/fleet/tern/watch/lookout"], policies.All.OfType<RelationshipPolicy>().Single().Roles.Select(role => role.SubjectDomain));
    }
}
