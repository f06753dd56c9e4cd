namespace Ponder.Testing;

/// <summary>The keys that one kind of step takes, and the fields that its output has.</summary>
internal sealed record StepForm(StepKind Kind, string Key, string[] Required, string[] Optional, string[] Outputs)
{
    private static readonly string[] ChangeOutputs = ["ok", "error", "actions"];

    public static IReadOnlyList<StepForm> All { get; } =
    [
        new(StepKind.Check, "check", ["subject", "target"], ["args", "context", "returns", "out"], ["decision", "policies", "args", "result", "out", "actions"]),
        new(StepKind.Targets, "targets", ["subject"], ["args", "context"], ["objects", "actions"]),
        new(StepKind.Subjects, "subjects", ["target"], ["args", "context"], ["objects", "actions"]),
        new(StepKind.Raise, "raise", [], ["args"], ["actions"]),
        new(StepKind.At, "at", [], [], ["actions"]),
        new(StepKind.Delegate, "delegate", ["grantor", "grantee"], ["as", "actions", "only"], ChangeOutputs),
        new(StepKind.Revoke, "revoke", [], ["by"], ChangeOutputs),
        new(StepKind.Add, "add", ["to"], [], ChangeOutputs),
        new(StepKind.Remove, "remove", ["from"], [], ChangeOutputs),
        new(StepKind.Disable, "disable", [], [], ChangeOutputs),
        new(StepKind.Enable, "enable", [], [], ChangeOutputs),
    ];

    /// <summary>Every key that it may have. Any step can set off obligations, so any may say which actions fail.</summary>
    public string[] Keys { get; } = [Key, .. Required, .. Optional, "failing", "expect"];

    public static StepForm Of(StepKind kind) => All.First(form => form.Kind == kind);
}
