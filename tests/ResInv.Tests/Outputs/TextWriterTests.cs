using System.Globalization;
using System.Text.Json;
using Microsoft.VisualBasic.FileIO;
using ResInv.Core.Inversion;
using ResInv.Formats.Output;

namespace ResInv.Tests.Outputs;

public class TextWriterTests
{
    [Fact]
    public void NumbersReadBackExactlyInAnyLocale()
    {
        var random = new Random(1);
        double[] numbers =
        [
            .. Enumerable
                .Range(0, 500)
                .Select(_ => BitConverter.Int64BitsToDouble(random.NextInt64(long.MinValue, long.MaxValue)))
                .Where(double.IsFinite),
        ];
        var culture = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (culture.NumberFormat.NumberDecimalSeparator, culture.NumberFormat.NegativeSign) = (",", "−");
        (culture, CultureInfo.CurrentCulture) = (CultureInfo.CurrentCulture, culture);
        string row = Csv(csv => csv.Numbers(numbers)),
            json = Json.Write(numbers);
        CultureInfo.CurrentCulture = culture;

        Assert.Equal(numbers, row.Split(',').Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)));
        Assert.Equal(numbers, JsonSerializer.Deserialize<double[]>(json));
    }

    [Fact]
    public void UnknownNumbersAreEmptyOrNull()
    {
        Assert.Equal(",0,,-2\n", Csv(csv => csv.Row(double.NaN, -0.0, double.NegativeInfinity, -2)));
        Assert.Equal(
            """{"a":null,"b":[1,null],"c":"cannot_fit","d":{}}""",
            Json.Write(
                new JsonMap
                {
                    ["a"] = double.NaN,
                    ["b"] = (double[])[1, double.PositiveInfinity],
                    ["c"] = StopReason.CannotFit,
                    ["d"] = new JsonMap(),
                },
                false
            )
        );
    }

    [Fact]
    public void TextStaysText()
    {
        var random = new Random(2);
        for (int trial = 0; trial < 1000; trial++)
        {
            string text = new string(random.GetItems<char>("=+-@ \t,;\"'\\</Ω1a", random.Next(6))) + (trial % 2 == 0 ? "z\nz" : "😀");
            using var parser = new TextFieldParser(new StringReader(Csv(csv => csv.Number(1).Text(text))))
            {
                Delimiters = [","],
                TrimWhiteSpace = false,
            };
            string cell = parser.ReadFields()![1],
                json = Json.Write(new JsonMap { [text] = text });

            Assert.Contains(cell, (string[])[text, "'" + text]);
            Assert.DoesNotMatch(@"^(\t|\s*[=+@-])", cell);
            Assert.Equal(text, Json.Parse(json).Text(text));
            Assert.DoesNotContain('<', json);
        }
    }

    private static string Csv(Action<CsvWriter> write)
    {
        using var text = new StringWriter();
        using var csv = new CsvWriter(text);
        write(csv);
        return text.ToString();
    }
}
