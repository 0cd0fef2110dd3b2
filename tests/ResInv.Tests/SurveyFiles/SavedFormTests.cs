using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using ResInv.Core;
using ResInv.Core.Surveys;
using ResInv.Formats;
using ResInv.Formats.Text;
using ResInv.Tests.Support;

namespace ResInv.Tests.SurveyFiles;

/// <summary>Every format, as instruments write it and as people then save it.</summary>
public class SavedFormTests
{
    public static TheoryData<string> Names => Fixtures.Names;

    [Theory]
    [MemberData(nameof(Names))]
    public void EachFormatIsRecognisedAndRead(string name)
    {
        Survey survey = Fixtures.Parse(Fixtures.All[name].Text, Fixtures.OptionsOf(name));
        Assert.Equal(Fixtures.All[name].Format, survey.Format);
        Fixtures.AssertIsTheSurvey(survey);
        bool stacks =
            survey.Format
            is "syscal"
                or "agi-stg"
                or "abem-lund"
                or "abem-terrameter-ls"
                or "lippmann-tx0"
                or "ares-2dm"
                or "ohmpi"
                or "mpt-das1"
                or "bgs-prime"
                or "campus-res";
        Assert.Equal(stacks ? 0.005 : double.NaN, survey.Readings[0].StackingError, 1e-12);
        Assert.Equal(
            name is "unified" or "e4d" or "ubc-surface" or "ubc-simple" ? 0.025 : double.NaN,
            survey.Readings[0].RelativeError,
            1e-12
        );
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void EncodingsAndLineEndsChangeNothing(string name)
    {
        using var workspace = new Workspace();
        Encoding[] encodings =
        [
            new UTF8Encoding(true),
            Encoding.Unicode,
            Encoding.BigEndianUnicode,
            new UnicodeEncoding(false, false),
            Encoding.UTF32,
            Encoding.Latin1,
        ];
        foreach ((Encoding encoding, string end) in encodings.Zip(["\r\n", "\r", "\r\r\n", "\n", "\r\n", "\r\n"]))
        {
            string text = Fixtures
                .All[name]
                .Text.Replace("ρa (Ω·m)", encoding == Encoding.Latin1 ? "Rhoa (Ohm·m)" : "ρa (Ω·m)", StringComparison.Ordinal);
            File.WriteAllText(workspace["line"], text.ReplaceLineEndings(end) + end + "\u001A", encoding);
            Survey survey = SurveyFile.Read(workspace["line"], Fixtures.OptionsOf(name));
            Fixtures.AssertIsTheSurvey(survey);
            Assert.Equal(Fixtures.Parse(text, Fixtures.OptionsOf(name)).Readings[^1].Line, survey.Readings[^1].Line);
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void DecimalCommasTitlesAndBlankRowsChangeNothingInAnyLocale(string name)
    {
        string text = Fixtures.All[name].Text;
        CultureInfo before = CultureInfo.CurrentCulture,
            comma = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (comma.NumberFormat.NumberDecimalSeparator, comma.NumberFormat.NumberGroupSeparator) = (",", ".");
        CultureInfo.CurrentCulture = comma;
        try
        {
            string[] forms =
            [
                Regex.Replace(text.Replace(',', ';'), @"(?<=\d)\.(?=\d)", ","),
                "North field, second day\n\n" + text,
                text.Replace("\n", " \n\n", StringComparison.Ordinal),
            ];
            Assert.All(forms, form => Fixtures.AssertIsTheSurvey(Fixtures.Parse(form, Fixtures.OptionsOf(name))));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Theory]
    [InlineData("# ax bx mx nx R\n0 3 1 2 1234.5")]
    [InlineData("sep=;\nAX;BX;MX;NX;r\n0;3;1;2;1.234,5\n;;;;")]
    [InlineData("\"ax\",\"bx\",\"mx\",\"nx\",\"R\",\"note\"\n0,3,1,2,\"1,234.5\",\"wet,\n\"\"soft\"\" ground\"\n")]
    [InlineData("ax\tbx\tmx\tnx\tR [kOhm]\n# checked\n0\t3\t1\t2\t1,2345")]
    [InlineData("Columns ax and mx are in metres\nax  bx  mx  nx  R (ohm)\n--  --  --  --  --\n0  3  1  2  1.2345D3")]
    [InlineData("ax|bx|mx|nx|R\n0|3|1|2|1\u202F234,5")]
    [InlineData("name,ax,bx,mx,nx,R\n-,-,-,-,-,-\nfirst,0,3,1,2,1234.5\nTotal,0,3,1,2,1234.5\n")]
    [InlineData("ax;bx;mx;nx;R (kOhm);latitude\n0,0;3,0;1,0;2,0;1,2345;00.000000")]
    public void TablesAreFoundHoweverTheyAreDelimited(string text) =>
        Assert.Equal(1234.5, Assert.Single(Fixtures.Parse(text).Readings).Resistance, 1e-9);

    [Theory]
    [InlineData("ax\tbx\tmx\tnx\tR\n0\t3\t1\t2\t1,234", 2, "decimal mark")]
    [InlineData("ax;bx;mx;nx;R\n0;1,5;0,5;1;2,5\n0;3;1;2;1.234", 3, "decimal mark")]
    [InlineData("ax,bx,mx,nx,R\n0,3,1,2,12,5", 2, "decimal commas")]
    [InlineData("ax,bx,mx,nx,R,r\n0,3,1,2,12,5", 1, "both named")]
    [InlineData("ax,bx,mx,nx,U (mV),I\n0,3,1,2,12,5", 1, "only one has a unit")]
    [InlineData("a,b,m,n,R\n1,0,2,3,1\n2,1,3,4,1\n3,2,4,5,1\n4,3,5,6,1", 2, "first electrode or a remote one")]
    public void AnAmbiguousTableIsRefusedWithItsCause(string text, int line, string cause)
    {
        InvalidInputException error = Fixtures.Refusal(text);
        Assert.Equal(line, error.Line);
        Assert.Contains(cause, error.Cause, StringComparison.Ordinal);
    }

    [Fact]
    public void DatesAndPaddedNamesDoNotDisturbATable()
    {
        using var workspace = new Workspace();
        string text =
            Fixtures.All["ohmpi"].Text.Replace("\nt,", "\n5 Aug 2025\0\0,", StringComparison.Ordinal) + "\n#5 Aug 2025,1,2,3,4,5,6,7,8\n";
        Fixtures.AssertIsTheSurvey(SurveyFile.Read(workspace.Write("log.csv", text), Fixtures.OptionsOf("ohmpi")));
    }

    [Fact]
    public void AWorkbookIsReadFromTheSheetThatHoldsTheTable()
    {
        using var workspace = new Workspace();
        string table = "Line 1\n\n" + Fixtures.All["table"].Text;
        Fixtures.AssertIsTheSurvey(SurveyFile.Read(Workbook(workspace["one.xlsx"], "Notes,dry", table)));
        Assert.Contains(
            "both hold",
            Assert.Throws<InvalidInputException>(() => SurveyFile.Read(Workbook(workspace["two.xlsx"], table, table))).Cause,
            StringComparison.Ordinal
        );
        File.WriteAllBytes(workspace["cut.xlsx"], File.ReadAllBytes(workspace["one.xlsx"])[..300]);
        Assert.Contains(
            "damaged",
            Assert.Throws<InvalidInputException>(() => TextFile.Read(workspace["cut.xlsx"])).Cause,
            StringComparison.Ordinal
        );
    }

    internal static string Workbook(string path, params string[] sheets)
    {
        const string Main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'",
            Types = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        using ZipArchive zip = ZipFile.Open(path, ZipArchiveMode.Create);
        Add(
            "xl/workbook.xml",
            $"<workbook {Main} xmlns:r='{Types}'><sheets>{Each(i => $"<sheet name='S{i}' sheetId='{i + 1}' r:id='r{i}'/>")}</sheets></workbook>"
        );
        Add(
            "xl/_rels/workbook.xml.rels",
            "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
                + $"{Each(i => $"<Relationship Id='r{i}' Type='{Types}/worksheet' Target='worksheets/sheet{i}.xml'/>")}</Relationships>"
        );
        for (int i = 0; i < sheets.Length; i++)
        {
            IEnumerable<string> rows = sheets[i]
                .Split('\n')
                .Select(
                    (row, r) =>
                        $"<row r='{r + 1}'>"
                        + string.Concat(
                            row.Split(',')
                                .Select(
                                    (cell, c) =>
                                        Numbers.IsNumber(cell)
                                            ? $"<c r='{(char)('A' + c)}{r + 1}'><v>{cell}</v></c>"
                                            : $"<c r='{(char)('A' + c)}{r + 1}' t='inlineStr'><is><t>{cell}</t></is></c>"
                                )
                        )
                        + "</row>"
                );
            Add($"xl/worksheets/sheet{i}.xml", $"<worksheet {Main}><sheetData>{string.Concat(rows)}</sheetData></worksheet>");
        }

        return path;

        string Each(Func<int, string> item) => string.Concat(Enumerable.Range(0, sheets.Length).Select(item));

        void Add(string name, string xml)
        {
            using var writer = new StreamWriter(zip.CreateEntry(name).Open());
            writer.Write(xml);
        }
    }
}
