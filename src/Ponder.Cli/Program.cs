using Ponder.Cli.Shell;

return await Tool.RunAsync(args, Terminal.OfConsole(), CancellationToken.None);
