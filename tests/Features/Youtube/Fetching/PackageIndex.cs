using System.Collections.Concurrent;
using System.IO.Compression;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Http;

namespace Lada.Tests.Features.Youtube.Fetching;

/// <summary>A package index for the real pip. Its yt-dlp is the one under test, packed again under the version that is asked for.</summary>
internal sealed class PackageIndex : LoopbackSite
{
    private static readonly Lazy<Task<(string Program, string Package, string Version)>> Real = new(FindRealAsync);

    private readonly ConcurrentDictionary<string, byte[]> wheels = [];

    public PackageIndex()
    {
        AddWheel("curl_cffi", "0.13.0", "", []);
        AddWheel("yt_dlp_ejs", "0.8.0", "", new() { ["yt_dlp_ejs/__init__.py"] = "version = '0.8.0'" });

        // Deno is too large to pack for each test, so its wheel only leads to the one beside the yt-dlp under test.
        var deno = Path.Join(Path.GetDirectoryName(NamedProgram), "deno");
        AddWheel("deno", "2.9.5", "", new() { ["deno-2.9.5.data/scripts/deno"] = $"#!/bin/sh\nexec '{deno}' \"$@\"\n" });
    }

    // Lada installs a current version, so that is the one to pack where the tests have it.
    private static string? NamedProgram =>
        Environment.GetEnvironmentVariable("TEST_YTDLP") ?? Environment.GetEnvironmentVariable("TEST_NEW_YTDLP");

    /// <summary>A version that many days after that of the real one, so that Lada gives it the same flags.</summary>
    public static async Task<string> VersionAsync(int daysLater) =>
        DateOnly.ParseExact((await Real.Value).Version[..10], "yyyy.MM.dd", null).AddDays(daysLater).ToString("yyyy.MM.dd", null);

    /// <summary>The settings of a Lada that has no LADA_YTDLP, and whose pip knows only this index.</summary>
    public async Task<Dictionary<string, string>> SettingsAsync()
    {
        var settings = LadaProcess.OwnPorts();
        settings.Remove("LADA_YTDLP");
        settings["LADA_ADMIN_TOKEN"] = LadaClient.Token;
        settings["PIP_CONFIG_FILE"] = "/dev/null";
        settings["PIP_INDEX_URL"] = $"{Address}/simple/";
        settings["PIP_EXTRA_INDEX_URL"] = "";
        settings["PIP_FIND_LINKS"] = "";

        // Only the few modules that run are compiled, and only once.
        settings["PIP_COMPILE"] = "0";
        settings["PYTHONDONTWRITEBYTECODE"] = "";

        // The system's yt-dlp is then the one that can read the tests' site.
        settings["TEST_YTDLP"] = (await Real.Value).Program;
        settings["PATH"] = $"{Path.GetDirectoryName(VideoSite.YtDlp)}:{Environment.GetEnvironmentVariable("PATH")}";
        return settings;
    }

    /// <param name="version">As yt-dlp prints it. One with a time of day is a nightly build.</param>
    /// <param name="changes">Files of the package to replace.</param>
    public async Task PublishAsync(string version, Dictionary<string, string>? changes = null)
    {
        var package = (await Real.Value).Package;
        var files = Directory.GetFiles(package, "*", SearchOption.AllDirectories)
            .Where(file => Path.GetExtension(file) is ".py" or ".js")
            .ToDictionary(file => $"yt_dlp/{Path.GetRelativePath(package, file)}", System.IO.File.ReadAllText);
        files["yt_dlp/version.py"] = Regex.Replace(files["yt_dlp/version.py"], "__version__ = '[^']*'", $"__version__ = '{version}'");
        files["yt_dlp_plugins/extractor/loopback.py"] = await ReadPluginAsync();
        foreach (var (name, text) in changes ?? [])
        {
            files[name] = text;
        }

        var numbers = version.Split('.').Select(int.Parse).ToList();
        var release = string.Join('.', numbers) + (numbers.Count > 3 ? ".dev0" : "");
        files[$"yt_dlp-{release}.dist-info/entry_points.txt"] = "[console_scripts]\nyt-dlp = yt_dlp:main\n";
        const string Extras =
            """
            Provides-Extra: default
            Requires-Dist: yt-dlp-ejs; extra == 'default'
            Provides-Extra: deno
            Requires-Dist: deno; extra == 'deno'
            Provides-Extra: curl-cffi
            Requires-Dist: curl-cffi; extra == 'curl-cffi'
            """;
        AddWheel("yt_dlp", release, Extras, files);
    }

    public static Task<string> ReadPluginAsync() =>
        System.IO.File.ReadAllTextAsync(Path.Join(Path.GetDirectoryName(VideoSite.YtDlp), "yt_dlp_plugins/extractor/loopback.py"));

    public void Withdraw(string project) => WheelsOf(project).ForEach(name => wheels.Remove(name, out _));

    protected override Task OtherwiseAsync(HttpContext http)
    {
        switch (http.Request.Path.Value!.Split('/', StringSplitOptions.RemoveEmptyEntries))
        {
            case ["simple", var project]:
                var links = WheelsOf(project).Select(name => $"<a href='/files/{name}'>{name}</a>");
                http.Response.ContentType = "text/html";
                return http.Response.WriteAsync($"<!DOCTYPE html>{string.Concat(links)}");
            case ["files", var name]:
                return File(wheels[name])(http);
            default:
                return base.OtherwiseAsync(http);
        }
    }

    private static async Task<(string Program, string Package, string Version)> FindRealAsync()
    {
        var program = NamedProgram ?? (await Shell.RunAsync("sh", "-c", "command -v yt-dlp")).Trim();
        const string Question = "import yt_dlp; print(yt_dlp.__path__[0]); print(yt_dlp.version.__version__)";
        var answer = await Shell.RunAsync(Path.Join(Path.GetDirectoryName(program), "python3"), "-c", Question);
        return (program, answer.Split('\n')[0], answer.Split('\n')[1]);
    }

    private List<string> WheelsOf(string project) =>
        [.. wheels.Keys.Where(name => name.StartsWith($"{project.Replace('-', '_')}-", StringComparison.Ordinal))];

    private void AddWheel(string module, string version, string metadata, Dictionary<string, string> files)
    {
        var info = $"{module}-{version}.dist-info";
        files[$"{info}/METADATA"] = $"Metadata-Version: 2.1\nName: {module.Replace('_', '-')}\nVersion: {version}\n{metadata}\n";
        files[$"{info}/WHEEL"] = "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n";
        files[$"{info}/RECORD"] = string.Concat(files.Keys.Append($"{info}/RECORD").Select(name => $"{name},,\n"));
        using var packed = new MemoryStream();
        using (var zip = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            foreach (var (name, text) in files)
            {
                const int ExecutableFile = unchecked((int)0x81ED0000);
                var entry = zip.CreateEntry(name, CompressionLevel.NoCompression);
                entry.ExternalAttributes = ExecutableFile;
                using var writer = new StreamWriter(entry.Open());
                writer.Write(text);
            }
        }

        wheels[$"{module}-{version}-py3-none-any.whl"] = packed.ToArray();
    }
}
