using Ponder.Syntax;

namespace Ponder.Binding;

// Imports of groups.
internal sealed partial class DefinitionTree
{
    private readonly List<GroupImport> _imports = [];

    private static bool MissesImport(NameTable start)
    {
        var missed = false;
        for (var table = start; table is not null; table = table.Outer)
        {
            for (var layer = table; layer is not null; layer = layer.Base)
            {
                for (var i = 0; i < layer.Imports?.Count; i++)
                {
                    var import = layer.Imports[i];
                    import.WasMissed |= import.Group is null;
                    missed |= import.Group is null or { IsBroken: true };
                }
            }
        }

        return missed;
    }

    private void DeclareImport(ImportGroupSyntax syntax, NameTable table)
    {
        var import = new GroupImport(syntax.Group, table);
        (table.Imports ??= []).Add(import);
        _imports.Add(import);
    }

    // Done first, so that no imported instance of a type is first needed while that type is being measured.
    private void ExpandImportedGroups()
    {
        for (var i = 0; i < _imports.Count; i++)
        {
            TableOf(_imports[i]);
        }
    }

    private NameTable? TableOf(GroupImport import)
    {
        import.Group ??= FindPolicy(import.Name, import.Table) is Instance { Syntax.IsComposite: true } group ? group : null;
        return import.Group is not null && Expand(import.Group) is not null && import.Group.Layers is [var layer, ..] ? layer.Table : null;
    }

    private Symbol? FindImported(NameSpace space, string name, SourceSpan span, NameTable importer, NameTable user)
    {
        Symbol? found = null;
        budget.Spend(importer.Imports!.Count / 16, span, user);
        foreach (var import in importer.Imports)
        {
            if (TableOf(import)?.OwnOrInherited(space, name) is not { } symbol || symbol is Instance || symbol == found)
            {
                continue;
            }

            if (found is not null && space != NameSpace.ConstantKey)
            {
                reporter.ReportClash(user, Problems.AmbiguousImport, span, symbol.Name, symbol.Span);
                return ErrorSymbol.Instance;
            }

            found = symbol;
        }

        return found;
    }

    private void CheckImports()
    {
        Dictionary<Instance, bool> finished = [];
        for (var i = 0; i < _imports.Count; i++)
        {
            var import = _imports[i];
            TableOf(import);
            if (import.Group is null)
            {
                if (FindPolicy(import.Name, import.Table) is not ErrorSymbol)
                {
                    var candidates = import.Name.IsPath ? FullNames<Instance>() : Visible(NameSpace.Policy, import.Table);
                    reporter.ReportUnknown(Place.Of(import.Table), Problems.UnknownGroup, import.Name.Span, import.Name.Text, candidates);
                }
            }
            else if (import.WasMissed)
            {
                reporter.Report(import.Table, Problems.ImportTooLate, import.Name.Span, import.Name);
            }
            else if (import.Table.Owner is { } importer)
            {
                RefuseCycles(importer, finished, []);
            }
        }
    }

    private void RefuseCycles(Instance group, Dictionary<Instance, bool> finished, List<Instance> way)
    {
        if (!finished.TryAdd(group, false))
        {
            return;
        }

        way.Add(group);
        foreach (var import in (group.Layers ?? []).SelectMany(layer => layer.Table.Imports ?? []))
        {
            if (way.Count > BindingLimits.MaxDepth)
            {
                throw reporter.Stop(import.Table, Problems.ExpansionTooDeep.At(import.Name.Span, BindingLimits.MaxDepth));
            }

            TableOf(import);
            if (import.Group is not { } next)
            {
                continue;
            }

            if (finished.TryGetValue(next, out var isFinished) && !isFinished)
            {
                var chain = Reporter.Chain([.. way[way.IndexOf(next)..].Select(step => step.Name), next.Name]);
                reporter.Report(import.Table, Problems.ImportCycle, import.Name.Span, import.Name, chain);
            }

            RefuseCycles(next, finished, way);
        }

        way.RemoveAt(way.Count - 1);
        finished[group] = true;
    }
}
