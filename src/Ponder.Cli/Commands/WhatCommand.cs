using System.CommandLine;
using System.Text.Json.Nodes;
using Ponder.Cli.Shell;
using Ponder.Testing;

namespace Ponder.Cli.Commands;

internal sealed class WhatCommand : RequestCommand
{
    private readonly Option<ObjectRef> _subject;
    private readonly Option<string> _action;

    public WhatCommand()
        : base("what", "List what a subject may do to stored targets, and the policies that apply to it.", "ponder what policies.pdr --domains domains.json --subject User:ann", needsDomains: true)
    {
        _subject = DeclareObject("--subject", "Who asks.");
        _action = DeclareAction(required: false);
    }

    protected override ExitCode Answer(Question question, ParseResult given, Terminal terminal)
    {
        var subject = given.GetValue(_subject);
        NoteIfNotStored(question, subject, terminal);
        var permits = new PermitList(
            question.Engine,
            new() { Kind = StepKind.Targets, Name = given.GetValue(_action) ?? "", Subject = subject, Arguments = question.Arguments, Context = question.Context },
            terminal);
        var policies = question.Engine.Authorizer.ListPolicies(subject);
        if (question.WantsJson)
        {
            var output = permits.ToJson("target");
            output["policies"] = new JsonArray([.. policies.Select(found => new JsonObject
            {
                ["policy"] = found.Policy.Name,
                ["kind"] = found.Policy.Kind,
                ["asSubject"] = found.AsSubject,
                ["asTarget"] = found.AsTarget,
            }.At(found.Policy.Location))]);
            terminal.Out.Json(output);
            return ExitCode.Fine;
        }

        permits.Print(terminal.Out, $"{subject} is permitted nothing on any stored target.");
        Print($"Policies with {subject} as subject", [.. policies.Where(found => found.AsSubject)], terminal.Out);
        Print($"Policies with {subject} as target", [.. policies.Where(found => found.AsTarget)], terminal.Out);
        return ExitCode.Fine;
    }

    private static void Print(string heading, List<ApplicablePolicy> policies, Channel output)
    {
        if (policies.Count == 0)
        {
            return;
        }

        output.Line();
        output.Line(heading, Style.Strong);
        foreach (var policy in policies.Select(found => found.Policy))
        {
            output.Line($"  {policy.Kind} {policy.Name} at {policy.Location}: {string.Join(", ", policy.Actions)}"
                + (policy.Target is null ? "" : $" on {Words.OneLine(policy.Target)}") + (policy.When is null ? "" : $" when {Words.OneLine(policy.When)}"));
        }
    }
}
