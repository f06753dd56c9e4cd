using System.Text.Json.Nodes;
using Microsoft.Extensions.Time.Testing;
using Ponder.Domains;
using Ponder.Model;
using Ponder.Syntax;
using Ponder.Values;

namespace Ponder.Testing;

/// <summary>A real engine on a fake clock, which takes a scenario's steps one at a time.</summary>
internal sealed class Simulation : IAsyncDisposable
{
    private readonly ObligationRecorder _obligations;
    private readonly Dictionary<string, Guid> _grants = [];

    /// <exception cref="PolicyException">The policies do not load.</exception>
    /// <exception cref="ScenarioException">There are no policies to load.</exception>
    public Simulation(ScenarioFile scenario, Action<PonderBuilder>? configure = null)
    {
        var clock = new FakeTimeProvider(scenario.Start.ToUniversalTime());
        var builder = new PonderBuilder();
        if (scenario.Policies is not null)
        {
            builder.AddPolicies(scenario.Policies);
        }

        if (scenario.Domains is { } domains)
        {
            builder.Recipe.Directories.Add((scenario.Name, _ => WellSpelt(domains, scenario.Name, new(builder.Recipe.Descriptions))));
        }

        configure?.Invoke(builder);
        if (builder.Recipe.Policies.Count == 0)
        {
            throw new ScenarioException($"{scenario.Name}: the scenario has no \"policies\"");
        }

        // Last, so that a set-up which is shared with the application cannot bring the real clock in.
        builder.Configure(options => (options.TimeProvider, options.TimeZone) = (clock, scenario.Zone ?? options.TimeZone));
        _obligations = new(clock);
        Engine = _obligations.Start(builder);
        Warnings = [.. Engine.Administrator.Warnings, .. Misspellings.In(scenario, Engine.Keeper.Snapshot)];
    }

    public PonderEngine Engine { get; }

    /// <summary>What looks wrong in the policies and in the scenario.</summary>
    public IReadOnlyList<Diagnostic> Warnings { get; }

    /// <summary>The policies that have had a part in a step's outcome.</summary>
    public HashSet<Policy> Exercised => _obligations.Exercised;

    /// <summary>The latest step's call, if it was a <c>check</c>.</summary>
    public SimulatedCall? Call { get; private set; }

    /// <summary>The latest step's objects, if it was a listing.</summary>
    public IReadOnlyList<ObjectRef> Listed { get; private set; } = [];

    /// <summary>Takes a step, and returns its output.</summary>
    public async Task<JsonObject> RunAsync(ScenarioStep step, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        _obligations.Failing = step.Failing;
        (Call, Listed) = (null, []);
        JsonObject output = [];
        switch (step.Kind)
        {
            case StepKind.Check:
                Call = new(Engine.Keeper.Snapshot, step, Engine.Keeper.Authorizer);
                output = Call.ToJson();
                break;
            case StepKind.Targets:
                output["objects"] = Show(Listed = Engine.Authorizer.ListTargets(step.Subject, step.Name, step.Arguments, step.Context));
                break;
            case StepKind.Subjects:
                output["objects"] = Show(Listed = Engine.Authorizer.ListSubjects(step.Name, step.Target, step.Arguments, step.Context));
                break;
            case StepKind.Raise:
                _obligations.Raise(step.Name, step.Arguments?.ToArray() ?? []);
                break;
            case StepKind.At:
                await _obligations.AdvanceAsync(step.Instant.ToUniversalTime()).ConfigureAwait(false);
                break;
            default:
                output = await TryChangeAsync(step, cancellationToken).ConfigureAwait(false);
                break;
        }

        output["actions"] = await _obligations.TakeActionsAsync().ConfigureAwait(false);
        return output;
    }

    /// <summary>Explains a <c>check</c> step, without reporting it again.</summary>
    public Explanation Explain(ScenarioStep step) => Engine.Authorizer.Explain(step.Subject, step.Name, step.Target, step.Arguments, step.Context);

    public ValueTask DisposeAsync() => Engine.DisposeAsync();

    // A scenario is read before any class is described, so its ids are checked only now.
    private static ObjectDirectory WellSpelt(ObjectDirectory domains, string scenario, IdSpellings spellings)
    {
        foreach (var stored in domains.Objects.Entries())
        {
            if (spellings.Correct(stored.Ref) is { } right)
            {
                throw new PolicyException([Problems.IdSpeltOtherwise.At(new(new(scenario, ""), 0, 0), stored.Ref, right)]);
            }
        }

        return domains;
    }

    private static JsonArray Show(IEnumerable<ObjectRef> objects) => ValueJson.Texts(objects.Select(item => item.ToString()));

    private static ChangeSet ChangesOf(ScenarioStep step) => step switch
    {
        { Kind: StepKind.Disable } => new ChangeSet().Disable(step.Name),
        { Kind: StepKind.Enable } => new ChangeSet().Enable(step.Name),
        { Kind: StepKind.Add, Member: { } domain } => new ChangeSet().AddDomain(domain.Text, step.Domain.Text),
        { Kind: StepKind.Add, Subject: PonderObject described } => Store(described, step.Domain),
        { Kind: StepKind.Add } => new ChangeSet().AddMember((ObjectRef)step.Subject!, step.Domain.Text),
        { Member: { } domain } => new ChangeSet().DetachDomain(domain.Text, step.Domain.Text),
        _ => new ChangeSet().RemoveMember(step.Subject is PonderObject described ? described.Ref : (ObjectRef)step.Subject!, step.Domain.Text),
    };

    private static ChangeSet Store(PonderObject described, DomainPath domain)
    {
        var changes = described.Paths.Prepend(domain).Aggregate(new ChangeSet(), (set, path) => set.AddMember(described.Ref, path.Text));
        return described.Bag.Fields.Aggregate(changes, (set, field) => set.SetAttribute(described.Ref, field.Name, field.Value));
    }

    private async Task<JsonObject> TryChangeAsync(ScenarioStep step, CancellationToken cancellationToken)
    {
        try
        {
            await (step.Kind switch
            {
                StepKind.Delegate => DelegateAsync(step, cancellationToken),
                StepKind.Revoke => RevokeAsync(step, cancellationToken),
                _ => Engine.Administrator.ApplyAsync(ChangesOf(step), cancellationToken),
            }).ConfigureAwait(false);
            return new() { ["ok"] = true };
        }
        catch (Exception error) when (error is ChangeRefusedException or AccessDeniedException)
        {
            return new() { ["ok"] = false, ["error"] = error.Message };
        }
    }

    private async Task DelegateAsync(ScenarioStep step, CancellationToken cancellationToken)
    {
        if (step.Label is not null && _grants.ContainsKey(step.Label))
        {
            throw new ChangeRefusedException($"There is already a grant labelled '{step.Label}'.");
        }

        var grant = await Engine.Delegations.DelegateAsync(step.Name, step.Subject, step.Target, step.Actions, step.Only, cancellationToken).ConfigureAwait(false);
        if (step.Label is not null)
        {
            _grants[step.Label] = grant.Id;
        }
    }

    private Task RevokeAsync(ScenarioStep step, CancellationToken cancellationToken) =>
        !_grants.TryGetValue(step.Name, out var grant) ? throw new ChangeRefusedException($"No grant is labelled '{step.Name}'.")
        : step.Subject is null ? Engine.Administrator.RevokeGrantAsync(grant, cancellationToken)
        : Engine.Delegations.RevokeAsync(grant, step.Subject, cancellationToken);
}
