using System.Runtime.InteropServices;
using System.Text.Json;
using Ponder.Syntax;
using Ponder.Values;

namespace Ponder.Domains;

/// <summary>Reads the domains file. A fault is a <see cref="PolicyException"/> that names its line.</summary>
internal static class DomainsFile
{
    public static ObjectDirectory Read(string path) => Read(path, JsonInput.ReadFile(path));

    public static ObjectDirectory Read(string name, ReadOnlySpan<byte> bytes, IdSpellings? spellings = null)
    {
        var json = new JsonInput(name, bytes);
        var directory = Read(ref json, spellings);
        json.End();
        return directory;
    }

    /// <summary>Reads the file's contents where they stand inside other JSON.</summary>
    public static ObjectDirectory Read(ref JsonInput json, IdSpellings? spellings = null)
    {
        json.Expect(JsonTokenType.StartObject, "an object with the keys \"domains\" and \"objects\"");
        var editor = ObjectDirectory.Empty.Edit();
        Dictionary<string, int> positions = [];
        HashSet<string> seen = [];
        while (json.NextKey(out var key))
        {
            switch (seen.Add(key) ? key : throw json.RepeatedKey(key))
            {
                case "domains":
                    ReadDomains(ref json, editor, positions);
                    break;
                case "objects":
                    ReadObjects(ref json, editor, spellings);
                    break;
                default:
                    throw json.UnknownKey(key, "domains", "objects");
            }
        }

        try
        {
            return editor.Build();
        }
        catch (DomainCycleException error)
        {
            throw json.FaultAt(error.Cycle.Max(path => positions.GetValueOrDefault(path.Text)), error.Clause);
        }
    }

    private static void ReadDomains(ref JsonInput json, DirectoryEditor editor, Dictionary<string, int> positions)
    {
        json.Expect(JsonTokenType.StartObject, "an object whose keys are paths");
        List<DomainPath> parents = [];
        while (json.NextKey(out var key))
        {
            var path = json.ToPath(key);
            if (!positions.TryAdd(path.Text, json.Position))
            {
                throw json.RepeatedKey(key);
            }

            ReadEntry(ref json, parents, mayHaveAttributes: false);
            editor.SetLinks(path, parents);
        }
    }

    private static void ReadObjects(ref JsonInput json, DirectoryEditor editor, IdSpellings? spellings)
    {
        json.Expect(JsonTokenType.StartObject, "an object whose keys are Type:id");
        List<DomainPath> domains = [];
        List<NewObject> objects = [];
        List<int> positions = [];
        var memberships = new MembershipPool();
        while (json.NextRef(out var reference))
        {
            if (spellings?.Correct(reference) is { } right)
            {
                throw new PolicyException([Problems.IdSpeltOtherwise.At(json.SpanAt(json.Position), reference, right)]);
            }

            positions.Add(json.Position);
            var attributes = ReadEntry(ref json, domains, mayHaveAttributes: true);
            objects.Add(new(reference, memberships.Of(CollectionsMarshal.AsSpan(domains)), attributes));
        }

        if (editor.AddAll(CollectionsMarshal.AsSpan(objects)) is >= 0 and var repeated)
        {
            throw json.RepeatedKey(objects[repeated].Ref.ToString(), positions[repeated]);
        }
    }

    private static AttributeBag ReadEntry(ref JsonInput json, List<DomainPath> paths, bool mayHaveAttributes)
    {
        json.Expect(JsonTokenType.StartObject, "an object, such as { \"in\": [\"/staff\"] }");
        paths.Clear();
        AttributeBag? attributes = null;
        var hasPaths = false;
        while (json.NextKey(out var key))
        {
            if (key == "in")
            {
                hasPaths = hasPaths ? throw json.RepeatedKey(key) : true;
                json.ReadPaths(paths);
            }
            else if (key == "attributes" && mayHaveAttributes)
            {
                attributes = attributes is null ? json.ReadFields() : throw json.RepeatedKey(key);
            }
            else
            {
                throw json.UnknownKey(key, mayHaveAttributes ? ["in", "attributes"] : ["in"]);
            }
        }

        return attributes ?? AttributeBag.Empty;
    }
}
