using Ponder;
using static Bank.Cast;

namespace Bank;

/// <summary>A manager hands a right over, and takes it back.</summary>
internal sealed class Holiday(IAccounts accounts, IDelegations delegations)
{
    public async Task RunAsync()
    {
        Show.Heading("Only managers close accounts.");
        await Show.CallAsync(Ann, "closes an account", () => accounts.CloseAsync(York));

        var cover = await delegations.DelegateAsync("/holidayCover", grantor: Meg, grantee: Ann);
        Show.Heading("Meg goes on holiday, and hands that right to Ann.");
        await Show.CallAsync(Ann, "closes an account", () => accounts.CloseAsync(York));

        await delegations.RevokeAsync(cover.Id, grantor: Meg);
        Show.Heading("Meg is back, and revokes it.");
        await Show.CallAsync(Ann, "closes another", () => accounts.CloseAsync(Leeds));
    }
}
