using System.Globalization;

namespace Ponder.Benchmarks.Workloads;

/// <summary>One request, with strings of its own, as a caller's would be.</summary>
internal readonly record struct Ask(ObjectRef Subject, string Action, ObjectRef Target, bool IsPermitted);

/// <summary>R roles and 10R users. User i has role i/10, and one policy for each role j lets it read data j/10.</summary>
/// <param name="roles">R.</param>
/// <param name="depth">How many domains deep a user is below its role's.</param>
internal sealed class RoleWorkload(int roles, int depth = 1) : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("ponder-bench");

    public int Users => roles * 10;

    public string Folder => _folder.FullName;

    public static PonderBuilder BuilderFor(string folder) =>
        new PonderBuilder().AddPolicies(Path.Combine(folder, "policies.pdr")).AddDomains(Path.Combine(folder, "domains.json"));

    public static string Name(string prefix, int number) => prefix + number.ToString(CultureInfo.InvariantCulture);

    public void Dispose() => _folder.Delete(recursive: true);

    public RoleWorkload WriteFiles()
    {
        File.WriteAllLines(
            Path.Combine(Folder, "policies.pdr"),
            Enumerable.Range(0, roles).Select(j => $"inst auth+ p{j} {{ subject /roles/r{j}; target /data/d{j / 10}; action read; }}"));
        var below = string.Concat(Enumerable.Repeat("/in", depth - 1));
        File.WriteAllLines(Path.Combine(Folder, "domains.json"),
        [
            "{\"objects\": {",
            .. Enumerable.Range(0, Users).Select(i => $"\"User:user{i}\": {{\"in\": [\"/roles/r{i / 10}{below}\"]}},"),
            .. Enumerable.Range(0, roles / 10).Select(k => $"\"Data:data{k}\": {{\"in\": [\"/data/d{k}{below}\"]}},"),
            "}}",
        ]);
        return this;
    }

    public PonderEngine Load() => BuilderFor(WriteFiles().Folder).Build();

    /// <summary>Requests in a fixed random order, half of them denied. With as many as there are users, each user comes once.</summary>
    public Ask[] Requests(int count)
    {
        var random = new Random(1);
        int[] users = [.. Enumerable.Range(0, Users)];
        random.Shuffle(users);
        var sets = roles / 10;
        bool[] permitted = [.. Enumerable.Range(0, count).Select(i => i % 2 == 0)];
        random.Shuffle(permitted);
        return [.. Enumerable.Range(0, count).Select(i =>
        {
            var user = users[i % Users];
            var data = permitted[i] ? user / 100 : ((user / 100) + random.Next(1, sets)) % sets;
            return new Ask(new("User", Name("user", user)), "read", new("Data", Name("data", data)), permitted[i]);
        })];
    }

    public Floor BuildFloor()
    {
        var floor = new Floor();
        floor.Actions["read"] = 0;
        for (var i = 0; i < Users; i++)
        {
            floor.Subjects[Name("user", i)] = i / 10;
        }

        for (var j = 0; j < roles; j++)
        {
            floor.Targets[Name("data", j / 10)] = j / 10;
            floor.Permits.Add(Floor.Key(j, 0, j / 10));
        }

        return floor;
    }
}
