namespace Lada.Grains.Library.Media.Headers.Matroska;

/// <summary>Finds the parts of a segment that describe it, without walking through its clusters.</summary>
internal static class MatroskaSections
{
    private const int MostSections = 32;

    /// <summary>
    /// Those before the first cluster, and then those that a seek head points to. Each is listed once.
    /// </summary>
    public static List<Ebml> Find(Ebml segment, params ElementId[] wanted)
    {
        var sections = new List<Ebml>();
        var hasCluster = false;
        foreach (var element in segment.Children())
        {
            if (element.Id == ElementId.Cluster)
            {
                hasCluster = true;
                break;
            }

            if (IsWanted(element.Id, wanted))
            {
                Add(sections, element);
            }
        }

        segment.Body.Require(hasCluster);

        // A seek head can point to another one, so the list grows while it is walked.
        for (var i = 0; i < sections.Count; i++)
        {
            if (sections[i].Id == ElementId.SeekHead)
            {
                Follow(sections[i], segment, sections, wanted);
            }
        }

        return sections;
    }

    private static void Follow(Ebml seekHead, Ebml segment, List<Ebml> sections, ElementId[] wanted)
    {
        foreach (var seek in seekHead.Children().Where(child => child.Id == ElementId.Seek))
        {
            var id = (ElementId)seek.Child(ElementId.SeekId).Number();
            if (!IsWanted(id, wanted))
            {
                continue;
            }

            var position = seek.Child(ElementId.SeekPosition).Number();
            var section = Ebml.First(segment.Body.From(position));
            if (segment.Body.Require(section.Id == id) && !sections.Contains(section))
            {
                Add(sections, section);
            }
        }
    }

    private static void Add(List<Ebml> sections, Ebml section)
    {
        var mayRepeat = section.Id is ElementId.SeekHead or ElementId.Tags;
        var isRepeated = sections.Exists(known => known.Id == section.Id);
        if (section.Body.Require(sections.Count < MostSections && (mayRepeat || !isRepeated)))
        {
            sections.Add(section);
        }
    }

    private static bool IsWanted(ElementId id, ElementId[] wanted) => id == ElementId.SeekHead || wanted.Contains(id);
}
