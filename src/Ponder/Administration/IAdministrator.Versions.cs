namespace Ponder;

public partial interface IAdministrator
{
    /// <summary>Waits until this replica's checks reflect a change that another replica made to the store that they share.</summary>
    /// <param name="version">What the change returned. After a call of <see cref="IDelegations"/>, that replica's <see cref="Version"/>.</param>
    /// <param name="cancellationToken">Ends the wait, which otherwise has no limit.</param>
    Task WaitForVersionAsync(long version, CancellationToken cancellationToken = default);
}
