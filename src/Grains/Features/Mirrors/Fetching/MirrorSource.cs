using System.IO.Enumeration;
using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Jobs.Sources;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Http;

namespace Lada.Grains.Features.Mirrors.Fetching;

/// <summary>Keeps a folder like its upstream. A kind fetches what differs aside; <see cref="MirrorUpdate"/> puts it in place.</summary>
internal abstract class MirrorSource(ArchiveWriter writer, WorkFolders folders) : ISourceKind
{
    private static readonly Rule Exclude = new("exclude", "Leave out", "names of files or folders, with * for anything", TidyPatterns)
    {
        Example = "iso, images, *-debug",
    };

    private static readonly Rule Prune = Rule.Switch("prune", "Also delete files that Lada has never seen upstream", isOn: false);

    public abstract string Name { get; }

    public abstract string Label { get; }

    public IReadOnlyList<Rule> Rules => [Exclude, Prune];

    public bool TakesDirectory => true;

    public JobCategory CheckCategory => JobCategory.Transfer;

    public string ReadDirectory(string path) => (ArchivePath.IsWithin(path, Preset.Root) ? path : $"{Preset.Root}/{path}") is var folder
        && folder.Split('/') is [_, var name, ..] && !Preset.IsReserved(name)
        ? folder
        : throw new FormatException("directory must be a folder of its own in software/, such as arch.");

    public Uri ReadAddress(string? typed)
    {
        // A line from a mirrorlist names the top of its mirror.
        var text = Preset.Named(typed) is not { } preset ? typed?.Split("$repo")[0].Split("$arch")[0].Split(" = ")[^1]
            : preset.Kind == Name ? preset.Url
            : throw new FormatException($"{preset.Name} is mirrored with the kind {preset.Kind}.");
        var address = Parse(text).GetLeftPart(UriPartial.Path).TrimEnd('/');

        // A repository with no index is given by its database.
        var isDatabase = Name == IndexSource.Kind && address.EndsWith(".db", StringComparison.Ordinal);
        return new Uri(isDatabase ? address : $"{address}/");
    }

    public async Task<Outcome> CheckAsync(Attempt attempt, Check check)
    {
        var (settings, path) = (attempt.Settings!, Preset.FolderOf(attempt.Settings!));
        if (check is { Memory: not null, IsFull: false })
        {
            writer.RequireFilled(path);
        }

        var work = await folders.ClaimAsync(attempt, path, "mirror");
        var mirror = new MirrorFolder(Path.GetDirectoryName(work.Path)!, check.Source);
        var title = Preset.Named(path[(Preset.Root.Length + 1)..])?.Title ?? path;
        attempt.Retitle(title);
        attempt.WatchRoomIn(mirror.Root);
        if (await FetchAsync(attempt, check, mirror) is not { } listing)
        {
            return new Outcome(OutcomeKind.Nothing, "Up to date");
        }

        attempt.Step = "Checking the databases";
        var update = new MirrorUpdate(mirror, listing);
        var summary = await Task.Run(() => update.Apply(settings.IsOn(Prune)));
        if (Preset.StaleWarningFor(new Uri(settings.Url)) is { } warning)
        {
            throw new FetchException(FailureKind.Permanent, $"{warning}. What it has is mirrored.");
        }

        return new Outcome(update.HasChanged ? OutcomeKind.Fetched : OutcomeKind.Nothing, summary)
        {
            Notes = new SourceNotes(title, listing.IsWhole ? mirror.ReadStamp() ?? "" : ""),
        };
    }

    protected static string[] Exclusions(Attempt attempt) => [".*", .. attempt.Settings!.Rule(Exclude)?.Split(", ") ?? []];

    protected static bool IsExcluded(Attempt attempt, string name) =>
        Exclusions(attempt).Any(pattern => FileSystemName.MatchesSimpleExpression(pattern, name, ignoreCase: false));

    /// <exception cref="FormatException">It is no address of this kind.</exception>
    protected abstract Uri Parse(string? typed);

    /// <summary>Fetches what differs into the mirror's incoming folder.</summary>
    /// <returns>Null if the upstream says that nothing has changed.</returns>
    protected abstract Task<UpstreamFiles?> FetchAsync(Attempt attempt, Check check, MirrorFolder mirror);

    private static string? TidyPatterns(string typed) =>
        typed.Split([',', ';', ' '], StringSplitOptions.RemoveEmptyEntries).Select(name => name.Trim('/')).ToList() is [_, ..] names
        && names.TrueForAll(name => name is not ("" or "*") && !name.AsSpan().ContainsAny("/[\\!"))
            ? string.Join(", ", names)
            : null;
}

/// <param name="Paths">Of all files and links, from the mirror's top.</param>
/// <param name="IsWhole">False if some folder could not be listed.</param>
internal sealed record UpstreamFiles(HashSet<string> Paths, bool IsWhole = true);
