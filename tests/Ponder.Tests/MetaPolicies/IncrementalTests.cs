using Ponder.MetaPolicies;

namespace Ponder.Tests.MetaPolicies;

/// <summary>The engine here has no meta-policy in force, so every state is reached; monitors beside it judge those states with all of them on.</summary>
public sealed class IncrementalTests
{
    private const string Policies = """
        inst auth+ p1 { subject /a; target <Doc> /c; action x; }
        inst auth+ p2 { subject /b - /a/x; target /c + /d; action y; }
        inst auth+ p3 { subject /c->select(o | o.n > 1); target /b ^ /d; action x, z; }
        inst auth- p4 { subject <User> {"0", "1"}; target /a/x; action y; }
        inst auth+ p5 { subject /d->select(o | o.pal in /a); target /d->select(o | o.n = context.n); action y; }
        inst role r1 { } @ /a
        inst role r2 { } @ /b
        inst role r3 { } @ /d
        """;

    private static readonly string[] Bodies =
    [
        "[z] = /a->intersection(/b); z->notEmpty",
        "[z] = self.roles->select(r | r.subject->size > 2); z->notEmpty",
        "[z] = self.policies->select(p | p.subject->size = p.target->size); z->notEmpty",
        "[z] = self.policies->select(p, q | p.action->exists(a | a.name = \"x\") and p.subject->intersection(q.target)->notEmpty and q.name <> \"/p5\"); z->size > 2",
        "[z] = self.policies->select(p, q | p.subject->size > 1 and p.subject->intersection(q.subject)->size > 1 and p <> q); z->notEmpty",
        "[z] = self.policies->select(p, q | p.target->intersection(q.subject)->oclIsKindOf(User)); z->size > 4",
        "[z] = 0; not self.roles->forAll(r, s | r <> s implies r.subject->excludesAll(s.subject))",
        "[z] = /a->reject(u | u in /b); z->notEmpty",
        "[z] = /b->select(u | u.n > 1); z->size > 1",
        "[z] = /c->select(u | u.pal <> null and u.pal in /a); z->notEmpty",
        "[z] = /d->select(u | u.n <> null and u.n > /a->size); z->notEmpty",
        "[z] = /d->select(u | u.n = 3 and /a->size > 1); z->notEmpty",
        "[z] = /a->select(u | self.roles->select(r | r.subject->includes(u))->size > 1); z->notEmpty",
        "[z] = self.roles->select(r | r.subject->exists(u | u.n <> null and u.n > 2)); z->notEmpty",
        "[z] = /c->select(u, v | u <> v and u.n <> null and v.n <> null and u.n = v.n); z->notEmpty",
        "[y] = /b->collect(u | u.id); [z] = /c->select(u | y->includes(u.id)); z->notEmpty",
        "[z] = 0; /a->union(/b)->intersection(/c)->size = 1 xor self.policies->exists(p | p.subject->isEmpty)",
    ];

    private static readonly string[] Paths = ["/a", "/a/x", "/a/y", "/b", "/c", "/d", "/e"];

    [Theory]
    [InlineData(1, 8)]
    [InlineData(2, 4)]
    [InlineData(3, 12)]
    [InlineData(4, 300)]
    public async Task CheckingChangesAgreesWithCheckingFromScratch(int seed, int objects)
    {
        var random = new Random(seed);
        var metas = string.Concat(Bodies.Select((body, i) => $"inst meta /m{i} raises e(z) {{ {body}; }}\n"));
        using var engine = TestEngine.Of(Policies);
        var diagnostics = new Ponder.Syntax.DiagnosticBag();
        var loaded = Ponder.Binding.PolicyLoader.Start([new Ponder.Binding.TextInput("all", Policies + metas)], engine.Keeper.Settings.Host, diagnostics)();
        Assert.False(diagnostics.HasErrors, string.Join('\n', diagnostics.ToList()));
        var index = new Ponder.Compilation.RuleIndex(new(loaded.Policies, loaded.Sources), null);
        var first = engine.Keeper.Snapshot;
        var world = new Ponder.Domains.World(first.Directory, new(index.Landmarks, first.Directory.LinksVersion), first.World.Shapes);
        var monitor = new MetaMonitor();
        List<Ponder.Domains.ObjectDirectory> history = [];
        HashSet<string> outcomes = [];
        for (var step = 0; step < (objects > 100 ? 40 : 200); step++)
        {
            for (var changes = random.Next(1, 2 + (objects / 5)); changes > 0; changes--)
            {
                await Record.ExceptionAsync(() => engine.Administrator.ApplyAsync(RandomChange(random, objects), TestContext.Current.CancellationToken));
            }

            // Going back is what follows a refusal.
            history.Add(engine.Keeper.Snapshot.Directory);
            world = world.With(random.Next(4) == 0 ? history[Math.Max(0, step - 2)] : history[step]);
            var snapshot = first with { Index = index, World = world };

            var expected = Show(new MetaMonitor().Examine(snapshot));
            Assert.Equal(expected, Show(monitor.Examine(snapshot)));
            outcomes.Add(string.Join('\n', expected));
        }

        Assert.True(outcomes.Count > 20, "The changes hardly varied the outcome.");
    }

    private static string[] Show(List<Violation> violations) => [.. violations.Select(violation => $"{violation.Diagnostic.Message} {violation.Arguments[0]}")];

    private static ChangeSet RandomChange(Random random, int objects)
    {
        var item = Any();
        return random.Next(40) switch
        {
            < 12 => new ChangeSet().AddMember(item, Path()),
            < 20 => new ChangeSet().RemoveMember(item, Path()),
            < 23 => new ChangeSet().RemoveObject(item),
            < 28 => new ChangeSet().PutObject(new PonderObject(item.Type, item.Id).In(Path()).With("n", random.Next(4))),
            < 34 => new ChangeSet().SetAttribute(item, "n", random.Next(4)),
            < 39 => new ChangeSet().SetAttribute(item, "pal", Any()),
            _ when objects > 100 => new ChangeSet().AddDomain("/e"),
            _ => random.Next(3) == 0 ? new ChangeSet().AddDomain("/e", "/b") : new ChangeSet().DetachDomain("/e", "/b"),
        };

        ObjectRef Any() => new(random.Next(2) == 0 ? "User" : "Doc", $"{random.Next(objects / 2)}");

        string Path() => Paths[random.Next(Paths.Length)];
    }
}
