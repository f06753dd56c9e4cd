using Ponder.Administration;
using Ponder.Administration.Storage;
using Ponder.Values;

namespace Ponder.Storage.Tests.Stores;

public sealed class EntryFormatTests
{
    private static readonly ObjectState Sample = new(Office.Bob, [DomainPath.Parse("/a"), DomainPath.Root], [], Samples.Attributes.With("gap", Value.Missing), true, false);

    [Fact]
    public void Every_value_keeps_its_kind_and_form()
    {
        var read = (ObjectState)new EntryDecoder().Decode(new EntryEncoder().Encode(Sample).Data);

        Assert.Equal(Samples.Described(Sample.Attributes), Samples.Described(read.Attributes));
        Assert.Equal(Sample.Added, read.Added);
        Assert.Equal(Enum.GetValues<ValueKind>().Except([ValueKind.Record]), read.Attributes.Fields.Select(field => field.Value.Kind).Distinct().Order());
    }

    [Fact]
    public void Entries_share_a_list_of_domains_only_if_it_is_the_same()
    {
        var decoder = new EntryDecoder();
        DomainPath[][] lists = [.. new string[][] { ["a", "b"], ["b", "a"], ["a"], ["😀", "b"], ["a", "b"] }.Select(names => Array.ConvertAll(names, DomainPath.Root.Child))];

        var read = Array.ConvertAll(lists, list => ((ObjectState)decoder.Decode(new EntryEncoder().Encode(Sample with { Added = list }).Data)).Added);
        Assert.Equal(lists, read);
        Assert.Same(read[0], read[^1]);
    }

    [Fact]
    public void An_entry_that_is_cut_short_or_runs_on_is_refused()
    {
        var data = new EntryEncoder().Encode(Sample).Data;

        Assert.All(Enumerable.Range(0, data.Length), length => Assert.Throws<InvalidDataException>(() => new EntryDecoder().Decode(data[..length])));
        Assert.Throws<InvalidDataException>(() => new EntryDecoder().Decode([.. data, 0]));
    }

    [Fact]
    public void A_changed_byte_causes_no_other_error_than_that_of_damage()
    {
        var data = new EntryEncoder().Encode(Sample).Data;
        foreach (var (at, replacement) in Enumerable.Range(0, data.Length).SelectMany(_ => new byte[] { 0, 0x7F, 0xFF }, (at, replacement) => (at, replacement)))
        {
            var error = Record.Exception(() => new EntryDecoder().Decode([.. data[..at], replacement, .. data[(at + 1)..]]));
            Assert.True(error is null or InvalidDataException, $"Byte {at}: {error}");
        }
    }

    [Fact]
    public void Different_things_have_different_keys()
    {
        StateEntry[] entries =
        [
            ObjectState.Blank(new("ab", "c")), ObjectState.Blank(new("a", "bc")), new DomainState(DomainPath.Parse("/a"), [], []),
            new SwitchState("/a", true), new PolicyTextState("/a", ""), new PolicyFilesState(true),
        ];

        Assert.Distinct(entries.Select(entry => Convert.ToHexString(new EntryEncoder().Encode(entry).Key)));
    }
}
