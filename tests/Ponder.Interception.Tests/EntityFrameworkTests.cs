using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.Extensions.DependencyInjection;
using static Ponder.Interception.Tests.Rig;

namespace Ponder.Interception.Tests;

public sealed class EntityFrameworkTests : IDisposable
{
    private readonly SqliteConnection _connection = new("Data Source=:memory:");
    private readonly Company _db;

    public EntityFrameworkTests()
    {
        _connection.Open();
        _db = new(new DbContextOptionsBuilder().UseSqlite(_connection).UseLazyLoadingProxies(proxies => proxies.IgnoreNonVirtualNavigations()).Options);
        _db.Database.EnsureCreated();
        _db.Add(new Employee { Id = 1, Salary = 50, Review = new() { Text = "weak" }, Office = new() { Text = "B12" } });
        _db.SaveChanges();
        _db.ChangeTracker.Clear();
    }

    public interface IStaff
    {
        Employee Find();

        Office FindOffice();

        IQueryable<Employee> Query();

        int Promote([Target] Employee employee);
    }

    public void Dispose()
    {
        _db.Dispose();
        _connection.Dispose();
    }

    [Fact]
    public void A_lazy_loading_proxy_is_its_described_type()
    {
        using var provider = Guard(Permit() + " inst auth- no { subject /; target <Employee> /employees; action promote; }");
        using var ann = CurrentSubject.Use(Ann);
        var employee = provider.Get<IStaff>().Find();

        Assert.NotEqual(typeof(Employee), employee.GetType());
        Assert.Equal("/no", Assert.Throws<AccessDeniedException>(() => provider.Get<IStaff>().Promote(employee)).Decision.Policy.Name);
    }

    [Fact]
    public void A_masked_navigation_is_not_loaded_again_and_nothing_is_saved()
    {
        using var provider = Guard(Permit("find { result.review = null; result.salary = 0; }"));

        var masked = As(Ann, provider.Get<IStaff>().Find);

        Assert.Equal((null, 0, "B12"), (masked.Review, masked.Salary, masked.Office.Text));
        Assert.Equal("weak", _db.Set<Employee>().Single().Review.Text);
        Assert.Equal(0, _db.SaveChanges());
    }

    [Fact]
    public void An_injected_loader_does_not_load_a_masked_navigation_either()
    {
        using var withoutProxies = new Company(new DbContextOptionsBuilder().UseSqlite(_connection).Options);
        using var provider = Guard(Permit("findOffice { result.occupants = null; }"), withoutProxies);

        Assert.Null(As(Ann, provider.Get<IStaff>().FindOffice).Occupants);
        Assert.Single(withoutProxies.Set<Office>().Single().Occupants);
    }

    [Fact]
    public void A_later_filter_sees_a_navigation_that_had_not_been_loaded()
    {
        using var provider = Guard(Permit("find { result.salary = 0; } if (result.review <> null) { result = null; }"));
        Assert.Null(As(Ann, provider.Get<IStaff>().Find));
    }

    [Theory]
    [InlineData("", 1, true)]
    [InlineData("{ result->each(e | e.salary = 0); }", 0, false)]
    public void A_query_stays_in_the_database_only_while_it_is_unfiltered(string filter, int found, bool isSql)
    {
        using var provider = Guard(Permit("query " + filter));

        var query = As(Ann, provider.Get<IStaff>().Query).Where(employee => employee.Salary > 10);

        Assert.Equal((found, isSql), (query.Count(), query.ToQueryString().Contains("WHERE")));
    }

    private ServiceProvider Guard(string policies, Company db = null) =>
        Protect<IStaff>(policies, new Staff(db ?? _db), ponder => ponder.Describe<Employee>(employee => employee.Id, "/employees"));

    public class Employee
    {
        public int Id { get; set; }

        public int Salary { get; set; }

        public virtual Review Review { get; set; }

        public virtual Office Office { get; set; }
    }

    public class Review
    {
        public int Id { get; set; }

        public string Text { get; set; }
    }

    public class Office
    {
        private readonly ILazyLoader _loader;
        private List<Employee> _occupants;

        public Office()
        {
        }

        public Office(ILazyLoader lazyLoader) => _loader = lazyLoader;

        public int Id { get; set; }

        public string Text { get; set; }

        public List<Employee> Occupants { get => _loader.Load(this, ref _occupants); set => _occupants = value; }
    }

    private sealed class Company(DbContextOptions options) : DbContext(options)
    {
        protected override void OnModelCreating(ModelBuilder modelBuilder) => modelBuilder.Entity<Employee>();
    }

    private sealed class Staff(Company db) : IStaff
    {
        public Employee Find() => Query().Single();

        public Office FindOffice() => db.Set<Office>().Single();

        public IQueryable<Employee> Query() => db.Set<Employee>();

        public int Promote(Employee employee) => employee.Id;
    }
}
