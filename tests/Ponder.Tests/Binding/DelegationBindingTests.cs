using Ponder.Model;

namespace Ponder.Tests.Binding;

public sealed class DelegationBindingTests
{
    private const string Rules = """
        inst auth+ helm { subject /mates; target /boats; action sail(knots) { in knots = 5; }, moor; }
        inst auth+ all { subject /owners; target /boats; action * { result = null; }; }
        """;

    [Theory]
    [InlineData("inst deleg+ (helm) p { grantee /g; }", "/mates | /boats | sail(knots) {In:knots = 5}, moor() | -")]
    [InlineData("inst deleg+ (/helm) p { grantee /g; subject /s; target /t; action Sail, sail; }", "/s | /t | sail(knots) {In:knots = 5} | -")]
    [InlineData("inst deleg+ (all) p { grantee /g; action sell, retract(/helm); }", "/owners | /boats | sell() {Result = null}, retract(/helm) {Result = null} | -")]
    [InlineData("inst deleg+ (helm) p { grantee g = /g; action moor; when g.age > subject.age; }", "/mates | /boats | moor() | Greater(Grantee.age, Subject.age)")]
    [InlineData("inst deleg- (helm) p { grantee /g; action *; when knots > target.top; }", "/mates | /boats | sail(knots) {In:knots = 5}, moor() | Greater(arg:knots, Target.top)")]
    [InlineData("type deleg+ (helm) T { grantee /g; action moor; } inst deleg+ p = T;", "/mates | /boats | moor() | -")]
    [InlineData("type deleg+ (helm) T { grantee /g; action moor; } inst deleg+ (all) p = T;", "/owners | /boats | moor() {Result = null} | -")]
    [InlineData("type deleg+ (right) T(right) { grantee /g; action moor; } inst deleg+ p = T(helm);", "/mates | /boats | moor() | -")]
    public void A_delegation_takes_what_it_leaves_out_from_its_authorisation(string text, string expected) =>
        Assert.Equal(expected, BoundText.Of(Loaded.Policy<DelegationPolicy>(Rules + text)));

    [Theory]
    [InlineData("time.duration(1.5)", "GrantYoungerThan(01:30:00)")]
    [InlineData("""time.duration("2d") and knots < 3""", "And(GrantYoungerThan(2.00:00:00), Less(arg:knots, 3))")]
    public void A_lifetime_is_hours_or_a_duration(string valid, string expected)
    {
        var policy = Loaded.Policy<DelegationPolicy>(Rules + $"inst deleg+ (helm) p {{ grantee /g; hops 1 + 2; valid {valid}; }}");

        Assert.Equal((expected, 3, "/g"), (BoundText.Of(policy.Validity), policy.Hops, policy.Grantee));
    }

    [Fact]
    public void Each_instance_of_a_role_delegates_its_own_authorisation()
    {
        var policies = Loaded.Valid("""
            type role Mate { inst deleg+ (helm) lend { grantee /g; } auth+ helm { target /boats; action sail; } }
            inst role a = Mate; role b = Mate;
            """);

        Assert.Same(policies.Find("/b/helm"), Assert.IsType<DelegationPolicy>(policies.Find("/b/lend")).Authorization);
    }
}
