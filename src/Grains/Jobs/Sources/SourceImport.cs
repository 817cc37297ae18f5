using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Http;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Jobs.Sources;

/// <summary>An address in an imported list, with the title that the list gives it.</summary>
internal sealed record ListedSource(string Address, string? Title = null);

/// <summary>Adds many sources of one kind, with their default rules.</summary>
internal sealed class SourceImport(
    IEnumerable<ISourceKind> kinds, SourceSettingsReader reader, SourceNotesStore notes, IGrainFactory grains)
{
    private const int MostNamed = 5;

    private enum Result
    {
        Added,
        Known,
        LoginAdded,
        LoginIgnored,
        Wrong,
    }

    private ISourceListGrain Sources => grains.Get<ISourceListGrain>();

    /// <summary>All files are read first, so that a wrong one adds nothing.</summary>
    /// <param name="read">Throws a FormatException that says what is wrong with "it".</param>
    public static async Task<List<T>> ReadAllAsync<T>(
        IReadOnlyList<string> paths, int largest, Func<byte[], List<T>> read, CancellationToken cancel)
    {
        var addresses = new List<T>();
        foreach (var path in paths)
        {
            try
            {
                addresses.AddRange(new FileInfo(path).Length > largest
                    ? throw new FormatException($"it is larger than {largest >> 20} MB")
                    : read(await File.ReadAllBytesAsync(path, cancel)));
            }
            catch (FormatException fault)
            {
                throw new InvalidDataException($"{Path.GetFileName(path)} cannot be imported: {fault.Message}.");
            }
        }

        return addresses;
    }

    /// <returns>One line on what was done.</returns>
    public async Task<string> AddAsync(
        string kindName, string noun, List<ListedSource> listed, Action<double, string>? report, CancellationToken cancel)
    {
        var kind = SourceSettingsReader.Choose(kinds, kindName);
        var results = new List<(Result Result, string Address)>();
        foreach (var source in listed)
        {
            cancel.ThrowIfCancellationRequested();
            report?.Invoke((double)results.Count / listed.Count, "Subscribing");
            results.Add((await AddOneAsync(kind, source), source.Address));
        }

        var addresses = results.ToLookup(one => one.Result, one => Prose.Line(Secrets.Hide(one.Address), 80));
        string?[] parts =
        [
            $"Added {Prose.Count(addresses[Result.Added].Count(), noun)}",
            Count(Result.Known, "already there"),
            Count(Result.LoginAdded, "already there and given the list's login"),
            Name(Result.LoginIgnored, "already there with another login, which stays"),
            Name(Result.Wrong, "left out for a wrong address"),
        ];
        return string.Join("; ", parts.OfType<string>());

        string? Count(Result result, string words) => addresses.Contains(result) ? $"{addresses[result].Count():N0} {words}" : null;

        string? Name(Result result, string words) => Count(result, $"{words}: {string.Join(", ", addresses[result].Take(MostNamed))}");
    }

    private async Task<Result> AddOneAsync(ISourceKind kind, ListedSource listed)
    {
        SourceSettings settings;
        try
        {
            settings = reader.Read(kind, listed.Address, directory: null, rules: []);
        }
        catch (FormatException)
        {
            return Result.Wrong;
        }

        var saved = await Sources.SaveAsync(null, kind.Name, settings, Schedule.Default, isPaused: false);
        if (listed.Title is { } title)
        {
            await notes.SuggestTitleAsync(saved.Id, title);
        }

        return saved.IsTwin ? await OfferLoginAsync(saved.Id, settings) : Result.Added;
    }

    // A list may be older than the source, so its login never replaces one.
    private async Task<Result> OfferLoginAsync(string id, SourceSettings listed)
    {
        var source = await grains.Get<ISourceGrain>(id).GetAsync();
        if (source?.Settings.WithLoginOf(listed) is not { } changed)
        {
            return Result.Known;
        }

        if (source.Settings.Login() != "")
        {
            return Result.LoginIgnored;
        }

        await Sources.SaveAsync(id, source.Kind, changed, source.Schedule, source.IsPaused);
        return Result.LoginAdded;
    }
}
