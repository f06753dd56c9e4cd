using System.Collections.Concurrent;
using Ponder.Model;
using Ponder.Values;

namespace Ponder.Compilation;

/// <summary>Compiles the expressions of one policy set, with one delegate for each shape. It is safe to share between threads.</summary>
/// <param name="landmarks">The set's domains.</param>
/// <param name="earlier">That of the set which this one replaces. Compiling is most of what a reload costs, so its delegates are used again.</param>
internal sealed class Compiler(Dictionary<string, int> landmarks, Compiler? earlier = null)
{
    private readonly int[]?[] _anchors = new int[landmarks.Count][];
    private readonly ConcurrentDictionary<Expr, Code<Truth>> _tests = new();
    private readonly ConcurrentDictionary<Expr, Code<Value>> _values = new();
    private readonly ConcurrentDictionary<Expr, Code<Truth>>? _earlierTests = earlier?._tests;
    private readonly ConcurrentDictionary<Expr, Code<Value>>? _earlierValues = earlier?._values;

    /// <summary>How many delegates have been compiled.</summary>
    public int DelegateCount => _tests.Count + _values.Count;

    public int NumberOf(DomainPath path) => landmarks.GetValueOrDefault(path.Text, -1) is >= 0 and var number
        ? number
        : throw new InvalidOperationException($"No policy of this set mentions {path}.");

    /// <summary>That number alone in an array, which all rules on the domain share.</summary>
    public int[] AnchorOf(DomainPath path) => NumberOf(path) is var number && _anchors[number] is { } known ? known : _anchors[number] = [number];

    public CompiledTest CompileTest(Expr expr)
    {
        var lifter = new ConstantLifter(this);
        var code = _tests.GetOrAdd(lifter.Lift(expr), static (template, known) => known?.GetValueOrDefault(template) ?? new TreeBuilder().BuildTest(template).Compile(), _earlierTests);
        return new(code, lifter.Constants);
    }

    public CompiledValue CompileValue(Expr expr)
    {
        var lifter = new ConstantLifter(this);
        var code = _values.GetOrAdd(lifter.Lift(expr), static (template, known) => known?.GetValueOrDefault(template) ?? new TreeBuilder().BuildValue(template).Compile(), _earlierValues);
        return new(code, lifter.Constants);
    }
}
