using System.Security.Claims;
using System.Security.Cryptography;
using System.Threading.Channels;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;
using Ponder.AspNetCore.Tests.Support;

namespace Ponder.AspNetCore.Tests;

public sealed class SubjectTests
{
    [Theory]
    [InlineData("ann role=a roles=b " + ClaimTypes.Role + "=c role=a", "User:ann /roles/a /roles/b /roles/c")]
    [InlineData(ClaimTypes.NameIdentifier + "=ann", "User:ann")]
    [InlineData(ClaimTypes.NameIdentifier + "=other sub=ann", "User:ann")]
    [InlineData("ann doctor/senior .. role= \"x", "User:ann /roles/\"doctor/senior\" /roles/.. /roles/\"\\\"x\"")]
    [InlineData("ann dept=a/b dept=c", "User:ann /depts/\"a/b\" /depts/c")]
    [InlineData("ann sub=ann", "User:ann")]
    [InlineData("ann sub=dan", "nobody")]
    [InlineData("sub= doctor", "nobody")]
    [InlineData("SUB=ann doctor", "nobody")]
    [InlineData(ClaimTypes.Name + "=ann doctor", "nobody")]
    public async Task Claims_give_the_id_and_the_domains(string claims, string expected)
    {
        await using var site = await Site.StartAsync(Charts.Policies, app => app.MapGet("/", Whoami), web => web.MapDomain("dept", "/depts"));
        Assert.Equal("200 " + expected.Replace('"', '\''), await site.AskAsync("/", claims));
    }

    [Theory]
    [InlineData("ann ward=A", "s.ward = \"A\"", true)]
    [InlineData("ann skill=icu skill=er", "\"er\" in s.skill", true)]
    [InlineData("ann " + ClaimTypes.Email + "=a@example.org", "s.email = \"a@example.org\"", true)]
    [InlineData("ann https://example.org/ward=A", "s.ward = null", true)]
    [InlineData("ann amr=otp", "\"otp\" in s.amr", true)]
    [InlineData("ann max=1.50", "s.limit = 1.5", true)]
    [InlineData("ann max=1,50", "s.limit = null or s.limit > 0", false)]
    [InlineData("ann max=1 max=2", "s.limit = null or s.limit > 0", false)]
    [InlineData("ann limit=9", "s.limit = null", true)]
    [InlineData("ann code=7", "7 in s.code", true)]
    [InlineData("ann is_admin=no isAdmin=yes", "s.isAdmin = \"yes\" or s.isAdmin = \"no\" or s.isAdmin = null", false)]
    [InlineData("ann id=dan", "s.id = \"ann\"", true)]
    public async Task Claims_give_the_attributes(string claims, string condition, bool holds)
    {
        await using var site = await Site.StartAsync(
            $"inst auth+ p {{ subject s = /; target /; action read; when {condition}; }}",
            app => app.MapGet("/", () => "in").RequirePonder("read"),
            web => web.MapAttribute<decimal>("max", "limit").MapAttribute<int[]>("code"));
        Assert.Equal(holds ? "200 in" : "403", await site.AskAsync("/", claims));
    }

    [Fact]
    public async Task Each_identity_names_its_own_role_claim_and_gives_attributes()
    {
        var builder = Site.Builder();
        builder.Services.AddPonder().AddPolicyText(Charts.Policies).AddAspNetCore();
        await using var site = await Site.StartAsync(builder, app =>
        {
            app.Use((http, next) =>
            {
                http.User.AddIdentity(new([new("appointment", "doctor"), new("ward", "B")], "more", nameType: null, roleType: "appointment"));
                http.User.AddIdentity(new([new("ward", "unproved")]));
                return next(http);
            });
            app.UsePonder();
            app.MapGet("/", () => $"{Whoami()} {string.Join('+', (object[])((PonderObject)CurrentSubject.Value!).Attributes["ward"]!)}");
        });

        Assert.Equal("200 User:ann /roles/nurse /roles/doctor A+B", await site.AskAsync("/", "ann nurse appointment=chief ward=A"));
    }

    [Theory]
    [InlineData("{")]
    [InlineData("\"\\ud800\"")]
    [InlineData("\"half\"")]
    public async Task A_json_claim_that_cannot_be_read_is_unknown_and_spoils_no_other(string json)
    {
        var builder = Site.Builder();
        builder.Services.AddPonder().AddAspNetCore().AddPolicyText("""
            inst auth+ p { subject s = /; target /; action read; when s.ward = "A"; }
            inst auth+ q { subject s = /; target /; action write; when s.extra = null or s.extra <> null; }
            """);
        await using var site = await Site.StartAsync(builder, app =>
        {
            app.UseRouting().UseAuthentication().Use((http, next) =>
            {
                http.User.Identities.Single().AddClaim(new("extra", json.Replace("half", "\ud800", StringComparison.Ordinal), "JSON"));
                return next(http);
            });
            app.UseAuthorization().UsePonder();
            app.MapGet("/read", () => "in").RequirePonder("read");
            app.MapGet("/write", () => "in").RequirePonder("write");
        });

        Assert.Equal("200 in", await site.AskAsync("/read", "ann ward=A"));
        Assert.Equal("403", await site.AskAsync("/write", "ann ward=A"));
    }

    [Fact]
    public async Task Claims_still_map_when_there_are_more_types_than_are_remembered()
    {
        await using var site = await Site.StartAsync(
            "inst auth+ p { subject s = /roles/nurse; target /; action read; when s.c0 = \"0\" and s.c399 = \"399\"; }",
            app => app.MapGet("/", () => "in").RequirePonder("read"));
        var many = string.Join(' ', Enumerable.Range(0, 400).Select(number => $"c{number}={number}"));

        Assert.Equal("403", await site.AskAsync("/", $"ann {many}"));
        Assert.Equal("200 in", await site.AskAsync("/", $"ann {many} nurse"));
    }

    [Fact]
    public async Task A_subjects_attributes_are_those_of_its_claims_when_it_was_made()
    {
        await using var site = await Site.StartAsync(Charts.Policies, app => app.MapGet("/", (ClaimsPrincipal user) =>
        {
            var identity = user.Identities.Single();
            identity.RemoveClaim(identity.FindFirst("ward"));
            identity.AddClaims([new("ward", "B"), new("grade", "9")]);
            return ((PonderObject)CurrentSubject.Value!).Attributes;
        }).RequirePonder("read"));

        Assert.Equal("200 {'ward':'A'}", await site.AskAsync("/", "dan doctor ward=A"));
    }

    [Theory]
    [InlineData(true, "role")]
    [InlineData(true, "roles")]
    [InlineData(true, ClaimTypes.Role)]
    [InlineData(false, "role")]
    [InlineData(false, "roles")]
    [InlineData(false, ClaimTypes.Role)]
    public async Task A_real_token_gives_the_same_subject_whether_or_not_its_claims_are_renamed(bool mapsInbound, string roleClaim)
    {
        var key = new SymmetricSecurityKey(RandomNumberGenerator.GetBytes(32));
        await using var site = await Site.StartAsync(
            """
            inst auth+ p {
                subject s = /roles/nurse ^ /roles/"a/b" - /roles/a; target /; action read;
                when s.grade > 2 and s.licensed and s.address.city = "Oslo" and s.email = "e" and "otp" in s.amr;
            }
            """,
            app => app.MapGet("/", () => CurrentSubject.Value!.ToString()).RequirePonder("read"),
            more: ponder => ponder.Services.AddAuthentication("Bearer").AddJwtBearer(jwt =>
            {
                jwt.MapInboundClaims = mapsInbound;
                jwt.TokenValidationParameters = new() { ValidIssuer = "i", ValidAudience = "a", IssuerSigningKey = key };
            }));
        var payload = $$"""
            {"iss":"i","aud":"a","exp":4102444800,"sub":"ann","{{roleClaim}}":["nurse","a/b"],"grade":3,"licensed":true,"address":{"city":"Oslo"},"email":"e","amr":["otp"]}
            """;

        Assert.Equal("200 User:ann", await AskAsync(key));
        Assert.Equal("401", await AskAsync(new(RandomNumberGenerator.GetBytes(32))));

        Task<string> AskAsync(SymmetricSecurityKey signer) => site.AskAsync(
            "/", null, null, ("Authorization", "Bearer " + new JsonWebTokenHandler().CreateToken(payload, new SigningCredentials(signer, SecurityAlgorithms.HmacSha256))));
    }

    [Theory]
    [InlineData(null, "dan doctor", null, "nobody")]
    [InlineData("ann", "dan doctor", null, "User:ann")]
    [InlineData("ann", "role=doctor", "more", "User:ann /roles/doctor")]
    [InlineData("ann", "dan doctor", "more", "nobody")]
    public async Task Only_authenticated_identities_of_one_user_count(string? user, string added, string? scheme, string expected)
    {
        var builder = Site.Builder();
        builder.Services.AddPonder().AddPolicyText(Charts.Policies).AddAspNetCore();
        await using var site = await Site.StartAsync(builder, app =>
        {
            app.Use((http, next) =>
            {
                http.User.AddIdentity(HeaderAuthentication.IdentityOf(added, scheme));
                return next(http);
            });
            app.UsePonder();
            app.MapGet("/", Whoami);
        });

        Assert.Equal("200 " + expected, await site.AskAsync("/?sub=dan&role=doctor", user, null, ("sub", "dan"), ("Cookie", "role=doctor")));
    }

    [Theory]
    [InlineData("/beside")]
    [InlineData("/attribute")]
    [InlineData("/demand")]
    public async Task An_endpoint_that_names_a_scheme_gets_that_schemes_user(string path)
    {
        await using var site = await Site.StartAsync(Charts.Policies, app =>
        {
            app.MapGet("/beside", [Authorize(AuthenticationSchemes = HeaderAuthentication.Partner)] () => Whoami()).RequirePonder("read");
            app.MapGet("/attribute", [RequirePonder("read", AuthenticationSchemes = HeaderAuthentication.Partner)] () => Whoami());
            app.MapGet("/demand", [Authorize(AuthenticationSchemes = HeaderAuthentication.Partner), AllowAnonymous] (IAuthorizer authorizer) =>
            {
                authorizer.Demand(CurrentSubject.Value, "read", Charts.First);
                return Whoami();
            });
        });

        Assert.Equal("200 User:pat /roles/doctor", await site.AskAsync(path, "eve", null, (HeaderAuthentication.Partner, "pat doctor")));
        Assert.Equal("403", await site.AskAsync(path, "dan doctor", null, (HeaderAuthentication.Partner, "pat")));
        var wrongScheme = await site.SendAsync(path, "dan doctor");
        Assert.Equal(401, wrongScheme.Status);
        Assert.Contains("WWW-Authenticate: X-Partner", wrongScheme.Headers);
    }

    [Fact]
    public async Task The_subject_is_the_named_schemes_user_even_if_authorization_comes_later()
    {
        var builder = Site.Builder();
        builder.Services.AddPonder().AddPolicyText(Charts.Policies).AddAspNetCore();
        await using var site = await Site.StartAsync(builder, app =>
        {
            app.UseAuthentication().UsePonder().Use((http, next) =>
            {
                http.Items["first"] = Whoami();
                return next(http);
            });
            app.UseAuthorization();
            app.MapGet("/", [Authorize(AuthenticationSchemes = HeaderAuthentication.Partner)] (HttpContext http) => $"{http.Items["first"]}, then {Whoami()}");
        });

        Assert.Equal("200 User:dan, then User:pat", await site.AskAsync("/", "dan", null, (HeaderAuthentication.Partner, "pat")));
    }

    [Fact]
    public async Task Stored_memberships_are_added_and_the_mapping_can_be_changed()
    {
        await using var site = await Site.StartAsync(Charts.Policies, app => app.MapGet("/", Whoami).RequirePonder("read"), web =>
        {
            (web.SubjectType, web.RoleDomain) = ("Staff", null);
            web.IdClaims.Insert(0, "oid");
            web.AdjustSubject = (subject, user) => user.HasClaim("locked", "yes") ? null : subject.In("/humans");
        });

        Assert.Equal("403", await site.AskAsync("/", "ann doctor oid=7"));
        await site.Administrator.AddMemberAsync(new("Staff", "7"), "/roles/doctor");
        Assert.Equal("200 Staff:7 /humans", await site.AskAsync("/", "ann oid=7"));
        Assert.Equal("403", await site.AskAsync("/", "ann oid=7 locked=yes"));
    }

    [Fact]
    public async Task The_engine_knows_the_domains_that_claims_can_bring()
    {
        await using var site = await Site.StartAsync(
            "inst auth+ p { subject /roles/nurse + /depts/er + /rols/nurse; target /endpoints; action read; }", _ => { }, web => web.MapDomain("dept", "/depts"));
        await site.Administrator.AddDomainAsync("/something");
        await site.Administrator.LoadPoliciesAsync("more.pdr", "inst auth+ q { subject /roles/doctor; target /endpoints; action read; }");
        Assert.Contains("/rols/nurse", Assert.Single(site.Administrator.Warnings).Message);
    }

    [Fact]
    public async Task A_worker_that_one_request_started_does_not_serve_others_as_that_user()
    {
        var jobs = Channel.CreateUnbounded<TaskCompletionSource<string>>();
        await using var site = await Site.StartAsync(Charts.Policies, app =>
        {
            app.MapGet("/start", () =>
            {
                _ = Task.Run(async () =>
                {
                    await foreach (var job in jobs.Reader.ReadAllAsync())
                    {
                        job.SetResult(Whoami());
                    }
                });
                return RunJobAsync();
            });
            app.MapGet("/job", RunJobAsync);
        });

        Assert.Equal("200 User:dan", await site.AskAsync("/start", "dan"));
        Assert.Equal("200 nobody", await site.AskAsync("/job", "eve"));
        jobs.Writer.Complete();

        Task<string> RunJobAsync()
        {
            var job = new TaskCompletionSource<string>();
            jobs.Writer.TryWrite(job);
            return job.Task;
        }
    }

    [Fact]
    public async Task Requests_that_share_connections_and_threads_each_have_their_own_subject()
    {
        await using var site = await Site.StartAsync(Charts.Policies, app => app.MapGet("/", async () =>
        {
            await Task.Yield();
            return Whoami();
        }));

        await Parallel.ForAsync(0, 200, new ParallelOptions { MaxDegreeOfParallelism = 8 }, async (n, _) =>
            Assert.Equal(n % 3 == 0 ? "200 nobody" : $"200 User:u{n}", await site.AskAsync("/", n % 3 == 0 ? null : $"u{n}")));
    }

    private static string Whoami() => CurrentSubject.Value is PonderObject subject ? string.Join(' ', [subject.ToString(), .. subject.Domains]) : "nobody";
}
