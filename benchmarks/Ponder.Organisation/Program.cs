using Ponder.Organisation;

if (args is not [var count, var folder] || !int.TryParse(count, out var policies) || policies < 1)
{
    Console.Error.WriteLine("Writes a made-up organisation, for timing the ponder tool. Arguments: POLICIES FOLDER");
    return 2;
}

var organisation = new Generator(policies);
Directory.CreateDirectory(folder);
File.WriteAllText(Path.Combine(folder, "domains.json"), organisation.Domains());
File.WriteAllLines(Path.Combine(folder, "policies.pdr"), organisation.Policies(isEdited: false));
File.WriteAllLines(Path.Combine(folder, "edited.pdr"), organisation.Policies(isEdited: true));
Console.WriteLine($"Wrote policies.pdr, edited.pdr and domains.json to {folder}.");
return 0;
