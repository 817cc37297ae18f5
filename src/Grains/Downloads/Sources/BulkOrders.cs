using Lada.Grains.Downloads.Orders;
using Lada.Grains.Outbound;
using Lada.Grains.Storage;
using Lada.Grains.Text;

namespace Lada.Grains.Downloads.Sources;

/// <summary>Adds many sources of one kind, with their default rules.</summary>
internal sealed class BulkOrders(IEnumerable<ISourceKind> kinds, OrderReader reader, IGrainFactory grains)
{
    private const int MostNamed = 5;

    /// <summary>All files are read first, so that a wrong one adds nothing.</summary>
    /// <param name="read">Throws a FormatException that says what is wrong with "it".</param>
    public static async Task<List<string>> ReadAllAsync(
        IReadOnlyList<string> paths, int largest, Func<byte[], List<string>> read, CancellationToken cancel)
    {
        var addresses = new List<string>();
        foreach (var path in paths)
        {
            try
            {
                addresses.AddRange(new FileInfo(path).Length > largest
                    ? throw new FormatException($"it is larger than {largest >> 20} MB")
                    : read(await File.ReadAllBytesAsync(path, cancel)));
            }
            catch (FormatException fault)
            {
                throw new InvalidDataException($"{Path.GetFileName(path)} cannot be imported: {fault.Message}.");
            }
        }

        return addresses;
    }

    /// <returns>One line on what was done.</returns>
    public async Task<string> AddAsync(
        string kindName, string noun, List<string> addresses, Action<double, string>? report, CancellationToken cancel)
    {
        var (kind, added, known, wrong) = (OrderReader.Choose(kinds, kindName), 0, 0, new List<string>());
        foreach (var (i, address) in addresses.Index())
        {
            cancel.ThrowIfCancellationRequested();
            report?.Invoke((double)i / addresses.Count, "Subscribing");
            try
            {
                var order = reader.Read(kind, address, directory: null, rules: []);
                var saved = await grains.Get<ISourceListGrain>().SaveAsync(null, kind.Name, order, Schedule.Default, isPaused: false);
                _ = saved.IsTwin ? known++ : added++;
            }
            catch (FormatException)
            {
                wrong.Add(Prose.Line(Secrets.Hide(address), 80) ?? "");
            }
        }

        string?[] parts =
        [
            $"Added {Prose.Count(added, noun)}",
            known > 0 ? $"{known:N0} already there" : null,
            wrong.Count > 0 ? $"{wrong.Count:N0} left out for a wrong address: {string.Join(", ", wrong.Take(MostNamed))}" : null,
        ];
        return string.Join("; ", parts.OfType<string>());
    }
}
