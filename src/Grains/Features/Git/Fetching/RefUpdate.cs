using System.Globalization;
using CliWrap;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Git.Fetching;

/// <summary>
/// Moves a repository's refs to where the upstream has them. Whatever would no longer be reached is first given a name under
/// refs/kept, and a ref that the upstream has deleted stays.
/// </summary>
internal static class RefUpdate
{
    /// <param name="wanted">Under the names that they have here.</param>
    /// <returns>One line on what was done; null if that is nothing.</returns>
    public static async Task<string?> ApplyAsync(GitProgram git, List<GitRef> before, List<GitRef> wanted, DateTimeOffset now)
    {
        var had = before.ToDictionary(one => one.Name);
        var changed = wanted.FindAll(one => had.GetValueOrDefault(one.Name)?.Id != one.Id);
        if (changed is [])
        {
            return null;
        }

        // "a" and "a/b" cannot both be refs.
        var names = wanted.Select(one => one.Name).ToHashSet();
        var folders = names.SelectMany(ArchivePath.Ancestors).ToHashSet();
        var displaced = before.FindAll(one => folders.Contains(one.Name) || ArchivePath.Ancestors(one.Name).Any(names.Contains));
        var kept = new List<GitRef>(displaced);
        foreach (var next in changed.Where(one => had.ContainsKey(one.Name)))
        {
            var old = had[next.Name];
            if (old.IsIn(GitRef.Tags) || await git.AskAsync(["rev-list", "--max-count=1", old.Id, $"^{next.Id}"]) != "")
            {
                kept.Add(old);
            }
        }

        var place = $"{GitRef.Kept}{now.UtcDateTime.ToString(GitRef.KeptTime, CultureInfo.InvariantCulture)}/";
        await ChangeAsync(kept.Select(one => $"create {place}{one.Name["refs/".Length..]} {one.Id}"));
        await ChangeAsync(displaced.Select(one => $"delete {one.Name} {one.Id}"));
        await ChangeAsync(changed.Select(one =>
            had.TryGetValue(one.Name, out var old) ? $"update {one.Name} {one.Id} {old.Id}" : $"create {one.Name} {one.Id}"));

        var tags = changed.Count(one => one.IsIn(GitRef.Tags));
        return Formats.Facts(
            $"{(before is [] ? "Cloned" : "Updated")} {changed.Count - tags:N0} {(changed.Count - tags == 1 ? "branch" : "branches")}"
            + (tags > 0 ? $" and {Prose.Count(tags, "tag")}" : ""),
            kept is [] ? null
                : $"kept what the upstream has overwritten in {string.Join(", ", kept.Take(3).Select(one => one.ShortName))}");

        Task ChangeAsync(IEnumerable<string> lines) => string.Concat(lines.Select(line => line + "\n")) is [_, ..] input
            ? git.RunAsync(
                ["update-ref", "--no-deref", "--stdin"], PipeSource.FromBytes(FileNames.ToStreamBytes(input)), PipeTarget.Null, default)
            : Task.CompletedTask;
    }
}
