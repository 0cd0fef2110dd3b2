using ResInv.Core;
using ResInv.Core.Surveys;
using ResInv.Formats.Text;

namespace ResInv.Formats.Surveys;

/// <summary>
/// The observations of UBC's DCIP2D and DCIP3D: volts per ampere with their deviations. The simple form has one row for each
/// reading. The surface and general forms have a row for each source, which ends in the count of the receivers' rows below it.
/// </summary>
internal sealed class UbcReader(LineReader lines)
{
    /// <summary>Surveys have fewer boreholes than this, so more places with stacked electrodes are the lines of a grid.</summary>
    private const int MostBoreholes = 8;

    private readonly SurveyDraft _draft = new(lines.File.Path, "ubc-dcip") { ErrorsAre = ErrorBasis.Ohm };

    public static SurveyDraft? TryRead(LineReader lines)
    {
        bool sure = Find(lines, "COMMON_CURRENT") + Find(lines, "IPTYPE") + Find(lines, "TOTAL POTENTIALS") > 0;
        lines.MoveTo(0);
        bool counted = false,
            titled = false;
        for (int titles = 0; titles <= SurveyReader.MaxTitleLines && lines.Next(); titles++)
        {
            int start = lines.Line,
                numbers = lines.NumberCount;
            bool simple = numbers is 5 or 6 && !counted && (sure || (!titled && HasComment(lines, start)));
            bool blocks = numbers is 3 or 5 or 7 && HasBlocks(lines, sure);
            lines.MoveTo(start);
            if (blocks || simple)
            {
                return Find(lines, "IPTYPE") is > 0 and int ip
                    ? throw lines.File.Error(ip, "this UBC file holds IP values and no potentials. Give the file of DC observations.")
                    : new UbcReader(lines).Read(blocks);
            }

            (counted, titled) = (counted || numbers > 0, titled || numbers == 0);
        }

        return sure
            ? throw lines.File.Error(
                0,
                "this is a UBC observations file, but its rows are in none of the simple, surface and general forms."
            )
            : null;
    }

    private static int Find(LineReader lines, string mark) => SurveyReader.FindLine(lines.File, mark, SurveyReader.MaxTitleLines);

    private static bool HasComment(LineReader lines, int before) =>
        Enumerable.Range(1, before - 1).Any(line => lines.File[line].TrimStart(" \t\"").StartsWith('!'));

    // A table whose last column holds small whole numbers looks alike. So an unmarked file must keep the pattern to its end,
    // and most of its receivers' rows must differ from a source's.
    private static bool HasBlocks(LineReader lines, bool sure)
    {
        int width = lines.NumberCount,
            blocks = 0,
            unlike = 0;
        do
        {
            double receivers = lines.NumberCount == width ? lines.Lenient(width - 1) : double.NaN;
            if (!double.IsInteger(receivers) || receivers < 1)
            {
                return false;
            }

            for (int row = 0; row < receivers; row++)
            {
                if (!lines.Next() || lines.NumberCount < width || lines.NumberCount > width + 1)
                {
                    return sure ? blocks >= 1 : blocks >= 2 && unlike > 0 && !lines.Next();
                }

                unlike += lines.NumberCount > width || !double.IsInteger(lines.Lenient(width - 1)) ? 1 : -1;
            }

            blocks++;
        } while (!(sure && blocks == 2) && lines.Next());
        return sure || (blocks >= 2 && unlike > 0);
    }

    private SurveyDraft Read(bool blocks)
    {
        int axes = blocks ? lines.NumberCount / 2 : 1,
            width = 0;
        do
        {
            (int a, int b) = Pair(0, axes);
            int receivers = blocks ? lines.Integer(2 * axes, "the number of receivers") : 1,
                first = blocks ? 0 : 2;
            for (int row = 0; row < receivers; row++)
            {
                if (blocks)
                {
                    lines.NextRow(row, receivers, "receivers", (2 * axes) + 1);
                }

                // Either all rows have a deviation, or none has.
                width = width == 0 ? lines.NumberCount : width;
                (int m, int n) = Pair(first, axes);
                int value = first + (2 * axes);
                _draft.Add(
                    new Reading(a, b, m, n)
                    {
                        Resistance = lines.Number(value, "the potential"),
                        RelativeError = width > value + 1 ? lines.Number(value + 1, "the deviation") : double.NaN,
                        Line = lines.Line,
                    }
                );
            }
        } while (lines.Next());
        Explain(axes);
        return _draft;
    }

    private void Explain(int axes)
    {
        List<Electrode> electrodes = _draft.Electrodes;
        if (axes == 2 && electrodes.CountBy(e => e.X).Count(place => place.Value > 2) > MostBoreholes)
        {
            _draft.MoveAndMerge(e => new Electrode(e.X, e.Z, 0));
            _draft.Warn(
                $"The electrodes form a grid, so their second coordinate is taken as y, as in DCIP3D's surface form,",
                $"and not as elevation."
            );
        }
        else if (
            axes == 1
            && electrodes.Count > 0
            && electrodes.TrueForAll(e => double.IsInteger(e.X))
            && electrodes.Min(e => e.X) == 1
            && electrodes.Max(e => e.X) == electrodes.Count
        )
        {
            _draft.Warn(
                $"The positions run 1, 2, 3, and are taken as metres. If they number the electrodes, give {SettingName.Of("spacing")}."
            );
        }
    }

    // A pole is a pair at one place.
    private (int First, int Second) Pair(int at, int axes)
    {
        (int first, int second) = (Electrode(at, axes), Electrode(at + axes, axes));
        return (first, second == first ? Reading.Remote : second);
    }

    private int Electrode(int at, int axes) =>
        _draft.At(
            new Electrode(
                lines.Number(at, "an x"),
                axes == 3 ? lines.Number(at + 1, "a y") : 0,
                axes > 1 ? lines.Number(at + axes - 1, "a z") : 0
            ),
            lines.Line
        );
}
