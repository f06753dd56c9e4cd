using Ponder;
using static Bank.Cast;

namespace Bank;

/// <summary>A day at the counter: permits, denials, an explanation and filters.</summary>
internal sealed class Counter(IAccounts accounts, IAuthorizer authorizer)
{
    public async Task RunAsync()
    {
        Show.Heading("Ann is a teller in York, and Meg is a manager.");
        await Show.CallAsync(Ann, "withdraws 200 in York", () => accounts.WithdrawAsync(York, 200m));
        await Show.CallAsync(Ann, "withdraws 200 in Leeds", () => accounts.WithdrawAsync(Leeds, 200m));
        await Show.CallAsync(Meg, "withdraws 200 from a frozen account", () => accounts.WithdrawAsync(Frozen, 200m));

        Show.Heading("Why may Ann not withdraw in Leeds?");
        Console.WriteLine("  " + authorizer.Explain(Ann, "withdraw", Leeds, new { amount = 200m }).ToString().ReplaceLineEndings(Environment.NewLine + "  "));

        Show.Heading("A filter clamps a teller's withdrawal to her limit.");
        await Show.CallAsync(Ann, "withdraws 900", () => accounts.WithdrawAsync(York, 900m));
        await Show.CallAsync(Meg, "withdraws 900", () => accounts.WithdrawAsync(York, 900m));

        Show.Heading("Another masks the tax number.");
        await Show.CallAsync(Ann, "reads a statement", () => accounts.StatementAsync(York));
        await Show.CallAsync(Meg, "reads a statement", () => accounts.StatementAsync(York));
    }
}
