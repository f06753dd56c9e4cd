using System.CommandLine;

namespace Ponder.Cli.Shell;

/// <summary>The arguments and options that several commands have, so that they are spelt and described alike.</summary>
internal static class Common
{
    public static Argument<string> Policy(string name = "POLICY") => new(name) { Description = "A policy file (.pdr, or .xml), or a folder of .pdr files with its subfolders." };

    public static Option<string?> Domains(bool required = false) =>
        new("--domains") { Description = "The domains file: the stored objects and domains, as JSON.", HelpName = "FILE", Required = required };

    public static Option<bool> Json() => new("--json") { Description = "Print JSON instead of text.", Arity = ArgumentArity.Zero };
}
