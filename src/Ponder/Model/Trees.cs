namespace Ponder.Model;

/// <summary>Walks and rebuilds bound expressions and scopes, which contain each other.</summary>
internal static class Trees
{
    /// <summary>The node with each direct child replaced.</summary>
    public static Expr MapChildren(this Expr node, Converter<Expr, Expr> expr, Converter<Scope, Scope> scope) => node switch
    {
        MemberExpr n => n with { Owner = expr(n.Owner) },
        UnaryExpr n => n with { Operand = expr(n.Operand) },
        BinaryExpr n => n with { Left = expr(n.Left), Right = expr(n.Right) },
        ConditionalExpr n => n with { Condition = expr(n.Condition), Then = expr(n.Then), Else = expr(n.Else) },
        SetExpr n => n with { Items = n.Items.Map(expr) },
        BuiltinExpr n => n with { Arguments = n.Arguments.Map(expr) },
        IterateExpr n => n with { Source = expr(n.Source), Body = expr(n.Body) },
        KindOfExpr n => n with { Operand = expr(n.Operand) },
        InScopeExpr n => n with { Item = expr(n.Item), Scope = scope(n.Scope) },
        ScopeExpr n => n with { Scope = scope(n.Scope) },
        HostCallExpr n => n with { Arguments = n.Arguments.Map(expr) },
        _ => node,
    };

    /// <summary>The node with each direct child replaced.</summary>
    public static Scope MapChildren(this Scope node, Converter<Expr, Expr> expr, Converter<Scope, Scope> scope) => node switch
    {
        IdScope n => n with { Id = expr(n.Id) },
        UnionScope n => n with { Parts = n.Parts.Map(scope) },
        IntersectionScope n => n with { Left = scope(n.Left), Right = scope(n.Right) },
        DifferenceScope n => n with { Left = scope(n.Left), Right = scope(n.Right) },
        SelectScope n => n with { Source = scope(n.Source), Condition = expr(n.Condition) },
        TypedScope n => n with { Source = scope(n.Source) },
        _ => node,
    };

    /// <summary>The direct children of an expression or a scope, in written order.</summary>
    public static IEnumerable<object> Children(object node) => node switch
    {
        MemberExpr n => [n.Owner],
        UnaryExpr n => [n.Operand],
        BinaryExpr n => [n.Left, n.Right],
        ConditionalExpr n => [n.Condition, n.Then, n.Else],
        SetExpr n => n.Items,
        BuiltinExpr n => n.Arguments,
        IterateExpr n => [n.Source, n.Body],
        KindOfExpr n => [n.Operand],
        InScopeExpr n => [n.Item, n.Scope],
        ScopeExpr n => [n.Scope],
        HostCallExpr n => n.Arguments,
        IdScope n => [n.Id],
        UnionScope n => n.Parts,
        IntersectionScope n => [n.Left, n.Right],
        DifferenceScope n => [n.Left, n.Right],
        SelectScope n => [n.Source, n.Condition],
        TypedScope n => [n.Source],
        _ => [],
    };

    /// <summary>An expression or a scope and all that it contains, parents first.</summary>
    public static List<object> Nodes(object root)
    {
        List<object> nodes = [root];
        for (var i = 0; i < nodes.Count; i++)
        {
            nodes.AddRange(Children(nodes[i]));
        }

        return nodes;
    }
}
