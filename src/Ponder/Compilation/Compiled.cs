using Ponder.Values;

namespace Ponder.Compilation;

internal delegate T Code<out T>(ref Request request, Constants constants);

/// <summary>What was lifted out of an expression, so that all expressions of its shape can share one delegate.</summary>
internal sealed class Constants(Value[] values, int[][] domains)
{
    public readonly Value[] Values = values;

    /// <summary>Sets of landmarks, each in ascending order.</summary>
    public readonly int[][] Domains = domains;

    public static Constants None { get; } = new([], []);
}

/// <summary>A compiled condition. It never throws: whatever goes wrong is unknown.</summary>
internal sealed class CompiledTest(Code<Truth> code, Constants constants)
{
    public Delegate Code => code;

    public Truth Evaluate(ref Request request)
    {
        try
        {
            return code(ref request, constants);
        }
        catch (Exception)
        {
            return Truth.Unknown;
        }
    }
}

/// <summary>A compiled value. It never throws: whatever goes wrong is unknown.</summary>
internal sealed class CompiledValue(Code<Value> code, Constants constants)
{
    public Value Evaluate(ref Request request)
    {
        try
        {
            return code(ref request, constants);
        }
        catch (Exception)
        {
            return Value.Unknown;
        }
    }
}
