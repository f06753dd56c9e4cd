using Ponder.Model;
using Ponder.Syntax;
using Ponder.Values;

namespace Ponder.Cli.Export.Windows;

/// <summary>What one line of a template grants: an action on a file, membership of a group, or else a user right.</summary>
internal sealed record Setting(string Action, FilePath? File = null, Sid? Group = null);

/// <summary>A security template as MS-GPSB defines it: user rights, the members of groups, and the permissions of files.</summary>
internal sealed class SecurityTemplate : BackEnd<Sid, Setting>
{
    private const string Membership = "member";
    private const int MostAclBytes = ushort.MaxValue;

    // Without an entry of its own, a file's owner could rewrite its permissions. This one leaves it only the right to read them.
    private static readonly (Sid Sid, string Rights) Owner = (new("S-1-3-4"), "RC");

    private static readonly OrderedDictionary<string, string> FileRights = new() { ["read"] = "FR", ["write"] = "FW", ["execute"] = "FX", ["delete"] = "SD" };

    private readonly Dictionary<Sid, HashSet<Sid>> _members = [];

    public SecurityTemplate(Catalogue catalogue, PonderEngine engine)
    {
        Holders.AddRange(catalogue.Read("sid", Sid.Parse).Select(account => new Holder<Sid>(account.Object, account.Value)));
        var sids = Holders.ToLookup(holder => holder.Subject, holder => holder.Identity);
        foreach (var group in catalogue.Marked("group"))
        {
            var sid = sids[group].ToList() is [{ CanBeListed: true } only] ? only
                : throw Catalogue.Fault(group, "group", "it needs one 'sid', of a group whose members a template can set");
            Rights.Add(new(group, Membership, new(Membership, Group: sid)));
            _members.TryAdd(sid, []);
            _members[sid].UnionWith(engine.Authorizer.ListSubjects(Membership, group).SelectMany(member => sids[member]));
        }

        Rights.AddRange(catalogue.Marked("computer").SelectMany(computer => UserRights.All.Select(right => new Right<Setting>(computer, right, new(right)))));
        Rights.AddRange(catalogue.Read("path", ParsePath).SelectMany(file => FileRights.Keys.Select(action => new Right<Setting>(file.Object, action, new(action, file.Value)))));
        Named = [.. engine.Keeper.Snapshot.Policies.All.OfType<BasicPolicy>().SelectMany(policy => policy.ActionPatterns).Select(action => action.Key)];
    }

    public override string Needs => "windows-template needs stored objects with a 'sid', and others with a 'path' or marked as a 'group' or a 'computer'";

    /// <summary>The keys of the actions that some policy names.</summary>
    private HashSet<string> Named { get; }

    public override Overlap Compare(Sid granted, Sid other) =>
        granted == other || (_members.TryGetValue(granted, out var members) ? members.Contains(other) : !granted.CanBeAccount) ? Overlap.Reaches
        : _members.GetValueOrDefault(other)?.Contains(granted) == true ? Overlap.Within
        : Overlap.None;

    public override Overlap Compare(Setting granted, Setting other) => (granted.File, other.File) switch
    {
        (null, null) => granted == other ? Overlap.Reaches : Overlap.None,
        (null, _) => UserRights.Overrides(granted.Group?.Text ?? granted.Action, other.Action) ? Overlap.Reaches : Overlap.None,

        // Each object's permissions are protected, so a folder's do not reach an object below it.
        ({ } mine, { } theirs) when granted.Action == other.Action && mine.Compare(theirs) is var overlap && (overlap == Overlap.Within || mine.IsSameFile(theirs)) => overlap,
        _ => Overlap.None,
    };

    // A line takes its right from everyone that it does not list, Windows' own services included, so '*' alone never writes one.
    public override bool CanUse(Sid holder, Setting right) => IsWritten(right);

    public override string Write(List<Permit<Sid, Setting>> permits)
    {
        var holders = permits.ToLookup(permit => permit.Right.Means, permit => permit.Holder.Identity);
        List<Setting> settings = [.. Rights.Select(right => right.Means).Where(IsWritten).Distinct()];
        var files = permits.Where(permit => permit.Right.Means.File is not null).ToLookup(permit => permit.Right.Means.File!.Text, StringComparer.OrdinalIgnoreCase);
        string[] lines =
        [
            "[Unicode]", "Unicode=yes", "[Version]", "signature=\"$CHICAGO$\"", "Revision=1",
            .. Section("Privilege Rights", settings.Where(setting => setting is { File: null, Group: null }).Select(right => List(right.Action, holders[right]))),
            .. Section("Group Membership", settings.Where(setting => setting.Group is not null).Select(group => List($"*{group.Group}__Members", holders[group]))),
            .. Section("File Security", settings.Select(setting => setting.File).OfType<FilePath>().GroupBy(file => file.Text, StringComparer.OrdinalIgnoreCase)
                .OrderBy(file => file.Key, StringComparer.OrdinalIgnoreCase).Select(file => Permissions(file.Key, file.Any(each => each.IsFolder), [.. files[file.Key]]))),
        ];
        return string.Concat(lines.Select(line => line + "\r\n"));
    }

    private static FilePath ParsePath(string text) =>
        FilePath.Parse(text) is not { IsWindows: true } path ? throw new FormatException(@"is not a Windows path, such as C:\Data")
        : text.Contains('%') ? throw new FormatException("holds '%', which Windows expands")
        : text.Any(c => c > '~') ? throw new FormatException("holds a character outside ASCII, which the template format does not allow")
        : path;

    private static string[] Section(string name, IEnumerable<string> settings) => settings.ToList() is { Count: > 0 } lines ? [$"[{name}]", .. lines] : [];

    private static string List(string key, IEnumerable<Sid> sids) => $"{key} = {string.Join(',', sids.Distinct().Select(sid => $"*{sid}"))}".TrimEnd();

    private static string Permissions(string path, bool isFolder, List<Permit<Sid, Setting>> permits)
    {
        List<(Sid Sid, string Rights)> entries =
        [
            .. permits.GroupBy(permit => permit.Holder.Identity, permit => FileRights[permit.Right.Action]).Select(holder => (holder.Key, string.Concat(holder.Distinct()))),
            Owner,
        ];
        if (8 + entries.Sum(entry => 8 + entry.Sid.Bytes) > MostAclBytes)
        {
            var policy = permits.CountBy(permit => permit.Policy).MaxBy(count => count.Value).Key;
            throw new PolicyException([Problems.CannotExport.At(policy.Span, policy.Name, $"{path} would have {entries.Count} entries, which is more than Windows can store")]);
        }

        return $"\"{path}\",0,\"D:PAR{string.Concat(entries.Select(entry => $"(A;{(isFolder ? "OICI" : "")};{entry.Rights};;;{entry.Sid})"))}\"";
    }

    private bool IsWritten(Setting setting) => setting is not { File: null, Group: null } || Named.Contains(Names.ActionKey(setting.Action));
}
