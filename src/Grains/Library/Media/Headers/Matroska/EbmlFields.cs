namespace Lada.Grains.Library.Media.Headers.Matroska;

/// <summary>
/// An element's children, listed once. Searching past a large child again and again would cost reads.
/// </summary>
internal sealed class EbmlFields
{
    private const int MostFields = 100;

    private readonly List<Ebml> fields = new(capacity: 16);
    private readonly Ebml absent;

    public EbmlFields(Ebml parent)
    {
        absent = Ebml.Absent(parent.Body);
        foreach (var child in parent.Children())
        {
            fields.Add(child);
            parent.Body.Require(fields.Count <= MostFields);
        }
    }

    public Ebml Child(ElementId id)
    {
        foreach (var field in fields)
        {
            if (field.Id == id)
            {
                return field;
            }
        }

        return absent;
    }
}
