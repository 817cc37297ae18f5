using Lada.Grains.Features.Wiki.Kiwix;
using Lada.Grains.Library.Artwork;
using Lada.Grains.Platform.Text;
using SkiaSharp;

namespace Lada.Grains.Admin.Demo;

/// <summary>An encyclopedia of two articles in two languages, with the dumps that link them, and a story to type.</summary>
internal sealed class WikiDemo : IDemoPart
{
    public const string Dumps = "langs";

    private static readonly string[] Story =
    [
        """
        The ferry left the island twice a day, and nobody had ever known it to leave on time. The ferryman waited for the baker, the
        baker waited for his bread, and the bread would not be hurried. So the islanders set their clocks by the tide instead.
        """,
        """
        One autumn a surveyor came from the mainland with three boxes of instruments. She measured the harbour, the hill and the
        length of the only road. “Your island is smaller than the map says,” she told them at supper. They took the news well, for
        they had always found it large enough.
        """,
        """
        That night the fog came in and stayed for a week. The surveyor mended nets, learned the names of the goats, and copied the
        lighthouse log in a clear hand. When the ferry ran again she was late for it, and the ferryman waited without a word. He had
        known for some days that she would be.
        """,
        """
        Her map hangs in the schoolroom now. It shows every rock and every well, and in one corner, very small, a boat that has not
        left yet.
        """,
    ];

    private static readonly Article[] English =
    [
        new(
            "Lighthouse",
            """
            A lighthouse is a tower with a strong lamp, built to guide ships at night. Each one flashes in a rhythm of its own, so
            that sailors can tell it from its neighbours. Keepers once lived beside the lamp and wrote the weather and the <a
            href="Tide">tide</a> into a log. Today nearly all lights run by themselves.
            """),
        new(
            "Tide",
            """
            The tide is the slow rise and fall of the sea. It is caused by the pull of the Moon and, to a lesser degree, of the Sun.
            Most coasts have two high waters a day, each a little later than the day before. At low water a <a
            href="Lighthouse">lighthouse</a> on a reef can sometimes be reached on foot.
            """),
    ];

    private static readonly Article[] German =
    [
        new(
            "Leuchtturm",
            """
            Ein Leuchtturm ist ein Turm mit einem starken Licht, das Schiffen nachts den Weg weist. Jedes Feuer blinkt in einem
            eigenen Takt. Früher wohnten Wärter neben der Lampe und führten über das Wetter Buch. Heute läuft fast jedes größere
            Feuer von selbst.
            """),
    ];

    public string Root => ZimFiles.Root;

    public async Task WriteAsync(string folder, CancellationToken cancel)
    {
        await WriteAsync("wikipedia_en_demo_2024-06", "A small encyclopedia", "eng", "Two articles about the coast", Scene.Sea, English);
        await WriteAsync("wikipedia_de_demo_2024-06", "Ein kleines Lexikon", "deu", "Ein Artikel über die Küste", Scene.Mountains, German);
        await WriteAsync(
            "gutenberg_en_demo_2024-06", "Stories", "eng", "One story, for typing practice", Scene.City, [new("The Late Ferry", Story)]);

        var dumps = Directory.CreateDirectory(Path.Join(folder, Dumps)).FullName;
        await File.WriteAllTextAsync(
            Path.Join(dumps, "enwiki-20240601-page.sql"),
            """
            CREATE TABLE `page` (`page_id` int, `page_namespace` int, `page_title` varbinary(255), `page_is_redirect` tinyint);
            INSERT INTO `page` VALUES (1,0,'Lighthouse',0),(2,0,'Tide',0);
            """,
            cancel);
        await File.WriteAllTextAsync(
            Path.Join(dumps, "enwiki-20240601-langlinks.sql"),
            """
            CREATE TABLE `langlinks` (`ll_from` int, `ll_lang` varbinary(35), `ll_title` varbinary(255));
            INSERT INTO `langlinks` VALUES (1,'cs','Maják'),(1,'de','Leuchtturm'),(1,'el','Φάρος'),(1,'es','Faro'),(1,'fr','Phare'),
            (1,'he','מגדלור'),(1,'nl','Vuurtoren'),(1,'simple','Lighthouse'),(1,'sk','Maják'),(1,'uk','Маяк'),
            (2,'de','Gezeiten'),(2,'fr','Marée');
            """,
            cancel);

        Task WriteAsync(string name, string title, string language, string description, Scene scene, Article[] articles)
        {
            var icon = Thumbnails.Paint(new SKSizeI(48, 48), canvas => PaintIcon(canvas, scene), SKEncodedImageFormat.Png);
            var book = new ZimWriter(title, language, description, "2024-06-01").WithIcon(icon);
            Array.ForEach(articles, article => book.Add(article.Title.Replace(' ', '_'), article.Title, article.ToHtml(language)));
            return File.WriteAllBytesAsync(Path.Join(folder, $"{name}.zim"), book.ToBytes(), cancel);
        }
    }

    private static void PaintIcon(SKCanvas canvas, Scene scene)
    {
        canvas.Scale(48f / Scenery.Height);
        canvas.Translate(Scenery.Height - Scenery.Width, 0);
        new Scenery(canvas, 7).Paint(scene);
    }

    private sealed record Article(string Title, params string[] Paragraphs)
    {
        public string ToHtml(string language) =>
            $$"""
            <!DOCTYPE html><html lang="{{Languages.CodeOf(language)}}"><head><meta charset="utf-8"><title>{{Title}}</title>
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <style>main { max-width: 40em; margin: 2em auto; padding: 0 1em; font: 1.1rem/1.6 Georgia, serif; }</style></head>
            <body><main><h1>{{Title}}</h1><p>{{string.Join("</p><p>", Paragraphs)}}</p></main></body></html>
            """;
    }
}
