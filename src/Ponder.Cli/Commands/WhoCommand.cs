using System.CommandLine;
using Ponder.Cli.Shell;
using Ponder.Testing;

namespace Ponder.Cli.Commands;

internal sealed class WhoCommand : RequestCommand
{
    private readonly Option<string> _action;
    private readonly Option<ObjectRef> _target;

    public WhoCommand()
        : base("who", "List the stored subjects that may act on a target.", "ponder who policies.pdr --domains domains.json --action read --target Doc:1", needsDomains: true)
    {
        _action = DeclareAction(required: false);
        _target = DeclareObject("--target", "What it is done to.");
    }

    protected override ExitCode Answer(Question question, ParseResult given, Terminal terminal)
    {
        var target = given.GetValue(_target);
        NoteIfNotStored(question, target, terminal);
        var permits = new PermitList(
            question.Engine,
            new() { Kind = StepKind.Subjects, Name = given.GetValue(_action) ?? "", Target = target, Arguments = question.Arguments, Context = question.Context },
            terminal);
        if (question.WantsJson)
        {
            terminal.Out.Json(permits.ToJson("subject"));
        }
        else
        {
            permits.Print(terminal.Out, "No stored subject is permitted.");
        }

        return ExitCode.Fine;
    }
}
