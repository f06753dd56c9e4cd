using Ponder.Model;

namespace Ponder.Binding;

/// <summary>What an expression can read when it is evaluated.</summary>
[Flags]
internal enum Reads
{
    Nothing = 0,
    Subject = 1,
    Target = 2,
    Grantee = 4,
    Context = 8,
    Clock = 16,
    GrantAge = 32,
    Self = 64,
    Result = 128,
    Request = Subject | Target | Context | Clock,
    Anything = Request | Grantee | GrantAge | Self,
}

/// <summary>The changing state of binding one policy, script or declaration.</summary>
internal sealed class Frame
{
    public Reads Reads { get; set; }

    /// <summary>The parameters of its actions or event, and its <c>out</c> values, by <see cref="Values.Names.Key"/>.</summary>
    public Dictionary<string, Local>? Names { get; set; }

    /// <summary>It belongs to a type whose instances may bring more such names, so none can be called undeclared yet.</summary>
    public bool IsOpen { get; set; }

    /// <summary>The party whose scope is being bound. There, its name still has the meaning that it had before.</summary>
    public Party? Defining { get; set; }

    public int Slots { get; set; }

    /// <summary>The number of iterator variables around the expression being bound.</summary>
    public int Level { get; set; }

    /// <summary>A filter's value is being bound, and no condition inside it.</summary>
    public bool DropsUnknown { get; set; }

    public int Parts { get; set; }

    /// <summary>Something was bound that could come out differently in another policy, or inside an iterator.</summary>
    public bool DependsOnPlace { get; set; }

    public Local? Find(string name) => Names is not null && Names.TryGetValue(Values.Names.Key(name), out var local) ? local : null;

    public Local Declare(string name, Expr value) => (Names ??= [])[Values.Names.Key(name)] = new Local(name, new Bound(value, StaticType.Any));
}
