using System.CommandLine;
using System.Text.Json;
using System.Text.Json.Nodes;
using Ponder.Cli.Comparing;
using Ponder.Cli.Shell;
using Ponder.Model;
using Ponder.Testing;

namespace Ponder.Cli.Commands;

internal sealed class DiffCommand : ToolCommand
{
    private const int MostNamed = 8;

    private readonly Argument<string> _old;
    private readonly Argument<string> _new;
    private readonly Option<string?> _domains;
    private readonly Option<bool> _all;
    private readonly HostOptions _host;
    private readonly Option<bool> _json;

    public DiffCommand()
        : base("diff", "Show who gains and who loses what between two versions of the policies; exit 1 if anyone gains.", "ponder diff old.pdr new.pdr --domains domains.json")
    {
        _old = Declare(Common.Policy("OLD"));
        _new = Declare(Common.Policy("NEW"));
        _domains = Declare(Common.Domains());
        _all = Declare(new Option<bool>("--all") { Description = "Name every object, instead of the first few of a group.", Arity = ArgumentArity.Zero });
        _host = new(this);
        _json = Declare(Common.Json());
    }

    public override async Task<ExitCode> RunAsync(ParseResult given, Terminal terminal, CancellationToken cancellationToken)
    {
        var directory = Engines.ReadDomains(given.GetValue(_domains));
        await using var old = Engines.Load(given.GetRequiredValue(_old), directory, host: _host.Read(given));
        await using var @new = Engines.Load(given.GetRequiredValue(_new), directory, host: _host.Read(given));
        terminal.Error.Diagnostics(@new.Administrator.Warnings);
        var changes = PolicyChange.Between(old.Administrator.Policies, @new.Administrator.Policies);
        var comparison = new AccessComparison(old.Keeper.Snapshot, @new.Keeper.Snapshot);
        var findings = comparison.Run(terminal);
        if (comparison.SkippedStoredObjects)
        {
            terminal.Error.Line("note: the change concerns too many stored objects to name them, so each finding gives one example", Style.Caution);
        }

        var (gains, losses) = (findings.FindAll(finding => finding.Cause.IsGain), findings.FindAll(finding => !finding.Cause.IsGain));
        if (given.GetValue(_json))
        {
            terminal.Out.Json(new JsonObject
            {
                ["policies"] = new JsonArray([.. changes.Select(ToJson)]),
                ["gains"] = new JsonArray([.. gains.Select(ToJson)]),
                ["losses"] = new JsonArray([.. losses.Select(ToJson)]),
            });
        }
        else
        {
            var names = new PartyNames(directory, given.GetValue(_all) ? int.MaxValue : MostNamed);
            Print(changes, terminal.Out);
            Print("Gains", gains, names, terminal.Out);
            Print("Losses", losses, names, terminal.Out);
            terminal.Out.Line(findings.Count == 0 ? "Nobody gains or loses." : $"{Words.Count(gains.Count, "gain")}, {Words.Count(losses.Count, "loss", "losses")}.", gains.Count > 0 ? Style.Bad : Style.Good);
            if (changes.Exists(change => change.Kind is "oblig" or "meta" or "script"))
            {
                terminal.Out.Line("Obligations, scripts and meta-policies permit nothing, so their changes are listed but not weighed.", Style.Caution);
            }
        }

        return gains.Count > 0 ? ExitCode.Finding : ExitCode.Fine;
    }

    private static void Print(List<PolicyChange> changes, Channel output)
    {
        if (changes.Count == 0)
        {
            return;
        }

        output.Line("Policies", Style.Strong);
        foreach (var change in changes)
        {
            output.Line($"  {change.Change} {change.Kind} {change.Name} at {change.Location}");
            change.Removed.ForEach(element => output.Line($"    - {element}", Style.Faint));
            change.Added.ForEach(element => output.Line($"    + {element}"));
        }

        output.Line();
    }

    private static void Print(string heading, List<Finding> findings, PartyNames names, Channel output)
    {
        if (findings.Count == 0)
        {
            return;
        }

        output.Line(heading, Style.Strong);
        foreach (var (cause, subjects, actions, targets) in findings)
        {
            var named = string.Join(", ", actions.Select(action => action == ActionPattern.Wildcard ? "any other action" : action));
            output.Line($"  {(cause.IsGain ? '+' : '-')} {named}{Manner(cause)}  ({cause.Policy.Kind} {cause.Policy.Name})", cause.IsGain ? Style.Bad : Style.Caution);
            output.Line($"      who: {names.Show(subjects)}");
            output.Line($"      on:  {names.Show(targets)}");
            if (cause.Condition is not null)
            {
                output.Line($"      conditional, {cause.Condition}");
            }
        }

        output.Line();
    }

    private static string Manner(Cause cause) => (cause.Kind, cause.IsGain) switch
    {
        (WideningKind.Refrain, true) => ", no longer refrained from, though not permitted",
        (WideningKind.Refrain, false) => ", now refrained from, besides not being permitted",
        (WideningKind.Filter, true) => $", without the filter '{cause.Filter}'",
        (WideningKind.Filter, false) => $", now with the filter '{cause.Filter}'",
        (WideningKind.FilterCondition, true) => $", no longer refused by the condition of '{cause.Filter}'",
        (WideningKind.FilterCondition, false) => $", now refused by the condition of '{cause.Filter}'",
        (WideningKind.FilterClash, _) => $", where another filter may now undo '{cause.Filter}'",
        (WideningKind.Delegation, _) => ", by delegation",
        _ => "",
    };

    private static JsonObject ToJson(PolicyChange change) => new JsonObject
    {
        ["policy"] = change.Name,
        ["kind"] = change.Kind,
        ["change"] = change.Change,
        ["removed"] = ValueJson.Texts(change.Removed),
        ["added"] = ValueJson.Texts(change.Added),
    }.At(change.Location);

    private static JsonObject ToJson(Finding finding) => new()
    {
        ["kind"] = JsonNamingPolicy.CamelCase.ConvertName(finding.Cause.Kind.ToString()),
        ["policy"] = finding.Cause.Policy.Name,
        ["filter"] = finding.Cause.Filter,
        ["actions"] = ValueJson.Texts(finding.Actions),
        ["subjects"] = ValueJson.Texts(finding.Subjects.Objects.Select(item => item.ToString())),
        ["otherSubjects"] = ValueJson.Texts(finding.Subjects.Others),
        ["targets"] = ValueJson.Texts(finding.Targets.Objects.Select(item => item.ToString())),
        ["otherTargets"] = ValueJson.Texts(finding.Targets.Others),
        ["conditional"] = finding.Cause.Condition is not null,
        ["condition"] = finding.Cause.Condition,
    };
}
