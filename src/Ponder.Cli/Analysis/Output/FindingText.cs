using Ponder.Cli.Shell;
using Ponder.Testing;
using Ponder.Values;

namespace Ponder.Cli.Analysis;

/// <summary>Findings for people.</summary>
internal static class FindingText
{
    public static void Write(Channel output, List<Finding> findings, int policies)
    {
        foreach (var finding in findings)
        {
            output.Line($"{finding.Policy.Location}: {finding.Certainty} {finding.Kind.Id}: {finding.Message}", finding.IsCertain ? Style.Bad : Style.Caution);
            foreach (var related in finding.Related)
            {
                output.Line($"  {related.Location}: {related.Kind} {related}", Style.Faint);
            }

            if (finding.Witness is { } witness)
            {
                output.Line($"  witness: {Of(witness)}");
            }
        }

        var certain = findings.Count(finding => finding.IsCertain);
        var found = findings.Count == 0
            ? "no findings"
            : $"{Words.Count(findings.Count, "finding")}: {Words.Count(certain, "certain", "certain")}, {Words.Count(findings.Count - certain, "possible", "possible")}";
        output.Line($"{Words.Count(policies, "policy", "policies")}, {found}.", findings.Count == 0 ? Style.Good : Style.Strong);
    }

    public static string Of(Witness witness) =>
        $"{Party(witness.Subject, witness)} calls {witness.Action}({Fields(witness.Arguments)}) on {Party(witness.Target, witness)} at {Temporal.Format(witness.At)}"
        + (witness.Context.IsKnown ? $", with context {Fields(witness.Context)}" : "")
        + (witness.Result.IsKnown ? $", returning {Show(witness.Result)}" : "")
        + $": {witness.Decision}";

    private static string Party(PonderObject party, Witness witness)
    {
        string[] details =
        [
            witness.Newcomers.Contains(party.Ref) ? "not stored" : "",
            party.Paths.Length > 0 ? $"in {string.Join(" and ", party.Paths)}" : "",
            party.Bag.Fields.Count > 0 ? $"given {Fields(Value.Of(party.Bag))}" : "",
        ];
        return string.Join(", ", details.Where(detail => detail.Length > 0)) is { Length: > 0 } text ? $"{party} ({text})" : party.ToString();
    }

    private static string Fields(Value value) => string.Join(", ", value.Kind switch
    {
        ValueKind.List => value.ToArray().Select(Show),
        ValueKind.Record => value.RecordShape.Fields(value.Instance).Select(field => $"{field.Name} = {Show(field.Value)}"),
        _ => [],
    });

    private static string Show(Value value) => value.Kind == ValueKind.Record ? ValueJson.Show(ValueJson.Of(value)) : value.ToString();
}
