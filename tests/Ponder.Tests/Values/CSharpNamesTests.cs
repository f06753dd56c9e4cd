using Ponder.Values;

namespace Ponder.Tests.Values;

public sealed class CSharpNamesTests
{
    [Theory]
    [InlineData(typeof(int), "int")]
    [InlineData(typeof(long?), "long?")]
    [InlineData(typeof(Guid), "Guid")]
    [InlineData(typeof(DayOfWeek), "DayOfWeek")]
    [InlineData(typeof(KeyValuePair<string, byte[]>), "KeyValuePair<string, byte[]>")]
    public void A_type_is_spelt_as_in_source(Type type, string name) => Assert.Equal(name, CSharpNames.Of(type));
}
