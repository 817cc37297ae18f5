using System.Text.Json;

namespace Lada.Grains.Admin.Backups;

/// <param name="Sha256">Of its file.</param>
internal sealed record SavedTable(string Name, List<string> Columns, long Rows, string Sha256)
{
    public static string FileOf(string name) => $"tables/{name}.tsv";
}

/// <summary>A backup is a zip file of this and of each table, in the text form of COPY, which every PostgreSQL reads.</summary>
/// <param name="Migration">The last one that the database had had.</param>
internal sealed record Manifest(int Format, DateTimeOffset CreatedAt, string Migration, List<SavedTable> Tables)
{
    public const int CurrentFormat = 1;
    public const string FileName = "lada-backup.json";

    public static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        WriteIndented = true,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };
}
