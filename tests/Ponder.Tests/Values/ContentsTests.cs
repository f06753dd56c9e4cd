using Ponder.Values;

namespace Ponder.Tests.Values;

public sealed class ContentsTests
{
    [Fact]
    public void What_throws_while_it_is_copied_for_storing_is_unknown()
    {
        var copy = (AttributeBag)Value.OfUnbound(new Unreadable()).Frozen(ShapeCatalog.Empty).Instance;

        Assert.Equal([ValueKind.Number, ValueKind.Unknown, ValueKind.Unknown], copy.Fields.Select(field => field.Value.Kind));
    }
}
