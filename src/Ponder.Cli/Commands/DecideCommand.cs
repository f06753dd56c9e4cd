using System.CommandLine;
using System.Text.Json.Nodes;
using Ponder.Cli.Shell;
using Ponder.Testing;

namespace Ponder.Cli.Commands;

internal sealed class DecideCommand : RequestCommand
{
    private readonly Option<ObjectRef> _subject;
    private readonly Option<string> _action;
    private readonly Option<ObjectRef> _target;

    public DecideCommand()
        : base(
            "decide",
            "Decide one request: print permit, deny or refrain, and then why.",
            "ponder decide policies.pdr --domains domains.json --subject User:ann --action pay --target Account:1 --arg amount=200",
            needsDomains: false)
    {
        _subject = DeclareObject("--subject", "Who asks.");
        _action = DeclareAction(required: true);
        _target = DeclareObject("--target", "What it is done to.");
    }

    protected override ExitCode Answer(Question question, ParseResult given, Terminal terminal)
    {
        var (subject, action, target) = (given.GetValue(_subject), given.GetRequiredValue(_action), given.GetValue(_target));
        var explanation = question.Engine.Authorizer.Explain(subject, action, target, question.Arguments, question.Context);
        var call = new SimulatedCall(
            question.Engine.Keeper.Snapshot, new() { Name = action, Subject = subject, Target = target, Arguments = question.Arguments, Context = question.Context });
        var output = call.ToJson();
        if (question.WantsJson)
        {
            output.Remove("result");
            output.Remove("out");
            output["hasFilters"] = call.Decision.HasFilters;
            output["summary"] = explanation.Summary;
            output["deciding"] = Show(explanation.Deciding);
            output["nearMisses"] = Show(explanation.NearMisses);
            terminal.Out.Json(output);
        }
        else
        {
            terminal.Out.Line(call.Word, call.Decision.IsPermitted ? Style.Good : Style.Bad);
            terminal.Out.Lines(explanation.ToString());
            if (call.Decision.HasFilters && question.Arguments is not null)
            {
                terminal.Out.Line($"  arguments after filters: {ValueJson.Show(output["args"])}");
            }

            terminal.Out.Flush();
        }

        if (!call.Decision.IsPermitted)
        {
            NoteIfNotStored(question, subject, terminal);
            NoteIfNotStored(question, target, terminal);
        }

        return call.Decision.IsPermitted ? ExitCode.Fine : ExitCode.Finding;
    }

    private static JsonArray Show(IEnumerable<PolicyFinding> findings) =>
        [.. findings.Select(finding => new JsonObject { ["policy"] = finding.Policy.Name, ["kind"] = finding.Policy.Kind, ["reason"] = finding.Reason }.At(finding.Location))];
}
