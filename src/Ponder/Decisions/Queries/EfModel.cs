using System.Collections.Concurrent;
using System.Linq.Expressions;
using System.Runtime.CompilerServices;

namespace Ponder.Decisions.Queries;

/// <summary>How a property is kept. The default value says nothing.</summary>
/// <param name="IsUnmapped">The database does not have it.</param>
/// <param name="StoreType">Its column's type.</param>
/// <param name="ConvertedTo">The type that a value converter turns it into.</param>
internal readonly record struct Storage(bool IsUnmapped, string? StoreType, Type? ConvertedTo);

/// <summary>Reads an Entity Framework Core model through its public interfaces, by reflection, so that the engine needs no reference to it.</summary>
internal sealed class EfModel
{
    private static readonly ConditionalWeakTable<object, EfModel> ByEntityType = [];

    private readonly ConcurrentDictionary<(Type, string), Storage> _storage = new();
    private readonly ConcurrentDictionary<Type, object?> _entityTypes = new();
    private readonly object _model;

    private EfModel(object model)
    {
        _model = model;
        Provider = Call(Call(model, "get_ModelDependencies"), "get_TypeMappingSource")?.GetType().Assembly.GetName().Name;
    }

    /// <summary>The name of the database provider's assembly.</summary>
    public string? Provider { get; }

    /// <summary>The model behind the root of a query, or null if it is not one of EF Core's.</summary>
    public static EfModel? Behind(Expression root) => root.NodeType == ExpressionType.Extension && root.GetType().GetProperty("EntityType")?.GetValue(root) is { } entityType
        ? ByEntityType.GetValue(entityType, static key => new(Call(key, "get_Model") ?? key))
        : null;

    public bool IsEntity(Type type) => EntityType(type) is not null;

    public Storage StorageOf(Type owner, string property) => _storage.GetOrAdd((owner, property), static (key, model) => model.Find(key.Item1, key.Item2), this);

    private static object? Call(object? target, string name, params object[] arguments)
    {
        var types = Array.ConvertAll(arguments, argument => argument is Type ? typeof(Type) : argument.GetType());
        var method = target?.GetType().GetInterfaces().Prepend(target.GetType()).Select(type => type.GetMethod(name, types)).FirstOrDefault(found => found is not null);
        return method?.Invoke(target, arguments);
    }

    private object? EntityType(Type type) => _entityTypes.GetOrAdd(type, static (key, model) => Call(model, "FindEntityType", key), _model);

    private Storage Find(Type owner, string property)
    {
        if (EntityType(owner) is not { } entityType)
        {
            return default;
        }

        if (Call(Call(entityType, "FindProperty", property), "GetTypeMapping") is { } mapping)
        {
            return new(false, Call(mapping, "get_StoreType") as string, Call(Call(mapping, "get_Converter"), "get_ProviderClrType") as Type);
        }

        string[] others = ["FindNavigation", "FindSkipNavigation", "FindComplexProperty"];
        return new(Array.TrueForAll(others, find => Call(entityType, find, property) is null), null, null);
    }
}
