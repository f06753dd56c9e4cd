using System.CommandLine;

return new RootCommand("Checks, tests, analyses and formats Ponder policies.").Parse(args).Invoke();
