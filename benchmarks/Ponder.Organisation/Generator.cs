using System.Text.Json.Nodes;

namespace Ponder.Organisation;

/// <summary>Departments of five teams, each with 100 policies, 100 users and 100 files. A size always gives the same organisation.</summary>
internal sealed class Generator(int size)
{
    private const int PerDepartment = 100;
    private const int Teams = 5;

    private static readonly string[] Shelves = ["orders", "invoices", "contracts", "reports", "tickets", "payroll", "stock", "plans", "claims", "mail"];
    private static readonly string[] Actions = ["read", "edit", "approve", "pay", "archive", "share", "print", "sign", "close", "assign", "export", "delete"];

    private int Departments => (size + PerDepartment - 1) / PerDepartment;

    public string Domains()
    {
        JsonObject objects = [];
        for (var i = 0; i < Departments * PerDepartment; i++)
        {
            var department = i / PerDepartment;

            // One user in fifty also works for the next department.
            JsonArray teams = [$"/staff/d{department}/t{i % Teams}"];
            if (i % 50 == 7)
            {
                teams.Add($"/staff/d{(department + 1) % Departments}/t0");
            }

            objects[$"User:u{i}"] = new JsonObject { ["in"] = teams, ["attributes"] = new JsonObject { ["level"] = i % 7, ["limit"] = 500 * (1 + (i % 4)) } };
            objects[$"File:f{i}"] = new JsonObject
            {
                ["in"] = new JsonArray($"/files/d{department}/{Shelves[i % Shelves.Length]}"),
                ["attributes"] = new JsonObject { ["owner"] = $"u{i}", ["locked"] = i % 9 == 0 },
            };
        }

        return new JsonObject { ["objects"] = objects }.ToJsonString();
    }

    /// <param name="isEdited">One policy in a hundred has another condition, for <c>diff</c>.</param>
    public IEnumerable<string> Policies(bool isEdited)
    {
        var random = new Random(1);
        var permit = "";
        for (var i = 0; i < size; i++)
        {
            var department = $"d{i / PerDepartment}";
            var subject = $"subject s = /staff/{department}{(random.Next(5) == 0 ? "" : $"/t{random.Next(Teams)}")};";
            var target = $"target t = /files/{department}{(random.Next(8) == 0 ? "" : $"/{Shelves[random.Next(Shelves.Length)]}")};";
            var (action, condition) = (Actions[random.Next(Actions.Length)], Condition(random));
            var when = isEdited && i % PerDepartment == 1 ? " when amount <= 750;" : condition.Length > 0 ? $" when {condition};" : "";
            var filter = random.Next(10) == 0 ? $" {{ result.notes = {(random.Next(2) == 0 ? "null" : "\"hidden\"")}; }}" : "";
            yield return (i % 50) switch
            {
                < 41 => $"inst auth+ {permit = $"permit{i}"} {{ {subject} {target} action {action}(amount){filter}; {when} }}",
                < 46 => $"inst auth- deny{i} {{ {subject} {target} action {action}(amount); {when} }}",
                46 => $"inst refrain refrain{i} {{ {subject} {target} action {action}(amount); {when} }}",
                47 => $"inst deleg+ ({permit}) cover{i} {{ grantee /staff/{department}; valid time.duration(\"8h\"); }}",
                _ => $"inst oblig duty{i} {{ on due{i}(amount); {subject} {target} do t.{action}(amount); }}",
            };
        }
    }

    private static string Condition(Random random) => random.Next(12) switch
    {
        0 => $"amount < {100 * random.Next(1, 20)}",
        1 => $"amount >= {100 * random.Next(1, 20)}",
        2 => $"time.between(\"0{random.Next(6, 10)}00\", \"{random.Next(12, 20)}00\")",
        3 => $"s.level >= {random.Next(1, 6)} and not t.locked",
        4 => "amount <= s.limit",
        5 => "t.owner = s.id or context.supervised",
        6 => "time.dayOfWeek() in Set{\"saturday\", \"sunday\"}",
        _ => "",
    };
}
