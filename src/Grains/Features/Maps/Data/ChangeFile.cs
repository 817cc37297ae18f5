using System.Text;
using System.Xml;
using System.Xml.Linq;

namespace Lada.Grains.Features.Maps.Data;

/// <summary>
/// Prepares a diff for osm2pgsql, which wants each object once and in order, and would apply a damaged file up to the damage.
/// Published diffs hold every version of an object. The objects wait in a file, as a day of the planet's is over a gigabyte.
/// </summary>
internal static class ChangeFile
{
    private static readonly string[] Types = ["node", "way", "relation"];

    /// <exception cref="InvalidDataException">It is no diff, or is cut short or damaged.</exception>
    public static void Check(string path, CancellationToken cancel) => Spool(path, Stream.Null, cancel);

    /// <returns>How many objects it changes, and the time of the latest edit.</returns>
    /// <exception cref="InvalidDataException">It is no diff, or is cut short or damaged.</exception>
    public static (int Objects, DateTime? Time) Tidy(string path, Stream tidied, Stream scratch, CancellationToken cancel)
    {
        var (objects, time) = Spool(path, scratch, cancel);
        objects.Sort();
        tidied.Write("<osmChange version=\"0.6\">\n"u8);
        var count = 0;
        for (var i = 0; i < objects.Count; i++)
        {
            if (i + 1 == objects.Count || (objects[i].Type, objects[i].Id) != (objects[i + 1].Type, objects[i + 1].Id))
            {
                var text = new byte[objects[i].Length];
                scratch.Position = objects[i].Offset;
                scratch.ReadExactly(text);
                tidied.Write(text);
                count++;
            }
        }

        tidied.Write("</osmChange>\n"u8);
        tidied.Flush();
        return (count, time);
    }

    private static (List<(int Type, long Id, int Version, long Offset, int Length)>, DateTime?) Spool(
        string path, Stream scratch, CancellationToken cancel)
    {
        if (!OsmFile.Inspect(path).IsChange)
        {
            throw new InvalidDataException($"{path} is no diff. A whole extract is imported with `lada import osm`.");
        }

        var (objects, action, latest) = (new List<(int, long, int, long, int)>(), "modify", (DateTime?)null);
        try
        {
            using var reader = XmlReader.Create(OsmFile.Open(path), new XmlReaderSettings { CloseInput = true, IgnoreWhitespace = true });
            while (!reader.EOF)
            {
                cancel.ThrowIfCancellationRequested();
                if (reader is not { NodeType: XmlNodeType.Element, Depth: 2 }
                    || Array.IndexOf(Types, reader.Name) is not (>= 0 and var type))
                {
                    action = reader is { NodeType: XmlNodeType.Element, Depth: 1 }
                        ? (reader.Name == "delete" ? "delete" : "modify")
                        : action;
                    reader.Read();
                    continue;
                }

                var element = (XElement)XNode.ReadFrom(reader);
                var id = (long?)element.Attribute("id") ?? throw new FormatException($"A {element.Name} has no id.");
                var text = Encoding.UTF8.GetBytes(new XElement(action, element).ToString(SaveOptions.DisableFormatting) + "\n");
                objects.Add((type, id, (int?)element.Attribute("version") ?? 0, scratch.Position, text.Length));
                scratch.Write(text);
                latest = ((DateTimeOffset?)element.Attribute("timestamp"))?.UtcDateTime is { } time && !(time < latest) ? time : latest;
            }
        }
        catch (Exception fault) when (fault is XmlException or InvalidDataException or FormatException or OverflowException)
        {
            throw new InvalidDataException($"{path} is cut short or damaged, and nothing of it was applied: {fault.Message}");
        }

        return (objects, latest);
    }
}
