using System.Text;
using Ponder.Domains;

namespace Ponder.Tests;

/// <summary>Builds real engines from text.</summary>
internal static class TestEngine
{
    /// <summary>A Monday, at noon.</summary>
    public static readonly DateTimeOffset Start = new(2026, 6, 1, 12, 0, 0, TimeSpan.Zero);

    public static PonderEngine Of(string policies, string domains = null, Action<PonderBuilder> configure = null, TimeProvider time = null)
    {
        var builder = new PonderBuilder().AddPolicyText(policies).Configure(options => options.TimeProvider = time);
        if (domains is not null)
        {
            builder.AddDomainsText(domains);
        }

        configure?.Invoke(builder);
        return builder.Build();
    }

    public static PonderBuilder AddDomainsText(this PonderBuilder builder, string json)
    {
        builder.Recipe.Directories.Add(("domains.json", _ => DomainsFile.Read("domains.json", Encoding.UTF8.GetBytes(json))));
        return builder;
    }

    /// <summary>A domains file from entries such as <c>User:ann /staff /admins</c>.</summary>
    public static string Objects(params string[] entries) => "{\"objects\": {" + string.Join(',', entries
        .Select(entry => entry.Split(' '))
        .Select(words => $"\"{words[0]}\": {{\"in\": [{string.Join(',', words.Skip(1).Select(path => $"\"{path}\""))}]}}")) + "}}";

    public static ObjectRef Ref(string text) => ObjectRef.Parse(text);

    /// <summary>Checks a request that is written as <c>User:ann read Doc:1</c>.</summary>
    public static Decision Check(this PonderEngine engine, string request, object arguments = null, object context = null)
    {
        var words = request.Split(' ');
        return engine.Authorizer.Check(Ref(words[0]), words[1], Ref(words[2]), arguments, context);
    }

    public static bool Permits(this PonderEngine engine, string request, object arguments = null, object context = null) =>
        engine.Check(request, arguments, context).IsPermitted;
}
