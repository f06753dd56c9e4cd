using Ponder.Model;

namespace Ponder.Cli.Solving;

internal static class Substitution
{
    /// <summary>The expression with each node replaced for which <paramref name="replace"/> has an answer.</summary>
    public static Expr Replace(this Expr expr, Func<Expr, Expr?> replace) =>
        replace(expr) ?? expr.MapChildren(child => child.Replace(replace), scope => scope.Replace(replace));

    public static Scope Replace(this Scope scope, Func<Expr, Expr?> replace) =>
        scope.MapChildren(child => child.Replace(replace), inner => inner.Replace(replace));

    /// <summary>A selection's condition as it reads for one item. An inner iterator that declares the same level hides the element.</summary>
    public static Expr ConditionFor(this SelectScope select, Expr item)
    {
        return InExpr(select.Condition);

        Expr InExpr(Expr expr) => expr switch
        {
            ElementExpr element when element.Level == select.Level => item,
            IterateExpr inner when inner.Level <= select.Level && select.Level < inner.Level + inner.Variables => inner with { Source = InExpr(inner.Source) },
            _ => expr.MapChildren(InExpr, InScope),
        };

        Scope InScope(Scope scope) =>
            scope is SelectScope inner && inner.Level == select.Level ? inner with { Source = InScope(inner.Source) } : scope.MapChildren(InExpr, InScope);
    }
}
