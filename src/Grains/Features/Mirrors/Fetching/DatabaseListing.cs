using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Http;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Mirrors.Fetching;

/// <summary>Lists a pacman repository whose server has no index, by what its database names.</summary>
internal static class DatabaseListing
{
    private const int LargestDatabase = 64 << 20;
    private const int MostGuesses = 4;
    private const string CopyName = "listing.db";

    /// <returns>Null if there is no database at the source's address.</returns>
    public static async Task<List<IndexEntry>?> TryReadAsync(OutboundHttp http, Attempt attempt)
    {
        var url = new Uri(attempt.Settings!.Url);
        foreach (var repository in GuessNames(url))
        {
            using var answer = await http.SendAsync(Beside(url, $"{repository}.db"), attempt.FetchContext, prepare: null, attempt.Cancel);
            if ((int)answer.StatusCode is 400 or 403 or 404 or 410)
            {
                continue;
            }

            var database = await http.ReadAsync(answer, LargestDatabase, attempt.MeterAsync, attempt.Cancel);
            var packages = await ReadPackagesAsync(database, attempt.Folder!);
            if (packages.Count > 0)
            {
                return [.. FilesOf(url, repository, packages).DistinctBy(entry => entry.Name)];
            }
        }

        return null;
    }

    // A repository is nearly always named for a folder in its address.
    private static IEnumerable<string> GuessNames(Uri url)
    {
        if (url.AbsolutePath.EndsWith(".db", StringComparison.Ordinal))
        {
            return [Uri.UnescapeDataString(url.Segments[^1])[..^".db".Length]];
        }

        var folders = url.AbsolutePath.Replace(Preset.ReleasePath, "/", StringComparison.Ordinal).Split('/');
        return folders.Reverse().Select(Uri.UnescapeDataString).Where(NameRules.IsUsable).Distinct().Take(MostGuesses);
    }

    private static async Task<List<Package>> ReadPackagesAsync(byte[] database, WorkFolder work)
    {
        await File.WriteAllBytesAsync(work[CopyName], database);
        var packages = PacmanDatabase.ReadOrNothing(work[CopyName]);
        File.Delete(work[CopyName]);
        return packages.FindAll(package => NameRules.IsUsable(package.File));
    }

    // Only the database and its packages are sure to exist. The others are asked for in case they do.
    private static IEnumerable<IndexEntry> FilesOf(Uri url, string repository, List<Package> packages)
    {
        yield return Entry($"{repository}.db", row: null);
        foreach (var ending in new[] { ".db.sig", ".files", ".files.sig" })
        {
            yield return Entry(repository + ending, row: null) with { IsOptional = true };
        }

        foreach (var package in packages)
        {
            // It takes the place of the date and size in an index, so an unchanged package costs no request.
            var row = Digest.Of($"{package.Size} {package.Checksum}");
            yield return Entry(package.File, row);
            yield return Entry($"{package.File}.sig", row) with { IsOptional = true };
        }

        IndexEntry Entry(string name, string? row) => new(name, Beside(url, name), IsFolder: false, row);
    }

    private static Uri Beside(Uri url, string name) => new(url, $"./{Uri.EscapeDataString(name)}");
}
