namespace Ponder.Syntax;

/// <summary>The stated limits on input. They lie well above real use, and keep recursion within a 1 MB stack.</summary>
internal static class Limits
{
    /// <summary>The size of one policy file.</summary>
    public const int MaxFileBytes = 64 << 20;

    /// <summary>Brackets, prefix operators, <c>if</c>s and composites inside one another.</summary>
    public const int MaxNesting = 100;

    /// <summary>The depth of one expression, scope, event or activity, where each operator of a chain adds a level. Lists are flat.</summary>
    public const int MaxDepth = 500;

    /// <summary>Segments of one path. Each domain above it is kept under its own full name, so the cost grows with their square.</summary>
    public const int MaxSegments = 256;

    /// <summary>Errors, and apart from them warnings, that one load reports.</summary>
    public const int MaxDiagnostics = 200;
}
