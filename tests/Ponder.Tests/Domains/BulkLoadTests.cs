using System.Globalization;
using System.Text;
using Ponder.Domains;
using Ponder.Values;

namespace Ponder.Tests.Domains;

public sealed class BulkLoadTests
{
    // Types that start alike, and ids on both sides of each length at which a key is packed differently.
    private static readonly string[] Types = ["U", "User", "Users", "Üser"];
    private static readonly string[] Ids = ["{0}", "u{0:0000}", "a:b:{0}", "user-number-{0}", "zoë-š{0}", "\"{0}\\", "/{0}", "a-long-prefix-{0}-and-a-long-suffix"];
    private static readonly string[] Paths = ["/", "/a", "/a/", "/a/b", "/a/b/c", "/ab", "/Z\u00fcrich", "/Zu\u0308rich", "/R&D Paris"];

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(200)]
    [InlineData(5000)]
    public void A_file_gives_what_adding_its_objects_one_by_one_does(int count)
    {
        var random = new Random(count);
        var items = Items(random, 0, count);

        var (bulk, single) = (Read(Json(items, random)), Put(ObjectDirectory.Empty, items));

        Assert.Equal(Contents(single), Contents(bulk));
        Assert.All(items, item => Assert.Equal(item.Ref, bulk.Find(item.Ref).Ref));

        // The tables were sized for the load, and must still shrink and grow.
        var more = Items(random, count / 2, count);
        Assert.Equal(Contents(Put(Remove(single, items[..(count / 3)]), more)), Contents(Put(Remove(bulk, items[..(count / 3)]), more)));
    }

    [Theory]
    [InlineData(5, 2000)]
    [InlineData(2000, 5)]
    public void Objects_added_in_bulk_join_those_that_are_there_and_leave_the_earlier_version_alone(int there, int added)
    {
        var random = new Random(there);
        var (before, items) = (Put(ObjectDirectory.Empty, Items(random, 0, there)), Items(random, there, added));
        var (contents, editor, pool) = (Contents(before), before.Edit(), new MembershipPool());

        Assert.Equal(-1, editor.AddAll([.. items.Select(item => new NewObject(item.Ref, pool.Of(item.Domains), item.Attributes))]));

        Assert.Equal(Contents(Put(before, items)), Contents(editor.Build()));
        Assert.Equal(contents, Contents(before));
    }

    [Theory]
    [InlineData("U:a", "U:b", "U:a")]
    [InlineData("U:a", "V:a", "U:a")]
    [InlineData("U:a", "U:b", "U:\\u0061")]
    [InlineData("\\u0055:a", "V:a", "U:a")]
    [InlineData("U\\u003aa", "U:b", "U:a")]
    public void A_key_is_repeated_however_it_is_spelt_and_wherever_it_stands(string first, string between, string again)
    {
        var fault = Assert.Single(Assert.Throws<PolicyException>(() => Read($"{{\"objects\": {{\"{first}\": {{}},\n\"{between}\": {{}},\n\"{again}\": {{}},\n\"W:z\": {{}}}}}}")).Diagnostics);

        Assert.Equal(3, fault.Location.Line);
        Assert.Contains("'U:a' is repeated", fault.Message);
    }

    [Theory]
    [InlineData("U:")]
    [InlineData("U")]
    [InlineData(":a")]
    public void A_key_that_lacks_a_part_is_refused_after_one_that_has_both(string key) =>
        Assert.Contains("Type:id", Assert.Throws<PolicyException>(() => Read($"{{\"objects\": {{\"U:a\": {{}}, \"{key}\": {{}}}}}}")).Message);

    private static ObjectDirectory Read(string json) => DomainsFile.Read("d.json", Encoding.UTF8.GetBytes(json));

    // Neighbours often share a type or their domains, which is what the reader takes short cuts on.
    private static List<Item> Items(Random random, int first, int count)
    {
        var (type, paths) = (Types[0], Array.Empty<string>());
        return [.. Enumerable.Range(first, count).Select(number =>
        {
            type = random.Next(3) == 0 ? Types[random.Next(Types.Length)] : type;
            paths = random.Next(2) == 0 ? random.GetItems(Paths, random.Next(4)) : paths;
            return new Item(new(type, string.Format(CultureInfo.InvariantCulture, Ids[number % Ids.Length], number)), paths, random.Next(3));
        })];
    }

    private static string Json(List<Item> items, Random random)
    {
        return "{\"objects\": {" + string.Join(',', items.Select(item =>
            $"{Quoted(item.Ref.ToString())}: {{{Quoted("in")}: [{string.Join(',', item.Paths.Select(Quoted))}]"
            + (item.Level == 0 ? "}" : $", {Quoted("attributes")}: {{{Quoted("level")}: {item.Level}}}}}"))) + "}}";

        string Quoted(string text)
        {
            var escaped = random.Next(4) == 0 ? random.Next(text.Length) : -1;
            return $"\"{string.Concat(text.Select((letter, i) => i == escaped || letter is '"' or '\\' ? $"\\u{(int)letter:x4}" : $"{letter}"))}\"";
        }
    }

    private static ObjectDirectory Put(ObjectDirectory directory, List<Item> items)
    {
        var editor = directory.Edit();
        items.ForEach(item => editor.Put(item.Ref, item.Domains, item.Attributes));
        return editor.Build();
    }

    private static ObjectDirectory Remove(ObjectDirectory directory, List<Item> items)
    {
        var editor = directory.Edit();
        items.ForEach(item => editor.Remove(item.Ref));
        return editor.Build();
    }

    private static List<string> Contents(ObjectDirectory directory) =>
    [
        $"counts {directory.Objects.Count} {directory.Domains.Count} {directory.Memberships.Count}",
        $"types {Sorted(directory.Types.Keys)}",
        .. directory.Objects.Entries().Select(stored => $"{stored.Ref} in {Sorted(stored.Membership.Paths)} at {stored.Attributes["level"]}").Order(StringComparer.Ordinal),
        .. directory.Memberships.Entries().Select(entry => $"{entry.Objects} in {Sorted(entry.Membership.Paths)}").Order(StringComparer.Ordinal),
        .. directory.Domains.Entries().Select(entry =>
            $"{entry.Path} holds {Sorted(entry.Domain.Children.Entries().Select(child => child.Path))} and {entry.Domain.Members.Count}: {Sorted(entry.Domain.Members.Entries().Select(member => member.Ref))}")
            .Order(StringComparer.Ordinal),
    ];

    private static string Sorted<T>(IEnumerable<T> items) => string.Join(' ', items.Select(item => item.ToString()).Order(StringComparer.Ordinal));

    private sealed record Item(ObjectRef Ref, string[] Paths, int Level)
    {
        public DomainPath[] Domains => Array.ConvertAll(Paths, path => DomainPath.Parse(path));

        public AttributeBag Attributes => Level == 0 ? AttributeBag.Empty : AttributeBag.Empty.With("level", Value.Of((decimal)Level));
    }
}
