using System.Text;
using System.Text.RegularExpressions;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Photos;

/// <summary>
/// Finds a photo's JSON file from Google Takeout. For a.jpg that is a.jpg.supplemental-metadata.json, cut short at any
/// letter, or a.json. For a(1).jpg the number stands before ".json", and a-edited.jpg shares the file of a.jpg.
/// </summary>
internal sealed partial class TakeoutNames
{
    private const string Json = ".json";
    private const string Supplement = ".supplemental-metadata";

    // Google cuts a name to 46 characters before ".json", or a little less if that would split one.
    private const int ShortestCutName = 43;

    private readonly Dictionary<string, FolderEntry> jsonByStem = [];
    private readonly ILookup<string, string> mediaByStem;

    public TakeoutNames(List<FolderEntry> files)
    {
        foreach (var file in files.Where(file => file.Name.EndsWith(Json, StringComparison.OrdinalIgnoreCase)))
        {
            jsonByStem.TryAdd(KeyOf(file.Name)[..^Json.Length], file);
        }

        var media = jsonByStem.Count == 0 ? [] : files.Select(file => file.Name).Where(PhotoFiles.IsMedia);
        mediaByStem = media.Select(KeyOf).ToLookup(name => Path.GetFileNameWithoutExtension(name));
    }

    public FolderEntry? Find(string mediaName)
    {
        if (jsonByStem.Count == 0)
        {
            return null;
        }

        var name = KeyOf(mediaName);
        var original = Edited().Replace(Path.GetFileNameWithoutExtension(name), "");

        // An edited copy of a HEIC is a JPEG, and a Live Photo's video has only the file of its picture.
        string[] names = [name, original + Path.GetExtension(name), .. mediaByStem[original]];
        var stem = names.Distinct().SelectMany(JsonStemsOf).FirstOrDefault(jsonByStem.ContainsKey);
        return stem is null ? null : jsonByStem[stem];
    }

    // A Mac stores accents apart from their letters.
    private static string KeyOf(string name)
    {
        var shown = FileNames.Display(name).ToLowerInvariant();
        return Ascii.IsValid(shown) ? shown : Folding.Fold(shown);
    }

    private static IEnumerable<string> JsonStemsOf(string name)
    {
        var numbered = Numbered().Match(name);
        if (!numbered.Success)
        {
            return Shortenings(name);
        }

        // A name that is cut short looks the same with and without its number, so the numbered file is tried first.
        var withoutNumber = numbered.Groups["stem"].Value + numbered.Groups["extension"].Value;
        return Shortenings(withoutNumber)
            .Select(stem => stem + numbered.Groups["number"].Value)
            .Concat(Shortenings(name));
    }

    private static IEnumerable<string> Shortenings(string name)
    {
        var whole = name + Supplement;
        var stemLength = Path.GetFileNameWithoutExtension(name).Length;
        for (var length = whole.Length; length > 0; length--)
        {
            var isCutByGoogle = Encoding.UTF8.GetByteCount(whole.AsSpan(0, length)) >= ShortestCutName;
            if (length >= stemLength || isCutByGoogle)
            {
                yield return whole[..length];
            }
        }
    }

    [GeneratedRegex(@"^(?<stem>.*)(?<number>\([0-9]+\))(?<extension>\.[^.]+)\z", RegexOptions.Singleline)]
    private static partial Regex Numbered();

    // The word is in the account's language, here without accents. In a long name it can be cut short too.
    [GeneratedRegex(
        """
        -(edited|bearbeitet|modifie|editado|editada|ha\ editado|modificato|bewerkt|edytowane|redigerad|redigeret
            |redigert|muokattu|upraveno|szerkesztett|editat|duzenlendi|измененныи|編集済み|已修改|已編輯|수정됨)
        (?=(\([0-9]+\))?\z)
        |(?<=.{40})-(e|ed|edi|edit|edite)?\z
        """,
        RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Edited();
}
