using System.Text;
using System.Text.Json;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.FileSystem;

namespace Lada.Grains.Features.Youtube.Installing;

/// <summary>One installed version, in a Python environment of its own.</summary>
/// <param name="Release">As pip writes it.</param>
/// <param name="Name">That of its folder. An environment cannot be moved, so it never changes.</param>
internal sealed record Installation(string Release, string Name)
{
    public string FolderIn(string parent) => Path.Join(parent, Name);

    public string ProgramIn(string parent) => Path.Join(parent, Name, "bin", "yt-dlp");
}

/// <summary>
/// Says which of Lada's own versions is in use. Writing it is the one step that switches to a new version. The property names
/// are the stored format. If it is lost or damaged, yt-dlp is only installed anew.
/// </summary>
internal sealed record InstallRecord
{
    private const string FileName = "installed.json";

    public Installation? Current { get; init; }

    public Installation? Previous { get; init; }

    /// <summary>The setting that the current version was chosen by.</summary>
    public string? Wanted { get; init; }

    /// <summary>When Lada last tried to install or update; null if it never has.</summary>
    public DateTimeOffset? TriedAt { get; init; }

    /// <summary>Why that try failed; null if it worked.</summary>
    public string? Error { get; init; }

    /// <summary>Null if the admin has named a program, as Lada then installs none.</summary>
    public static InstallRecord? Of(YtDlpOptions options) => options.Program is null ? Read(options.Folder) : null;

    public static InstallRecord Read(string folder)
    {
        var path = Path.Join(folder, FileName);
        try
        {
            return File.Exists(path) ? Sql.FromJson<InstallRecord>(File.ReadAllText(path)) : new InstallRecord();
        }
        catch (Exception failure) when (failure is JsonException or InvalidDataException or IOException or UnauthorizedAccessException)
        {
            return new InstallRecord();
        }
    }

    public void Write(string folder) => WholeFile.Write(Path.Join(folder, FileName), Encoding.UTF8.GetBytes(Sql.ToJson(this)));
}
