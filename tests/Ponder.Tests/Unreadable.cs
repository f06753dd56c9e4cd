namespace Ponder.Tests;

/// <summary>Has a list that throws when it is counted again, and a dictionary that throws when it is listed.</summary>
internal sealed record Unreadable(int Sound = 1)
{
    public FickleList<int> List => new(Sound);

    public FickleList<KeyValuePair<string, int>> Map => new(new("a", Sound));
}
