using System.Collections.Concurrent;
using Ponder.Model;
using Ponder.Values;

namespace Ponder.Compilation;

/// <summary>Compiles the expressions of one policy set, with one delegate for each shape. It is safe to share between threads.</summary>
internal sealed class Compiler(Dictionary<string, int> landmarks)
{
    private readonly ConcurrentDictionary<Expr, Code<Truth>> _tests = new();
    private readonly ConcurrentDictionary<Expr, Code<Value>> _values = new();

    /// <summary>How many delegates have been compiled.</summary>
    public int DelegateCount => _tests.Count + _values.Count;

    public int NumberOf(DomainPath path) => landmarks.GetValueOrDefault(path.Text, -1) is >= 0 and var number
        ? number
        : throw new InvalidOperationException($"No policy of this set mentions {path}.");

    public CompiledTest CompileTest(Expr expr)
    {
        var lifter = new ConstantLifter(this);
        return new(_tests.GetOrAdd(lifter.Lift(expr), static template => new TreeBuilder().BuildTest(template).Compile()), lifter.Constants);
    }

    public CompiledValue CompileValue(Expr expr)
    {
        var lifter = new ConstantLifter(this);
        return new(_values.GetOrAdd(lifter.Lift(expr), static template => new TreeBuilder().BuildValue(template).Compile()), lifter.Constants);
    }
}
