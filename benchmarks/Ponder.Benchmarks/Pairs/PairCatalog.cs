namespace Ponder.Benchmarks.Pairs;

internal static class PairCatalog
{
    private static readonly int[] Sizes = [100, 1_000, 10_000];

    /// <summary>Only the pairs whose name holds this are run.</summary>
    public static string Only { get; set; } = "";

    public static IEnumerable<PairEntry> Chosen => All().Where(entry => entry.Name.Contains(Only, StringComparison.Ordinal));

    private static IEnumerable<PairEntry> All() =>
    [
        .. Sizes.Select(r => new PairEntry($"strings-{r}", Row.Text($"Roles by string ids, R = {r:N0}"), "floor", 2, () => new StringPair(r, Pair.Batch))),
        new("strings-all", "The same, rotating over all 100,000 users", "floor", 2, () => new StringPair(10_000, 100_000)),
        .. Sizes.Select(r => new PairEntry($"handles-{r}", Row.Text($"Roles by handles, R = {r:N0}"), "handle floor", 3, () => new HandlePair(r))),
        new("owner", "Owner check on a described class", "resource handler", 1 / 8.0, () => new OwnerPair()),
        new("policies", "100,000 policies, over 1,000,000 users", "100 over the same users", 2, () => new PolicyCountPair()),
        new("policies-and-users", "The same, against R = 100", "100 over 1,000 users", 2, () => new ScalingPair(new(100), new(100_000))),
        new("depth", "Domains 50 deep", "Ponder 1 deep", 2, () => new ScalingPair(new(100), new(100, depth: 50))),
        .. RealDataPair.Names.Select(name => new PairEntry(name, $"Real data, {name}", "floor", 4, () => new RealDataPair(name))),
        .. Enum.GetValues<CallShape>().SelectMany(Calls),
        new("grants", "A check beside 100,000 live grants", "Ponder with none", 2, () => new GrantPair(throughGrants: false)),
        new("grants-through", "A permit through one of those grants", "a direct permit", null, () => new GrantPair(throughGrants: true)),
    ];

    private static IEnumerable<PairEntry> Calls(CallShape shape)
    {
        var (name, work) = ($"proxy-{shape}", shape switch
        {
            CallShape.Sync => "A guarded call, synchronous",
            CallShape.Entity => "A guarded call with an owner check on its `[Target]`",
            _ => $"A guarded call, `{shape}<T>`",
        });
        yield return new(name, work, "empty proxy", 2, () => new ProxyPair(shape, hasFilter: false), MayAllocateAsBaseline: true);
        yield return new(name + "-filter", "The same, with a filter", "decorator", null, () => new DecoratorPair(new(shape, hasFilter: true)));
    }
}
