using System.ComponentModel;
using System.Globalization;
using Ponder.Model;

namespace Ponder.Tests.Binding;

/// <summary>An application's types, for the checks against them and for linq.</summary>
internal static class Shop
{
    public enum Stage
    {
        Open,
        Shipped,
    }

    public interface IOrders
    {
        Task<Order> FindAsync(Order order, int depth);

        Order Find(Order order, string reference);

        void Refund(Order order, decimal amount, Stage stage, string note);

        ValueTask CancelAsync(Order order);

        IAsyncEnumerable<Line> Lines(Order order);

        List<Order> Search(int limit, out int total);

        T Echo<T>(T value);
    }

    public interface IMailer
    {
        void Send(string address);
    }

    /// <summary>Describes the classes, and declares the interfaces as the interceptor would.</summary>
    public static void Register(PonderBuilder builder)
    {
        builder.Describe<Order>(order => order.Number, "/orders", order => order.Region).Describe<Clerk>(clerk => clerk.Name, "/clerks");
        var service = new PonderObject("IOrders", "IOrders").In("/services/IOrders");
        var mailer = new PonderObject("IMailer", "IMailer").In("/services/IMailer");
        builder.Recipe.Preparations.Add((host, _) => host with
        {
            Methods =
            [
                .. typeof(IOrders).GetMethods().Select(method => new GuardedMethod(
                    method.Name.Replace("Async", "", StringComparison.Ordinal).ToLowerInvariant(),
                    method,
                    method.GetParameters()[0].ParameterType == typeof(Order) ? typeof(Order) : null,
                    service,
                    RefrainsOnly: false)),
                new("send", typeof(IMailer).GetMethods()[0], null, mailer, RefrainsOnly: true),
            ],
            OpenDomains = [.. service.Paths, .. mailer.Paths, Ponder.Values.DomainPath.Parse("/roles")],
        });
    }

    /// <summary>What loading reports, apart from paths that the directory lacks and, unless asked for, methods that nothing permits.</summary>
    public static List<Diagnostic> Load(string policies, string domains = null, bool allMethods = false)
    {
        IEnumerable<Diagnostic> found;
        try
        {
            using var engine = TestEngine.Of(policies, domains, Register);
            found = engine.Administrator.Warnings;
        }
        catch (PolicyException error)
        {
            found = error.Diagnostics;
        }

        return [.. found.Where(diagnostic => diagnostic.Code != Ponder.Syntax.Problems.UnknownPath.Code && (allMethods || diagnostic.Code != "PDR0531"))];
    }

    /// <summary>Checks that a text has just the diagnostic that is marked between « and ».</summary>
    public static void AssertMarked(string code, string marked, string words)
    {
        var text = marked.Replace("«", "", StringComparison.Ordinal).Replace("»", "", StringComparison.Ordinal);
        var found = Assert.Single(Load(text));

        Assert.Equal((code, marked), (found.Code, text.Insert(found.Span.End, "»").Insert(found.Span.Start, "«")));
        Assert.Contains(words, $"{found.Message} {found.Hint}");
    }

    public class Order
    {
        public static string Secret => "static";

        public int Number { get; init; } = 7;

        public string Region { get; init; } = "north";

        public string Title { get; init; } = "Inbox";

        public decimal Total { get; set; } = 120.5m;

        public int? Priority { get; init; }

        public Stage Stage { get; init; }

        public Guid Token { get; init; }

        public DateTime Placed { get; init; } = new(2026, 6, 1, 0, 0, 0, DateTimeKind.Unspecified);

        public TimeSpan Delay { get; init; }

        public Clerk Clerk { get; init; }

        public Address Address { get; init; } = new("Oslo");

        public Money Fee { get; init; }

        public List<Line> Lines { get; init; } = [new("tea", 20.5m), new("pot", 100)];

        public List<string> Tags { get; init; } = ["gift"];

        public Dictionary<string, int> Counts { get; init; } = new() { ["views"] = 3 };

        public object Payload { get; init; }

        public Type Handler { get; init; } = typeof(Order);

        public Func<bool> Callback { get; init; }

        public bool Approve() => (Total = 0) == 0;
    }

    public sealed class RushOrder : Order
    {
        public int Hours { get; init; }
    }

    public sealed record Clerk(string Name, int Grade);

    public sealed record Line(string Item, decimal Amount);

    public sealed record Address(string City);

    [TypeConverter(typeof(MoneyConverter))]
    public readonly record struct Money(decimal Value);

    public sealed class MoneyConverter : TypeConverter
    {
        public MoneyConverter() => WasMade = true;

        public static bool WasMade { get; private set; }

        public override bool CanConvertFrom(ITypeDescriptorContext context, Type sourceType) => true;

        public override object ConvertFrom(ITypeDescriptorContext context, CultureInfo culture, object value) => default(Money);
    }
}
