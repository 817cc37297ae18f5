using Lada.Grains.Features.Lectures;
using SkiaSharp;

namespace Lada.Grains.Admin.Demo;

/// <summary>Invented courses, one with two recordings in a day.</summary>
internal sealed class LectureDemo : IDemoPart
{
    private static readonly (string Folder, Scene Scene, string[] Days)[] Courses =
    [
        ("Orbital Mechanics", Scene.Space, ["2024-02-20", "2024-02-27", "2024-02-27_2", "2024-03-05"]),
        ("Urban Transport", Scene.City, ["2024-09-18", "2024-09-25"]),
    ];

    public string Root => LectureScanner.Root;

    public Task WriteAsync(string folder, CancellationToken cancel) =>
        Parallel.ForEachAsync(
            Courses.SelectMany(course =>
                course.Days.Select((day, seed) => (Path: Path.Join(folder, course.Folder, day + ".mp4"), course.Scene, seed))),
            cancel,
            async (lecture, token) =>
                await DemoMedia.WriteVideoAsync(
                    lecture.Path, lecture.Scene, 20 + lecture.seed, new SKSizeI(640, 360), 40 + lecture.seed, token));
}
