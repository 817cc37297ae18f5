using System.Globalization;
using System.Text;

namespace Lada.Grains.Library.Media.Headers.Mp4;

/// <summary>Turns the value of a tag into the text that ffprobe prints for it.</summary>
internal static class Mp4Values
{
    private const int UntypedData = 0;
    private const int Utf8Data = 1;
    private const int JpegData = 13;
    private const int PngData = 14;
    private const int SignedData = 21;
    private const int UnsignedData = 22;
    private const int FloatData = 23;
    private const int BitmapData = 27;

    public static bool IsPicture(Box data) =>
        data.Type == "data" && data.Body.BigEndian(0, 4) is JpegData or PngData or BitmapData;

    // The text follows its length and its language. With one of Apple's old language numbers it is not UTF-8.
    public static string UserText(Box box)
    {
        var text = box.Body.Slice(4, box.Body.BigEndian(0, 2)).Text();
        var isUtf8 = box.Body.BigEndian(2, 2) is >= 0x400 and not 0x7FFF;
        box.Body.Require(box.Type is not ("trkn" or "disk" or "cpil" or "gnre") && (isUtf8 || Ascii.IsValid(text)));
        return text;
    }

    // This is 3GPP's form: a place's name and role, then three numbers with 16 binary places. It becomes ISO 6709.
    public static string Location(FileSlice body)
    {
        var place = body.From(6).Text();
        var placeLength = Encoding.UTF8.GetByteCount(place);
        body.Require(placeLength < 100);
        var numbers = body.From(6 + placeLength + 2);
        var longitude = Signed(Coordinate(0), "F4", width: 8);
        var latitude = Signed(Coordinate(4), "F4", width: 7);
        var altitude = Coordinate(8) == 0 ? "" : Signed(Coordinate(8), "F6", width: 0);
        return $"{latitude}{longitude}{altitude}/{place}";

        double Coordinate(int at) => (int)numbers.BigEndian(at, 4) / 65536f;

        static string Signed(double number, string format, int width)
        {
            var digits = Math.Abs(number).ToString(format, CultureInfo.InvariantCulture);
            return (number < 0 ? "-" : "+") + digits.PadLeft(width, '0');
        }
    }

    public static string NumberAndTotal(FileSlice value)
    {
        var number = (short)value.BigEndian(2, 2);
        var total = value.Length >= 6 ? (short)value.BigEndian(4, 2) : 0;
        return total == 0
            ? number.ToString(CultureInfo.InvariantCulture)
            : string.Create(CultureInfo.InvariantCulture, $"{number}/{total}");
    }

    public static string Text(Box data)
    {
        var type = data.Body.BigEndian(0, 4);
        var value = data.Body.From(8);
        switch (type)
        {
            case Utf8Data:
                return value.Text();
            case UntypedData:
                var text = value.Text();
                value.Require(Ascii.IsValid(text));
                return text;
            case SignedData or UnsignedData:
                return WholeNumberOf(value, isSigned: type == SignedData).ToString(CultureInfo.InvariantCulture);
            case FloatData:
                var number = BitConverter.Int32BitsToSingle((int)value.BigEndian(0, 4));
                return number.ToString("F6", CultureInfo.InvariantCulture);
            default:
                value.MarkDoubtful();
                return "";
        }
    }

    // ffprobe reports 0 for a number of more than four bytes.
    private static long WholeNumberOf(FileSlice value, bool isSigned)
    {
        if (value.Length is 0 or > 4)
        {
            return 0;
        }

        var number = value.BigEndian(0, (int)value.Length);
        var isNegative = isSigned && value.Byte(0) >= 0x80;
        return isNegative ? number - (1L << (8 * (int)value.Length)) : number;
    }
}
