using System.Text.Unicode;
using Lada.Grains.Jobs.Sources;
using Lada.Grains.Library.Media;
using Lada.Grains.Library.Roots;
using Lada.Grains.Library.Scanning;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.Http;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Lectures;

/// <summary>
/// Keeps a source for each line of urls.csv. Only a change of a line changes its source, so what an admin does to one
/// holds. A line that is taken out pauses its source, which keeps its login in case the line returns.
/// </summary>
internal sealed class CourseListStep(
    ArchiveFiles archive,
    IEnumerable<ISourceKind> kinds,
    SourceSettingsReader reader,
    Sql sql,
    IGrainFactory grains) : IScanStep
{
    private const int LargestFile = 1 << 20;
    private const int MostFaultsShown = 5;

    public string Name => "course-list";

    private ISourceListGrain Sources => grains.Get<ISourceListGrain>();

    public async Task<StepOutcome> RunAsync(Action<double, string> report, CancellationToken cancel)
    {
        // With no file the disk may not be mounted, so nothing is paused.
        if (archive.Locate(CourseList.Path) is not { Status.IsFile: true } file)
        {
            return new StepOutcome();
        }

        try
        {
            var bytes = file.Status.Size <= LargestFile
                ? await file.Disk.RunAsync(() => File.ReadAllBytes(file.RealPath))
                : throw new IOException("It is over 1 MB.");
            return bytes is [0x50, 0x4B, 3, 4, ..] || ContentSigns.IsCompoundFile(bytes)
                ? throw new IOException("It is a workbook. Save it as CSV.")
                : await FollowAsync(
                    TextFiles.Decode(bytes), isUnicode: Utf8.IsValid(bytes) || bytes.Contains((byte)0));
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return new StepOutcome(Problem: new ScanProblem(CourseList.Path, $"It cannot be read. {failure.Message}"));
        }
    }

    private async Task<StepOutcome> FollowAsync(string text, bool isUnicode)
    {
        var (lines, wrong) = CourseList.Read(text);
        var faults = wrong.ConvertAll(number => $"Line {number} has no address; write it as dir;url.");
        var garbled = lines.FindAll(line => !isUnicode && CourseList.IsGarbled(line.Directory));
        faults.AddRange(garbled.Select(line => $"Line {line.Number} is in an unknown encoding; save the file as UTF-8."));
        var settingsByUrl = ReadSettings([.. lines.Except(garbled)], faults);
        var known = (await sql.ListAsync<KnownLine>("SELECT url, directory, source, is_gone FROM course_lines"))
            .ToDictionary(line => line.Url);
        var changed = settingsByUrl
            .Where(settings =>
                known.GetValueOrDefault(settings.Key) is not { IsGone: false } line || line.Directory != (settings.Value.Directory ?? ""))
            .ToList();
        foreach (var (url, settings) in changed)
        {
            await sql.ExecuteAsync(
                """
                INSERT INTO course_lines VALUES (@url, @directory, @source, false)
                ON CONFLICT (url) DO UPDATE SET (directory, source, is_gone) = (excluded.directory, excluded.source, false)
                """,
                new { url, directory = settings.Directory ?? "", source = await SaveAsync(settings) });
        }

        // A line with a fault may be one of these, mistyped.
        var gone = known.Values.Where(line => !line.IsGone && !settingsByUrl.ContainsKey(line.Url) && faults is []).ToList();
        foreach (var line in gone)
        {
            if ((await Sources.GetAsync(line.Source))?.Source is { } source)
            {
                await Sources.SaveAsync(source.Id, source.Kind, source.Settings, source.Schedule, isPaused: true);
            }

            await sql.ExecuteAsync("UPDATE course_lines SET is_gone = true WHERE url = @Url", line);
        }

        return new StepOutcome(
            changed.Count + gone.Count == 0
                ? null
                : $"urls.csv: {Prose.Count(changed.Count, "course")} added or changed, {gone.Count:N0} paused",
            faults is [] ? null : new ScanProblem(CourseList.Path, string.Join(' ', faults.Take(MostFaultsShown))));
    }

    private Dictionary<string, SourceSettings> ReadSettings(List<CourseLine> lines, List<string> faults)
    {
        var kind = SourceSettingsReader.Choose(kinds, LectureSource.Kind);
        var settingsByUrl = new Dictionary<string, SourceSettings>();
        foreach (var line in lines)
        {
            try
            {
                var settings = reader.Read(kind, line.Url, line.Directory, rules: []);
                var url = Secrets.WithoutLogin(settings.Url);
                if (!settingsByUrl.TryAdd(url, settings) && settingsByUrl[url].Directory != settings.Directory)
                {
                    faults.Add($"Line {line.Number} repeats an address with another folder.");
                }
            }
            catch (FormatException fault)
            {
                faults.Add($"Line {line.Number}: {fault.Message}");
            }
        }

        return settingsByUrl;
    }

    // A new course takes the login of another on its host.
    private async Task<string> SaveAsync(SourceSettings settings)
    {
        var sources = (await Sources.ListKindAsync(LectureSource.Kind)).ConvertAll(view => view.Source);
        var own = sources.Find(source => Secrets.WithoutLogin(source.Settings.Url) == Secrets.WithoutLogin(settings.Url));
        var model = own
            ?? sources.FindLast(source =>
                source.Settings.Rules.Count > 0 && CourseLogins.SiteOf(source.Settings) == CourseLogins.SiteOf(settings));
        var filled = settings with { Rules = model?.Settings.Rules ?? [] };
        return (await Sources.SaveAsync(own?.Id, LectureSource.Kind, filled, own?.Schedule ?? Schedule.Default, isPaused: false)).Id;
    }

    private sealed record KnownLine(string Url, string Directory, string Source, bool IsGone);
}
