using System.Globalization;
using System.Text;
using CsCheck;
using Lada.Grains.Library.Media;
using Lada.Grains.Library.SponsorBlock;

namespace Lada.Tests.Library.SponsorBlock;

[Fast]
public class SegmentTests
{
    private const string Header =
        "videoID,startTime,endTime,votes,locked,category,actionType,videoDuration,hidden,reputation,shadowHidden,description";

    // Each claim is "start end", then any of: votes v, reputation r, video length d, category c, locked, hidden, shadow, mute.
    [Theory]
    [InlineData("10 20;40 50", "10-20 40-50")]
    [InlineData("10 20 hidden;30 40 shadow;50 60 v-2;70 80 v-1;85 90 mute", "70-80")]
    [InlineData("10 20 v1;12 25 v5", "12-25")]
    [InlineData("10 20 v1 r9;12 25 v5", "10-20")]
    [InlineData("10 20 v90;12 25 locked", "12-25")]
    [InlineData("12 25;10 20;10 19", "10-19")]
    [InlineData("10 20 v1;18 30", "10-20")]
    [InlineData("10 20 v1;19 30", "10-30")]
    [InlineData("10 20 v3;15 30;25 40", "10-20")]
    [InlineData("10 20 v9;12 25 cintro", "10-25")]
    [InlineData("0.8 20;90 99.2", "0-20 90-Infinity")]
    [InlineData("1.2 20;90 98.8", "1.2-20 90-98.8")]
    [InlineData("10 20 d100.9;30 40 d101;60 90 d101.4;92 95 d160", "10-20 60-90")]
    [InlineData("10 20 locked d300;12 25", "12-25")]
    [InlineData("95 130;140 150", "95-Infinity")]
    [InlineData("0 100", "")]
    public void Claims_are_chosen_by_sponsorblocks_rules(string claims, string skips)
    {
        var rows = claims.Split(';').Select(claim => claim.Split(' ')).Select(words =>
        {
            string Value(char key, string otherwise) => words[2..].FirstOrDefault(word => word[0] == key)?[1..] ?? otherwise;
            int Flag(string name) => words.Contains(name) ? 1 : 0;
            return $"id,{words[0]},{words[1]},{Value('v', "0")},{Flag("locked")},{Value('c', "sponsor")},{(words.Contains("mute") ? "mute" : "skip")},"
                + $"{Value('d', "0")},{Flag("hidden")},{Value('r', "0")},{Flag("shadow")},\"\"";
        });
        var chosen = Segments.Choose(Read(string.Join('\n', rows.Prepend(Header))).Read(), duration: 100);
        Assert.Equal(
            skips, string.Join(' ', chosen.Select(skip => string.Create(CultureInfo.InvariantCulture, $"{skip.Start}-{skip.End}"))));
    }

    [Fact]
    public void The_parts_played_and_the_parts_skipped_are_exactly_the_video()
    {
        var claim = Gen.Select(Gen.Double[0, 120], Gen.Double[0.0001, 40], Gen.Int[-1, 3], Gen.Bool,
            Properties.OneOf("sponsor", "intro"), Properties.OneOf(0, 100.4, 103))
            .Select(made => new Segment(made.Item1, made.Item1 + made.Item2, made.Item6, made.Item3, made.Item4, "id", made.Item5));
        Gen.Select(claim.List[0, 12], Properties.OneOf(0d, 100d), Gen.Int[0, 99]).HoldsFor(
            made =>
            {
                var (claims, duration, from) = made;
                var skips = Segments.Choose(claims, duration);
                var all = skips.Concat(TimeRange.Between(skips)).OrderBy(part => part.Start).ToList();

                Assert.Equal([0, .. all.Select(part => part.End)], all.Select(part => part.Start).Append(TimeRange.ToTheEnd));
                Assert.All(all, part => Assert.True(Math.Round(part.End, 3) > Math.Round(part.Start, 3)));
                Assert.True(all.Count > skips.Count);
                Assert.Equal(skips, Segments.Choose(Enumerable.Reverse(claims), duration));
                Assert.Equal(
                    TimeRange.Between(skips)
                        .Where(part => part.End > from)
                        .Select(part => part with { Start = Math.Max(part.Start, from) }),
                    TimeRange.Between(skips, from));
            },
            count: 2_000);
    }

    [Theory]
    [InlineData("videoID,startTime,endTime,description\na,1.5,2,\"x, \"\"y\"\"\nb,8,9,z\"\nc,3,4,\n")]
    [InlineData("description,END_TIME, Start Time ,\"VideoId\"\r\n\r\n,2,1.5,a\r\n,,,\r\n\"\",\"4\", 3 , \"c\" ")]
    [InlineData("sep=;\nSponsor times\n\nvideoID;startTime;endTime;;\na;1,5;2;;\nc;3;4\n")]
    [InlineData("videoID\tstartTime\tendTime\thidden\ra\t1.5\t2\tFALSE\rb\t1\t2\tTRUE\rc\t3e0\t4\t0\r")]
    public void A_file_as_people_save_it_reads_like_a_clean_one(string text)
    {
        var csv = Read(text);
        Assert.Equal([("a", 1.5, 2), ("c", 3, 4)], csv.Read().Select(segment => (segment.VideoId, segment.StartTime, segment.EndTime)));
        Assert.Equal(0, csv.BadRows);
    }

    [Fact]
    public void A_bad_row_costs_only_itself()
    {
        string[] bad =
        [
            "b,x,2,0,\"\"", "b,2,1,0,\"\"", "b,-1,2,0,\"\"", "b,NaN,2,0,\"\"", "b,1,1e999,0,\"\"", ",1,2,0,\"\"", "#NAME?,1,2,0,\"\"",
            "b\0,1,2,0,\"\"", "b,1",
            "b,1,2,many,\"\"", "b,1,2,0,\"\",more", "b,1,2,0,\"cut off", "b,1,2,0,\"a\"b", "videoID,startTime,endTime,votes,description",
        ];
        string[] good = ["a,1,2,0,\"\"", "a,1,2,0,plain", "a,1,2,0,\"one, \"\"two\"\"\"", "a,1,2,0,\"x\n\ny\"", "a,1,2,0,5\" disk"];
        Gen.Frequency((1, Properties.OneOf(bad)), (3, Properties.OneOf(good))).List[0, 30].HoldsFor(rows =>
        {
            var csv = Read(string.Join('\n', rows.Prepend("videoID,startTime,endTime,votes,description")));
            Assert.Equal(rows.Count(good.Contains), csv.Read().Count());
            Assert.Equal(rows.Count(bad.Contains), csv.BadRows);
            Assert.Equal(csv.BadRows == 0 ? 0 : 2 + rows.TakeWhile(good.Contains).Sum(row => row.Split('\n').Length), csv.FirstBadLine);
        });
    }

    [Fact]
    public void The_real_export_is_read()
    {
        var csv = Read(File.ReadAllText(Path.Join(Checkout.SharedData("youtube/sponsorblock"), "sponsorTimes.csv"), Encoding.UTF8));
        Assert.Equal(
            [new Segment(41, 53, 0, 116, false, "fBxtS9BpVWs", "sponsor"),
                new Segment(148.429, 164.348, 299.001, 29, true, "U0wTDK0VOeY", "filler")],
            csv.Read());
        Assert.Equal((0, 1), (csv.BadRows, csv.UnusedRows));
    }

    private static SponsorCsv Read(string text) => new(new StringReader(text));
}
