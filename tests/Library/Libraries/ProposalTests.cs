using CsCheck;
using Lada.Grains.Library.Libraries.Finding;
using Lada.Grains.Platform.FileSystem;

namespace Lada.Tests.Library.Libraries;

[Fast]
public class ProposalTests
{
    [Theory]
    [InlineData("A (2001)/A (2001).mkv;A (2001)/poster.jpg;A (2001)/extras/x.mkv;B.1999.cd1.avi;B.1999.cd2.avi", "=movies: 2 films")]
    [InlineData("Moor/Season 1/a.mkv;Moor/Season 1/b.mkv;Kiln/Kiln 1x01.mkv", "=series: 3 episodes")]
    [InlineData("Moor/Season 1/a.mkv;Moor/Season 2/b.mkv", "=series: 2 episodes")]
    [InlineData("Elm/Box/01 Air.flac;Elm/Box/front.jpg;Elm/Box/Scans/1.jpg;Elm/Box/Scans/2.jpg", "=music: 1 track, 2 photos")]
    [InlineData("A/Salt Road.m4b;B/Pass/Chapter 1.mp3;B/Pass/Chapter 2.mp3", "=audiobooks: 2 audiobooks")]
    [InlineData("2019/IMG_0001.HEIC;2019/IMG_0002.MOV", "=photos: 2 photos")]
    [InlineData("Pools/Crabs [pF1default0].mp4;Shed/x.mkv;Shed/x.info.json", "=youtube: 2 videos")]
    [InlineData("Whales [Documentary].mkv", "=movies: 1 film")]
    [InlineData("News/2024-03-04 Hinges.mp3", "=podcasts: 1 podcast episode")]
    [InlineData("Trip/VIDEO_TS/VTS_01_1.VOB;Trip/VIDEO_TS/VTS_01_2.VOB;Fair.iso", "=dvd: 2 discs")]
    [InlineData("notes.txt", "=: No media yet")]
    public void A_folder_of_one_kind_is_one_library(string files, string expected) => Assert.Equal([expected], Propose(files));

    [Theory]
    [InlineData(
        "Movies/A (2001).mkv;TV Shows/Moor/x.mkv;Music/Elm/1.mp3",
        "Movies=movies: 1 film;Music=music: 1 track;TV Shows=series: 1 episode")]
    [InlineData("odd/A (2001).mkv;odder/Moor/Moor S01E01.mkv", "odd=movies: 1 film;odder=series: 1 episode")]
    [InlineData("media/Kids Movies/A.mkv;media/Old Movies/B.mkv", "media/Kids Movies=movies: 1 film;media/Old Movies=movies: 1 film")]
    [InlineData("telly/Moor/S01E01.mkv;telly/Kiln/S01E01.mkv", "telly=series: 2 episodes")]
    public void A_disk_holds_several_and_is_offered_as_a_whole_too(string files, string expected)
    {
        var proposals = Propose(files);
        Assert.Equal(expected.Split(';'), proposals[..^1]);
        Assert.EndsWith("All of it as one library (alternative)", proposals[^1]);
    }

    [Fact]
    public void A_few_misjudged_works_do_not_split_a_collection()
    {
        var films = Enumerable.Range(0, 30).Select(i => $"Film {i} (2001)/film.mkv");
        var files = string.Join(';', [.. films, "The Sound of Music/song.mp3", "Mini/Mini S01E01.mkv"]);
        Assert.Equal(["=movies: 30 films, 1 track, 1 episode"], Propose(files));
    }

    [Fact]
    public void Any_names_give_a_proposal() => Properties.AwkwardText.Array[1, 4].HoldsFor(names =>
        Assert.NotEmpty(Propose(string.Join(';', names.Select(name => $"{name}/{name}.mkv")))));

    private static string[] Propose(string files)
    {
        var census = new FolderCensus("/disk");
        foreach (var folder in files.Split(';').Select(path => path.Split('/')).GroupBy(names => string.Join('/', names[..^1])))
        {
            var entries = folder.Select(names => new FolderEntry(names[^1], EntryKind.File, 1, default));
            census.Add(folder.First()[..^1], [.. entries]);
        }

        return
        [
            .. LibraryProposals.For(census).Select(proposal =>
                $"{proposal.Folder["/disk".Length..].TrimStart('/')}={proposal.Kind}: {proposal.Summary}"
                + (proposal.IsAlternative ? " (alternative)" : "")),
        ];
    }
}
