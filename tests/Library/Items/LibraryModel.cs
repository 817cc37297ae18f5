namespace Lada.Tests.Library.Items;

/// <summary>
/// Knows which work each file is, and which marks each work has been given. It does only what a library can tell apart: new
/// bytes under a name that another work has had are that work's replacement, so new works get new names.
/// </summary>
internal sealed class LibraryModel(ScannedLibrary library, string root, Random random)
{
    // More than the first batch of a scan.
    private const int FirstWorks = 40;
    private const int Groups = 4;

    private readonly Dictionary<Place, Work> present = [];
    private readonly List<(string Path, Place Former, Work Work)> away = [];
    private readonly HashSet<Work> unscanned = [];
    private readonly HashSet<Work> unsettled = [];
    private readonly List<Work> works = [];
    private int lastNumber = 100;
    private int lastGroup = Groups;
    private int lastAway;

    public List<string> Log { get; } = [];

    public async Task RunAsync(int steps)
    {
        // The root must never be empty, which would make it an unmounted disk.
        library.Archive.Write($"{root}/notes.txt", "");
        for (var number = 1; number <= FirstWorks; number++)
        {
            AddWork(new Place(Group: 0, number + 10));
        }

        await ScanAsync();
        Action[] changes = [Add, Rename, Rename, Swap, Renumber, RenameGroup, Copy, CopyAndRemove, Replace, TakeAway, TakeAway, BringBack];
        Func<Task>[] choices =
        [
            ScanAsync, ScanAsync, ScanAsync, MarkAsync, MarkAsync, MarkAsync, ForgetAsync, UnmountAsync, LinkAsync,
            .. changes.Select(change => (Func<Task>)(() => Task.Run(change))),
        ];
        for (var step = 0; step < steps; step++)
        {
            await choices[random.Next(choices.Length)]();
        }

        await CheckThatAllMarksAreThereAsync();
    }

    private string PathOf(Place place) => root switch
    {
        "video/series" => $"{root}/Show {(char)('A' + place.Group)}/S01E{place.Number:000}.mkv",
        "video/movies" => $"{root}/Box {place.Group}/Film {place.Number} (2001).mkv",
        "audio/music" => $"{root}/Band/Album {place.Group}/{place.Number:000} Song.mp3",
        "photos" => $"{root}/Trip {place.Group}/IMG_{place.Number}.jpg",
        _ => $"{root}/Folder {place.Group}/Clip {place.Number}{(place.Number % 2 == 0 ? " [Documentary]" : "")}.mkv",
    };

    private void Add() => AddWork(NewPlace());

    private void AddWork(Place place)
    {
        var work = new Work(works.Count);
        works.Add(work);
        Log.Add($"add work {work.Number} at {place}");
        library.Add(PathOf(place));
        present[place] = work;
        unscanned.Add(work);
    }

    private void Rename()
    {
        if (PickFile() is { } from)
        {
            Move(from, FreePlace(from));
        }
    }

    private void Swap()
    {
        if (PickFile() is { } one && PickFile() is { } other && one != other)
        {
            var spare = NewPlace();
            Move(one, spare);
            Move(other, one);
            Move(spare, other);
        }
    }

    private void Renumber()
    {
        var group = random.Next(2);
        var places = present.Keys.Where(place => place.Group == group && place.Number < 100).OrderBy(place => place.Number).ToList();
        if (places is [{ Number: > 1 }, ..] && !places.Exists(place => unscanned.Contains(present[place])) && !IsMovies)
        {
            places.ForEach(place => Move(place, place with { Number = place.Number - 1 }));
        }
    }

    private void RenameGroup()
    {
        var group = random.Next(lastGroup + 1);
        var places = present.Keys.Where(place => place.Group == group).ToList();
        if (places is [] || places.Exists(place => unscanned.Contains(present[place])) || lastGroup == 25)
        {
            return;
        }

        // Often only a part of it has been renamed when the next scan comes.
        lastGroup++;
        var moved = random.Next(2) == 0 ? places : places.Take(places.Count / 2);
        foreach (var place in moved)
        {
            Move(place, place with { Group = lastGroup });
        }
    }

    private void Copy()
    {
        if (PickFile() is { } from)
        {
            CopyFile(from);
        }
    }

    private void CopyAndRemove()
    {
        if (PickFile() is { } from)
        {
            CopyFile(from);
            Remove(from);
        }
    }

    private void CopyFile(Place from)
    {
        var to = FreePlace(from);
        Log.Add($"copy {from} to {to}");
        library.Copy(PathOf(from), PathOf(to));
        present[to] = present[from];
        unsettled.Add(present[to]);
    }

    private async Task LinkAsync()
    {
        if (PickFile() is { } from)
        {
            var to = FreePlace(from);
            Log.Add($"link {from} to {to}");
            await library.LinkAsync(PathOf(from), PathOf(to));
            present[to] = present[from];
            unsettled.Add(present[to]);
        }
    }

    // Only its name says which work new bytes are, so the library must have seen the old ones under that name.
    private void Replace()
    {
        if (PickFile() is not { } place || unsettled.Contains(present[place]) || PlacesOf(present[place]).Count > 1)
        {
            return;
        }

        Log.Add($"replace {place}");
        away.RemoveAll(file => file.Work == present[place]);
        library.Add(PathOf(place));
        unscanned.Add(present[place]);
    }

    private void TakeAway()
    {
        if (PickFile() is { } place)
        {
            lastAway++;
            var path = $".away/{lastAway}";
            Log.Add($"take away {place}");
            library.Archive.Move(PathOf(place), path);
            away.Add((path, place, present[place]));
            unsettled.Add(present[place]);
            present.Remove(place);
        }
    }

    private void BringBack()
    {
        if (away is [])
        {
            return;
        }

        var file = away[random.Next(away.Count)];
        away.Remove(file);
        var to = !present.ContainsKey(file.Former) && random.Next(2) == 0 && !IsMovies ? file.Former : NewPlace();
        Log.Add($"bring work {file.Work.Number} back to {to}");
        library.Archive.Move(file.Path, PathOf(to));
        present[to] = file.Work;
        unsettled.Add(file.Work);
    }

    private async Task MarkAsync()
    {
        if (PickFile() is { } place && !unsettled.Contains(present[place]))
        {
            var work = present[place];
            var mark = $"{work.Number}-{work.Marks.Count}";
            Log.Add($"mark {place} with {mark}");
            await library.MarkAsync(PathOf(place), mark);
            work.Marks.Add(mark);
        }
    }

    private Task ForgetAsync()
    {
        Log.Add("forget");
        return library.ForgetAsync();
    }

    private async Task UnmountAsync()
    {
        Log.Add("scan while unmounted");
        var before = await library.MarkedAsync();
        library.Archive.Move(root, ".unmounted");
        Directory.CreateDirectory(library.Archive[root]);
        await library.ScanAsync();
        Assert.Equal(before, await library.MarkedAsync());
        Directory.Delete(library.Archive[root]);
        library.Archive.Move(".unmounted", root);
    }

    private async Task ScanAsync()
    {
        Log.Add("scan");
        await library.ScanAsync();
        unscanned.Clear();
        unsettled.Clear();
        var files = (await library.ListAsync()).ToDictionary(file => file.Path);
        Assert.Equal(present.Keys.Select(PathOf).Order(StringComparer.Ordinal), files.Keys);
        foreach (var (place, work) in present)
        {
            var shown = files[PathOf(place)].Tags;
            var message = $"Work {work.Number} at {place} shows [{string.Join(' ', shown)}], and has [{string.Join(' ', work.Marks)}].";
            Assert.True(work.Marks.IsSupersetOf(shown), message);

            // While a work has several files, a mark may be on only the one that was marked.
            Assert.True(PlacesOf(work).Count > 1 || work.Marks.SetEquals(shown), message);
        }
    }

    private async Task CheckThatAllMarksAreThereAsync()
    {
        while (away.Count > 0)
        {
            BringBack();
        }

        await ScanAsync();
        foreach (var place in works.SelectMany(work => PlacesOf(work).Skip(1)).ToList())
        {
            Remove(place);
        }

        await ScanAsync();
        Assert.Equal(works.Count, present.Count);
        Assert.Empty(await library.MissingAsync());
        Assert.Contains(works, work => work.Marks.Count > 0);
    }

    // A movie that is given another's title and year is taken for that movie, as it should be.
    private bool IsMovies => root == "video/movies";

    private void Move(Place from, Place to)
    {
        Log.Add($"move {from} to {to}");
        library.Archive.Move(PathOf(from), PathOf(to));
        present[to] = present[from];
        present.Remove(from);
        unsettled.Add(present[to]);
    }

    private void Remove(Place place)
    {
        Log.Add($"remove {place}");
        library.Delete(PathOf(place));
        present.Remove(place);
    }

    private Place? PickFile()
    {
        var places = present.Keys.Where(place => !unscanned.Contains(present[place])).ToList();
        return places is [] ? null : places[random.Next(places.Count)];
    }

    private List<Place> PlacesOf(Work work) => [.. present.Keys.Where(place => present[place] == work)];

    // It may be one that another work has had.
    private Place FreePlace(Place from)
    {
        var number = random.Next(2) == 0 || IsMovies ? from.Number : random.Next(1, 60);
        var place = new Place(random.Next(Groups), number);
        return present.ContainsKey(place) || IsMovies ? NewPlace() : place;
    }

    private Place NewPlace()
    {
        lastNumber++;
        return new Place(random.Next(Groups), lastNumber);
    }

    private sealed record Place(int Group, int Number)
    {
        public override string ToString() => $"{Group}/{Number}";
    }

    private sealed record Work(int Number)
    {
        public HashSet<string> Marks { get; } = [];
    }
}
