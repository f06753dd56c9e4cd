using Ponder;
using static Bank.Cast;

namespace Bank;

/// <summary>The login code only reports what happened. When to lock somebody out is the policy's business.</summary>
internal sealed class Logins(IAccounts accounts, IEvents events)
{
    public async Task RunAsync()
    {
        Show.Heading("Three failed logins in a row lock a user's account.");
        foreach (var succeeded in new[] { false, false, true, false, false, false })
        {
            Console.WriteLine($"  {Ann.Id} {(succeeded ? "logs in" : "fails to log in")}");

            // A server would call Raise, and go on. Waiting keeps this output in order.
            await events.RaiseAndWaitAsync(succeeded ? "loginSucceeded" : "loginFailed", [Ann.Id]);
        }

        await Show.CallAsync(Ann, "withdraws 200", () => accounts.WithdrawAsync(York, 200m));
    }
}
