using System.Runtime.ExceptionServices;
using Ponder.Model;
using Ponder.Syntax;

namespace Ponder.Binding;

/// <summary>Reads, parses and binds policies. Bad input gives diagnostics and no policies, never an exception.</summary>
internal static class PolicyLoader
{
    /// <summary>Starts a load on another thread, and returns what waits for its result. Until then, the diagnostics are that thread's.</summary>
    public static Func<LoadResult> Start(IReadOnlyList<PolicyInput> inputs, HostSchema host, DiagnosticBag diagnostics)
    {
        LoadResult? result = null;
        ExceptionDispatchInfo? fault = null;
        var done = new ManualResetEventSlim(initialState: false, spinCount: 0);
        LoaderThread.Start(Run);
        return () =>
        {
            done.Wait();
            fault?.Throw();
            return result!;
        };

        void Run()
        {
            try
            {
                var sources = SourceSet.Read(inputs, diagnostics);
                var policies = Bind(sources, host, diagnostics);
                var doubts = host.HasTypes && !diagnostics.HasErrors ? HostChecks.Run(policies, host, diagnostics) : [];
                result = new LoadResult(diagnostics.HasErrors ? PolicySet.Empty : policies, sources.Texts) { Doubts = doubts };
            }
            catch (Exception exception)
            {
                fault = ExceptionDispatchInfo.Capture(exception);
            }

            done.Set();
        }
    }

    private static PolicySet Bind(SourceSet sources, HostSchema host, DiagnosticBag diagnostics)
    {
        var reporter = new Reporter(diagnostics);
        var budget = new Budget(reporter, sources.Length);
        var definitions = new DefinitionTree(reporter, budget);
        var binder = new PolicyBinder(definitions, new TermBinder(definitions, host, reporter, budget), host, reporter, budget);
        try
        {
            definitions.Build(sources.Files, sources.IsIncomplete);
            binder.BindAll();
        }
        catch (BindingStoppedException)
        {
            return PolicySet.Empty;
        }

        if (diagnostics.HasErrors)
        {
            return PolicySet.Empty;
        }

        if (!binder.Policies.Exists(static policy => policy is BasicPolicy) && (sources.Files.Count > 0 || !sources.HasEmptyFolder))
        {
            diagnostics.Report(Problems.NoPolicies, sources.Files.Count == 0 ? default : new SourceSpan(sources.Texts[0], 0, 0));
        }

        return new PolicySet(binder.Policies, binder.Scripts);
    }
}
