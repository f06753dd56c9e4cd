namespace Ponder.Tests.Properties.Reference;

/// <summary>The filters of one permitted call, whose result is null, a row with <c>pay</c> and <c>note</c>, or a list of rows.</summary>
internal sealed class Call(State state, Question question, Debt[] debts)
{
    private readonly List<(Debt Debt, Block Block)> _afterwards = [];

    public object Amount { get; private set; } = question.Arguments?.GetValueOrDefault("amount");

    public object Result { get; private set; }

    /// <summary>Runs what comes before the call. False denies it.</summary>
    public bool Enter()
    {
        foreach (var (debt, block) in debts.SelectMany(debt => debt.Blocks, (debt, block) => (debt, block)))
        {
            var holds = block.IfReadsResult ? true : Names(debt).Test(block.If);
            if (holds is null || (holds.Value && !block.Edits.Where(edit => edit.Kind == EditKind.Argument).All(edit => Apply(debt, edit))))
            {
                return false;
            }

            if (holds.Value)
            {
                _afterwards.Add((debt, block));
            }
        }

        return true;
    }

    /// <summary>Runs what comes after the call. False withholds the result.</summary>
    public bool Leave(object result)
    {
        Result = result;
        foreach (var (debt, block) in _afterwards)
        {
            var holds = block.IfReadsResult ? Names(debt).Test(block.If) : true;
            if (holds is null || (holds.Value && !block.Edits.Where(edit => edit.Kind != EditKind.Argument).All(edit => Apply(debt, edit))))
            {
                return false;
            }
        }

        return true;
    }

    private static object Compute(Evaluator names, Term term) =>
        term is Literal literal ? literal.Value : (names with { DropsUnknownElements = true }).Value(term) ?? Evaluator.Unknown;

    private static object Mask(object row, string field, object value) => (field, value) is ("pay", null or decimal) or ("note", null or string)
        ? new Dictionary<string, object>((Dictionary<string, object>)row) { [field] = value }
        : Evaluator.Unknown;

    private Evaluator Names(Debt debt) => Evaluator.For(state, question with { Subject = debt.Subject }).With("amount", Amount).With("result", Result);

    private bool Apply(Debt debt, Edit edit)
    {
        var names = Names(debt);
        if (edit.Kind == EditKind.Argument)
        {
            Amount = Compute(names, edit.Value);
            return Amount != Evaluator.Unknown && question.Arguments?.ContainsKey("amount") == true;
        }

        Result = Result is null ? null : edit.Kind switch
        {
            EditKind.Result => Compute(names, edit.Value),
            EditKind.Field => Mask(Result, edit.Name, Compute(names, edit.Value)),
            _ => ((List<object>)Result).ConvertAll(row => Mask(row, edit.Name, Compute(names.With("r", row), edit.Value))),
        };
        return Result != Evaluator.Unknown && (Result as List<object>)?.Contains(Evaluator.Unknown) != true;
    }
}
