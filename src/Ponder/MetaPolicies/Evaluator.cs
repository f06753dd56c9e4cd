using Ponder.Compilation;
using Ponder.Domains;
using Ponder.Model;
using Ponder.Values;

namespace Ponder.MetaPolicies;

/// <summary>Interprets the expressions of meta-policies, and the scopes that they look into. Ordinary values go to the operations that requests use.</summary>
internal sealed partial class Evaluator(Census census)
{
    private readonly Dictionary<Policy, PolicyView> _views = [];
    private readonly Dictionary<HostFunction, HostCall> _calls = [];
    private readonly PolicyView _topLevel = new(null, census);
    private Request _request;

    public FreeVariables Free { get; } = new();

    private Tracker Tracker => census.Tracker;

    /// <summary>Starts a check of that version of the directory.</summary>
    public void Begin(World world) => _request = new(world, census.Clock);

    public PolicyView ViewOf(Policy policy) => _views.TryGetValue(policy, out var view) ? view : _views[policy] = new(policy, census);

    public Truth IsViolated(MetaFrame frame) => Tracker.Recall(frame.IsViolated, frame, frame =>
    {
        // In order, so that a long chain of definitions does not become a deep recursion.
        for (var slot = 0; slot < frame.Definitions.Length; slot++)
        {
            Definition(frame, slot);
        }

        return Test(frame.Policy.Violation, frame.Bindings);
    });

    public Value Definition(MetaFrame frame, int slot) =>
        Tracker.Recall(frame.Definitions[slot], (Self: this, frame, slot), static s => s.Self.Evaluate(s.frame.Policy.Definitions[s.slot], s.frame.Bindings));

    public Truth Test(Expr expr, Bindings bindings) => Evaluate(expr, bindings).Truth;

    public Value Evaluate(Expr expr, Bindings bindings)
    {
        Tracker.Spend();
        return expr is IterateExpr or ScopeExpr && bindings.Frame is { } frame && Free.Of(expr).Length == 0
            ? Tracker.Recall(frame.MemoOf(expr), (Self: this, expr, frame), static s => s.Self.Compute(s.expr, s.frame.Bindings))
            : Compute(expr, bindings);
    }

    /// <summary>A value as the rest of the engine can hold it: a policy as its object, and a scope as its objects.</summary>
    public Value Plain(in Value value)
    {
        Tracker.Spend();
        return View.In(value) switch
        {
            View view => view.Plain,
            Region => Listed(value),
            _ => value.Kind == ValueKind.List ? Value.OfList(Array.ConvertAll(value.ToArray(), item => Plain(item))) : value,
        };
    }

    private Value Compute(Expr expr, Bindings bindings) => expr switch
    {
        ConstantExpr constant => constant.Value,
        ElementExpr element => bindings[element.Level],
        VariableExpr variable when bindings.Frame is { } frame => Definition(frame, variable.Slot),
        SelfExpr when bindings.Frame is { } frame => (frame.Policy.Parent is { } around ? ViewOf(around) : _topLevel).AsValue,
        MemberExpr member => Member(Evaluate(member.Owner, bindings), member.Key),
        UnaryExpr { Operator: UnaryOperator.Not } not => Value.Of(Logic.Not(Test(not.Operand, bindings))),
        UnaryExpr { Operator: UnaryOperator.Negate } minus => Arithmetic.Negate(Evaluate(minus.Operand, bindings)),
        UnaryExpr isNull => Value.Of(Comparisons.IsNull(Evaluate(isNull.Operand, bindings))),
        BinaryExpr { Operator: BinaryOperator.And or BinaryOperator.Or or BinaryOperator.Implies } junction => Value.Of(Junction(junction, bindings)),
        BinaryExpr binary => Binary(binary.Operator, Evaluate(binary.Left, bindings), Evaluate(binary.Right, bindings)),
        ConditionalExpr choice => Test(choice.Condition, bindings) is not Truth.Unknown and var test
            ? Evaluate(test == Truth.True ? choice.Then : choice.Else, bindings)
            : Value.Unknown,
        SetExpr set => SetOf(EvaluateAll(set.Items, bindings)),
        BuiltinExpr { Function: <= Builtin.Sum } call => OfCollection(
            call.Function, Evaluate(call.Arguments[0], bindings), call.Arguments.Count > 1 ? Evaluate(call.Arguments[1], bindings) : default),
        BuiltinExpr { Function: <= Builtin.ToInstant } call => OfText(call.Function, EvaluateAll(call.Arguments, bindings)),
        IterateExpr iterate => Iterate(iterate, bindings),
        KindOfExpr kind => Value.Of(IsKindOf(Evaluate(kind.Operand, bindings), kind.TypeName)),
        InScopeExpr test => Value.Of(InScope(Evaluate(test.Item, bindings), test.Scope, bindings)),
        ScopeExpr scope => ScopeValue(scope.Scope, bindings),
        HostCallExpr call => CallHost(call.Function, EvaluateAll(call.Arguments, bindings)),

        // What is left belongs to a request, as the time does.
        _ => Value.Unknown,
    };

    private Value[] EvaluateAll(Items<Expr> items, Bindings bindings)
    {
        var values = new Value[items.Count];
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = Evaluate(items[i], bindings);
        }

        return values;
    }

    private Value Member(in Value owner, string key) => owner.Kind switch
    {
        _ when View.In(owner) is { } carried => (carried as View)?.Read(key) ?? Value.Unknown,
        ValueKind.Object when key == "id" => owner.ObjectId,
        ValueKind.Object when owner.Form == ValueForm.Plain => census.Look(new(owner.ObjectType, owner.ObjectId.Text)).Attributes?[key] ?? Value.Missing,
        _ => Reads.Member(ref _request, owner, new(key)),
    };

    private Truth Junction(BinaryExpr junction, Bindings bindings)
    {
        var left = Test(junction.Left, bindings);
        if (junction.Operator == BinaryOperator.And)
        {
            return left == Truth.False ? left : Logic.And(left, Test(junction.Right, bindings));
        }

        left = junction.Operator == BinaryOperator.Implies ? Logic.Not(left) : left;
        return left == Truth.True ? left : Logic.Or(left, Test(junction.Right, bindings));
    }

    private Value Binary(BinaryOperator operation, Value left, Value right)
    {
        if (operation is BinaryOperator.Equal or BinaryOperator.NotEqual)
        {
            return Value.Of(operation == BinaryOperator.Equal ? Equal(left, right) : Logic.Not(Equal(left, right)));
        }

        if (View.In(left) is Region first && View.In(right) is Region second && operation is BinaryOperator.Add or BinaryOperator.Subtract)
        {
            return Value.OfUnbound(census.Regions.Of(operation == BinaryOperator.Add ? new JointRegion(first, second) : new RemainingRegion(first, second)));
        }

        (left, right) = (Plain(left), Plain(right));

        // Text that is joined to itself doubles.
        Tracker.Spend(operation == BinaryOperator.Add && left.Kind == ValueKind.Text && right.Kind == ValueKind.Text ? (left.Text.Length + right.Text.Length) / 8 : 0);
        return operation switch
        {
            BinaryOperator.Xor => Value.Of(Logic.Xor(left.Truth, right.Truth)),
            BinaryOperator.Less => Value.Of(Comparisons.Less(left, right)),
            BinaryOperator.LessOrEqual => Value.Of(Comparisons.LessOrEqual(left, right)),
            BinaryOperator.Greater => Value.Of(Comparisons.Less(right, left)),
            BinaryOperator.GreaterOrEqual => Value.Of(Comparisons.LessOrEqual(right, left)),
            BinaryOperator.Add => Arithmetic.Add(left, right),
            BinaryOperator.Subtract => Arithmetic.Subtract(left, right),
            BinaryOperator.Multiply => Arithmetic.Multiply(left, right),
            BinaryOperator.Divide => Arithmetic.Divide(left, right),
            _ => Arithmetic.Modulo(left, right),
        };
    }

    private Value OfText(Builtin function, Value[] given)
    {
        var arguments = Array.ConvertAll(given, argument => Plain(argument));
        Tracker.Spend(arguments[0].Kind == ValueKind.Text ? arguments[0].Text.Length / 8 : 0);
        if (function <= Builtin.Contains && View.In(given[0]) is NameView name && arguments[1].Kind == ValueKind.Text)
        {
            // Part of a name matches as the whole does, and * stands for names with any part.
            if (name.IsWildcard)
            {
                return Value.Of(true);
            }

            arguments = [Value.Of(name.Key), Value.Of(Names.Key(arguments[1].Text))];
        }

        return Binding.Folding.Call(function, arguments);
    }

    private Value CallHost(HostFunction function, Value[] arguments)
    {
        if (Array.Exists(arguments, argument => argument.Kind == ValueKind.Unknown))
        {
            return Value.Unknown;
        }

        // It may answer differently next time.
        Tracker.Read(Tracker.Anything);
        if (!_calls.TryGetValue(function, out var call))
        {
            _calls[function] = call = new(function);
        }

        return call.Invoke(ref _request, Array.ConvertAll(arguments, argument => Plain(argument)));
    }
}
