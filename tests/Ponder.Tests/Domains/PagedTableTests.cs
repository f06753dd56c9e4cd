using Ponder.Domains;

namespace Ponder.Tests.Domains;

public class PagedTableTests
{
    [Theory]
    [InlineData(40)]
    [InlineData(20_000)]
    public void Every_version_agrees_with_a_set_and_none_changes_later(int keys)
    {
        var random = new Random(keys);
        var table = PagedTable<MemberEntry>.Empty;
        HashSet<int> model = [];
        List<(PagedTable<MemberEntry> Table, HashSet<int> Model)> versions = [];
        for (var version = 0; version < 30; version++)
        {
            var editor = table.Edit();
            for (var change = random.Next(keys / 4); change >= 0; change--)
            {
                var key = random.Next(keys);
                if (random.Next(3) == 0 || version > 24)
                {
                    editor.Remove(Entry(key));
                    model.Remove(key);
                }
                else
                {
                    editor.Set(Entry(key));
                    model.Add(key);
                }
            }

            versions.Add((table = editor.Build(), [.. model]));
        }

        Assert.All(versions, version =>
        {
            Assert.Equal((version.Model.Count, version.Model.Count), (version.Table.Count, version.Table.Entries().Count()));
            Assert.True(version.Model.SetEquals(Enumerable.Range(0, keys).Where(key => version.Table.Find(Entry(key)).Hash != 0)));
        });
    }

    [Theory]
    [InlineData("{0}")]
    [InlineData("user{0}")]
    [InlineData("a-long-prefix-{0}-and-a-long-suffix")]
    public void Similar_ids_get_different_hashes(string format) =>
        Assert.InRange(Enumerable.Range(0, 50_000).Select(i => TextHash.Of(string.Format(null, format, i))).Distinct().Count(), 49_980, 50_000);

    [Fact]
    public void A_packed_key_differs_whenever_its_id_does()
    {
        var ids = Enumerable.Range(1, 20).SelectMany(length => Enumerable.Range(0, length).SelectMany(
            _ => "ab\0\u00e1\u0161\u6100", (position, letter) => new string('a', length).Remove(position, 1).Insert(position, letter.ToString()))).Distinct();

        var packed = ids.Select(id => new ObjectKey("T", id)).Where(key => key.PackedLength != 0).Select(key => (key.Head, key.Tail, key.PackedLength)).ToList();

        Assert.InRange(packed.Count, 400, 500);
        Assert.Distinct(packed);
    }

    private static MemberEntry Entry(int key) => new(new("T", $"{key}"));
}
