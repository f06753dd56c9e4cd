using Ponder.Cli.Comparing;
using Ponder.Cli.Shell;

namespace Ponder.Cli.Tests.Comparing;

/// <summary>Holds the comparison against real grants, made and used under both of two random versions.</summary>
public sealed class DelegationPropertyTests : IDisposable
{
    private const string Domains = """
        { "objects": {
          "User:1": { "in": ["/a"], "attributes": { "level": 1 } }, "User:2": { "in": ["/a/x"], "attributes": { "level": 2 } },
          "User:3": { "in": ["/b"] }, "User:4": { "in": ["/b", "/c"], "attributes": { "level": 2 } }, "Doc:1": { "in": ["/d"] } } }
        """;

    private static readonly string[] Scopes = ["/a", "/a/x", "/b", "/c", "/a + /b", "/b - /c"];
    private static readonly string[] Conditions = ["true", "true", "n < 2", "n > 0", "subject.level > 1"];
    private static readonly ObjectRef[] Users = [.. Enumerable.Range(1, 4).Select(id => new ObjectRef("User", $"{id}"))];

    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Fact]
    public async Task Whatever_a_grant_newly_permits_is_reported_as_a_gain()
    {
        var (domains, gains) = (_workspace.Write("domains.json", Domains), 0);
        for (var seed = 0; seed < 80; seed++)
        {
            var random = new Random(seed);
            string[] before = [.. Enumerable.Range(0, 4).Select(i => Policy(random, i))], after = [.. before];
            after[seed % 4] = Policy(random, seed % 4);
            var (oldFile, newFile) = (_workspace.Write("old.pdr", string.Join('\n', before)), _workspace.Write("new.pdr", string.Join('\n', after)));
            await using PonderEngine old = Engines.Load(oldFile, domains), @new = Engines.Load(newFile, domains);
            var findings = new AccessComparison(old.Keeper.Snapshot, @new.Keeper.Snapshot).Run(new(new(TextWriter.Null), new(TextWriter.Null)));
            var (was, now) = (await DelegatedAsync(old), await DelegatedAsync(@new));
            foreach (var (isGain, request) in now.Except(was).Select(each => (true, each)).Concat(was.Except(now).Select(each => (false, each))))
            {
                // What the grantee could do in its own right is a matter for the plain findings.
                var isOwn = (isGain ? old : @new).Authorizer.Check(request.Grantee, "read", new ObjectRef("Doc", "1"), new { n = request.N }).IsPermitted;
                Assert.True(
                    isOwn || findings.Exists(finding => finding.Cause is { Kind: WideningKind.Delegation } cause && cause.IsGain == isGain),
                    $"seed {seed}, {request}\n{File.ReadAllText(oldFile)}\n---\n{File.ReadAllText(newFile)}");
                gains += isGain && !isOwn ? 1 : 0;
            }
        }

        Assert.NotEqual(0, gains);
    }

    private static async Task<List<(ObjectRef Grantor, ObjectRef Grantee, int N)>> DelegatedAsync(PonderEngine engine)
    {
        List<(ObjectRef, ObjectRef, int)> permitted = [];
        foreach (var (grantor, grantee) in Users.SelectMany(_ => Users, (grantor, grantee) => (grantor, grantee)))
        {
            var withoutGrant = Permitted(grantee);
            try
            {
                var grant = await engine.Delegations.DelegateAsync("/d", grantor, grantee, cancellationToken: TestContext.Current.CancellationToken);
                permitted.AddRange(Permitted(grantee).Except(withoutGrant).Select(n => (grantor, grantee, n)));
                await engine.Administrator.RevokeGrantAsync(grant.Id, TestContext.Current.CancellationToken);
            }
            catch (Exception error) when (error is ChangeRefusedException or AccessDeniedException)
            {
                // A refused grant permits nothing.
            }
        }

        return permitted;

        int[] Permitted(ObjectRef user) => [.. Enumerable.Range(0, 3).Where(n => engine.Authorizer.Check(user, "read", new ObjectRef("Doc", "1"), new { n }).IsPermitted)];
    }

    private static string Policy(Random random, int number)
    {
        var (scope, condition) = (Scopes[random.Next(Scopes.Length)], Conditions[random.Next(Conditions.Length)]);
        return number switch
        {
            0 => $"inst auth+ p {{ subject {scope}; target /d; action read(n); when {condition}; }}",
            1 => $"inst deleg+ (p) d {{ grantee {scope}; }}",
            2 => $"inst deleg- (p) e {{ grantee {scope} - /b; }}",
            _ => $"inst auth- no {{ subject {scope}; target /d; action read(n); when {condition}; }}",
        };
    }
}
