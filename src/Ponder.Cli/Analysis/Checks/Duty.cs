using Ponder.Cli.Solving;
using Ponder.Compilation;
using Ponder.Domains;
using Ponder.Model;
using Ponder.Values;

namespace Ponder.Cli.Analysis;

/// <summary>One call that an obligation makes, directly or through scripts, in terms of the obligation's own names.</summary>
/// <param name="Action">As it is spelt.</param>
/// <param name="On">What it is made on: the target, the subject for a local call, or a script.</param>
/// <param name="Arguments">By position.</param>
/// <param name="Guard">The conditions of the scripts' branches that lead to it.</param>
internal sealed record Duty(string Action, Expr On, Expr[] Arguments, Expr? Guard)
{
    private static readonly ConstantExpr Nothing = new(Value.Missing);

    /// <summary>It needs no <c>auth+</c>, and only a refrain stops it.</summary>
    public bool IsLocal => On is PartyExpr { Party: Party.Subject };

    public string ActionKey => Names.ActionKey(Action);

    /// <summary>That an obligation's scopes hold the parties, and its <c>when</c> is true.</summary>
    public static Expr Fires(ObligationPolicy obligation) => And(
        And(new InScopeExpr(new PartyExpr(Party.Subject), obligation.SubjectScope), obligation.TargetScope is { } target ? new InScopeExpr(new PartyExpr(Party.Target), target) : null),
        obligation.Condition)!;

    /// <summary>The calls in written order, those of <c>catch</c> last.</summary>
    public static IEnumerable<Duty> Of(ObligationPolicy obligation, PolicySet policies)
    {
        var slots = obligation.FrameSize;
        return Walk(obligation.Body, _ => null, null).Concat(Walk(obligation.Catch, _ => null, null));

        IEnumerable<Duty> Walk(Step? step, Func<Expr, Expr?> names, Expr? guard) => step switch
        {
            CallStep call => [new(call.Name, new PartyExpr(call.OnTarget ? Party.Target : Party.Subject), Pass(call.Arguments, names), guard)],
            ScriptStep run => Run(run.Script, Pass(run.Arguments, names), guard),
            SequenceStep sequence => sequence.Steps.SelectMany(inner => Walk(inner, names, guard)),
            ParallelStep parallel => parallel.Steps.SelectMany(inner => Walk(inner, names, guard)),
            BranchStep branch when branch.Condition.Replace(names) is var test =>
                Walk(branch.Then, names, And(guard, test)).Concat(Walk(branch.Else, names, And(guard, new UnaryExpr(UnaryOperator.Not, test)))),
            _ => [],
        };

        // A script's parameters are what it was passed; its other names get slots of their own.
        IEnumerable<Duty> Run(DomainPath name, Expr[] arguments, Expr? guard)
        {
            var (script, first) = (policies.Scripts.GetValueOrDefault(name.Text), slots);
            slots += script?.FrameSize ?? 0;
            return Walk(script?.Body, Rename, guard).Prepend(new("run", new ConstantExpr(Value.Of(new ObjectRef(SystemObjects.Script, name.Text))), arguments, guard));

            Expr? Rename(Expr expr) => expr is not VariableExpr { Slot: var slot } ? null
                : slot < script!.Parameters.Count ? arguments.ElementAtOrDefault(slot) ?? Nothing
                : new VariableExpr(first + slot);
        }
    }

    /// <summary>That a rule applies to this call. Its own parameter list names the arguments.</summary>
    public Expr Meets(Rule rule)
    {
        var test = And(
            And(SystemScopes.Test(Party.Subject, rule.Policy.SubjectScope, isSystem: false, rule.Prohibits), SystemScopes.Test(Party.Target, rule.Policy.TargetScope!, On is ConstantExpr, rule.Prohibits)),
            rule.Conditions)!;
        return test.Replace(expr => expr switch
        {
            PartyExpr { Party: Party.Target } => On,
            ArgumentExpr argument => Arguments.ElementAtOrDefault(rule.Pattern.PositionOf(argument.Key)) is { } value and not ConstantExpr { Value.Kind: ValueKind.Null } ? value : Nothing,
            ContextExpr => Nothing,
            BuiltinExpr { Function: Builtin.PassesPolicy } passes when Array.TrueForAll(Arguments, argument => argument is ConstantExpr) => Passes(passes),
            _ => null,
        });
    }

    private static Expr[] Pass(Items<StepArgument> arguments, Func<Expr, Expr?> names) => [.. arguments.Select(argument => argument.Value?.Replace(names) ?? Nothing)];

    private static Expr? And(Expr? left, Expr? right) => left is null || right is null ? left ?? right : new BinaryExpr(BinaryOperator.And, left, right);

    private ConstantExpr Passes(BuiltinExpr test)
    {
        var request = new Request { Arguments = Value.OfList(Array.ConvertAll(Arguments, argument => ((ConstantExpr)argument).Value)) };
        return new(Value.Of(Reads.PassesPolicy(ref request, ((ConstantExpr)test.Arguments[0]).Value)));
    }
}
