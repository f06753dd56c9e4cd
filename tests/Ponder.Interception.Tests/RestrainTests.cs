using Microsoft.Extensions.DependencyInjection;
using static Ponder.Interception.Tests.Rig;

namespace Ponder.Interception.Tests;

public sealed class RestrainTests
{
    private const string Policies = """
        inst refrain staysInside { subject /staff; target /services/IMailer; action send(to); when not to.endsWith("@bank.example"); }
        inst auth- notTheClientsConcern { subject /; target /services/IMailer; action send; }
        """;

    public interface IMailer
    {
        Task<string> SendAsync(string to);
    }

    [Fact]
    public async Task Only_a_refrain_stops_a_typed_http_client()
    {
        var handler = new Handler();
        await using var provider = Build(Policies, (services, ponder) =>
        {
            services.AddHttpClient<IMailer, Mailer>(client => client.BaseAddress = new("http://mail.invalid")).ConfigurePrimaryHttpMessageHandler(() => handler);
            ponder.Restrain<IMailer>();
        });
        var mailer = provider.Get<IMailer>();

        Assert.Equal("sent", await As(Ann, () => mailer.SendAsync("jo@bank.example")));
        Assert.Equal("sent", await As(Bob, () => mailer.SendAsync("jo@press.example")));
        Assert.Equal(Outcome.Refrain, await RefusalAsync(Ann, mailer, "jo@press.example"));
        Assert.Equal(Outcome.Refrain, await RefusalAsync(Ann, mailer, to: null));
        Assert.Equal(Outcome.Deny, await RefusalAsync(subject: null, mailer, "jo@bank.example"));
        Assert.Equal(2, handler.Requests);
    }

    [Fact]
    public async Task A_protected_service_obeys_refrains_too_and_a_single_client_can_be_restrained()
    {
        using var client = new HttpClient(new Handler()) { BaseAddress = new("http://mail.invalid") };
        await using var provider = Protect<IMailer>(Policies, new Mailer(client));
        await using var engine = new PonderBuilder().AddPolicyText(Policies).Build();
        var single = engine.Restrain<IMailer>(new Mailer(client));

        Assert.Equal(Outcome.Refrain, await RefusalAsync(Ann, provider.Get<IMailer>(), "jo@press.example"));
        Assert.Equal(Outcome.Refrain, await RefusalAsync(Ann, single, "jo@press.example"));
        Assert.Equal("sent", await As(Ann, () => single.SendAsync("jo@bank.example")));
    }

    private static async Task<Outcome> RefusalAsync(object subject, IMailer mailer, string to) =>
        (await Assert.ThrowsAsync<AccessDeniedException>(() => As(subject, () => mailer.SendAsync(to)))).Decision.Outcome;

    private sealed class Mailer(HttpClient client) : IMailer
    {
        public Task<string> SendAsync(string to) => client.GetStringAsync(Uri.EscapeDataString(to));
    }

    /// <summary>Answers in place of the network.</summary>
    private sealed class Handler : HttpMessageHandler
    {
        public int Requests { get; private set; }

        protected override Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
        {
            Requests++;
            return Task.FromResult(new HttpResponseMessage { Content = new StringContent("sent") });
        }
    }
}
