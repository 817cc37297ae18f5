using Lada.Grains.Library.Scanning;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Music;

/// <summary>The cue sheets of one folder, and which of its sound files they mean.</summary>
internal sealed class CueFolder
{
    private const int LargestSheet = 1 << 20;

    // Each sound file reads the sheets that may mean it, which in a folder of a thousand mixes must not be all.
    private const int MostSheetsTried = 20;

    private readonly ScannedFolder folder;
    private readonly List<FolderEntry> sounds;
    private readonly ILookup<string, FolderEntry> soundsByStem;
    private readonly ILookup<string, FolderEntry> sheetsByStem;
    private readonly List<FolderEntry> triedByAll;

    public CueFolder(ScannedFolder folder, List<FolderEntry> sounds)
    {
        this.folder = folder;
        this.sounds = sounds;
        Sheets = folder.Files.FindAll(file => IsSheet(file.Name));
        soundsByStem = (Sheets is [] ? [] : sounds).ToLookup(sound => StemOf(sound.Name));
        sheetsByStem = Sheets.ToLookup(sheet => StemOf(sheet.Name));
        triedByAll = [.. Sheets.OrderBy(sheet => NamesakesOf(sheet).Any()).Take(MostSheetsTried)];
    }

    public List<FolderEntry> Sheets { get; }

    public static bool IsSheet(string name) => name.EndsWith(".cue", StringComparison.OrdinalIgnoreCase);

    /// <summary>The sheets that may describe a sound file, those of its own name first.</summary>
    public IEnumerable<FolderEntry> SheetsFor(FolderEntry sound) => Sheets is []
        ? []
        : sheetsByStem[KeyOf(sound.Name)].Concat(sheetsByStem[StemOf(sound.Name)]).Concat(triedByAll).Distinct();

    /// <summary>The first sheet that describes the file, with only that file's tracks. Null if none does.</summary>
    public (FolderEntry File, CueSheet Sheet)? Find(FolderEntry sound)
    {
        foreach (var file in SheetsFor(sound))
        {
            if (TryRead(file) is not { } sheet)
            {
                continue;
            }

            var name = FileNamesIn(sheet).FirstOrDefault(name => Resolve(name, sheet, file)?.Name == sound.Name);
            if (name is not null)
            {
                return (file, sheet with { Tracks = sheet.Tracks.FindAll(track => track.File == name) });
            }
        }

        return null;
    }

    /// <summary>Why a sheet is of no use; null if nothing is wrong with it.</summary>
    public string? FindFault(FolderEntry file)
    {
        try
        {
            var sheet = Read(file);
            var absent = FileNamesIn(sheet).FirstOrDefault(name => Resolve(name, sheet, file) is null);

            // People keep the sheet after they have split its file into tracks.
            var isSplit = sounds.Count > 1 && sounds.Count >= sheet.Tracks.Count;
            return absent is null || isSplit ? null : $"The cue sheet names “{absent}”, which is not in its folder.";
        }
        catch (InvalidDataException fault)
        {
            return $"The cue sheet is broken, so its sound file stays whole. {fault.Message}";
        }
    }

    private static IEnumerable<string> FileNamesIn(CueSheet sheet) =>
        sheet.Tracks.Select(track => track.File).Distinct();

    private static string KeyOf(string name) => Folding.Fold(FileNames.Display(name));

    private static string StemOf(string name) => KeyOf(Path.GetFileNameWithoutExtension(name));

    // The sheet of Album.flac is Album.cue or Album.flac.cue.
    private IEnumerable<FolderEntry> NamesakesOf(FolderEntry sheet) =>
        soundsByStem[StemOf(sheet.Name)].Concat(soundsByStem[StemOf(Path.GetFileNameWithoutExtension(sheet.Name))]);

    // A sheet keeps the name that the ripper wrote, although the file has been compressed or renamed since.
    private FolderEntry? Resolve(string stated, CueSheet sheet, FolderEntry sheetFile)
    {
        var name = stated.Split('\\', '/')[^1];
        var candidates = soundsByStem[StemOf(name)].OrderBy(sound => KeyOf(sound.Name) != KeyOf(name)).ToList();
        if (FileNamesIn(sheet).Count() == 1)
        {
            candidates.AddRange(NamesakesOf(sheetFile));
            candidates.AddRange(sounds.Count == 1 && Sheets.Count == 1 ? sounds : []);
        }

        return candidates is [var best, ..] ? best : null;
    }

    // The sheet's own scan item reports a fault.
    private CueSheet? TryRead(FolderEntry file)
    {
        try
        {
            return Read(file);
        }
        catch (InvalidDataException)
        {
            return null;
        }
    }

    private CueSheet Read(FolderEntry file)
    {
        if (file.Size > LargestSheet)
        {
            throw new InvalidDataException("It is too large to be one.");
        }

        using var handle = Disk.OpenRead(Path.Join(folder.RealPath, file.Name));
        var bytes = Disk.Read(handle, new byte[file.Size]).ToArray();
        var names = string.Join('/', sounds.Take(MostSheetsTried).Select(sound => sound.Name));
        return CueSheet.Parse(CodePages.Decode(bytes, $"{folder.Path}/{file.Name}/{names}"));
    }
}
