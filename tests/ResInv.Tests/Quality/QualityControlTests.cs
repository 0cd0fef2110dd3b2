using System.Text.Json;
using ResInv.Core;
using ResInv.Core.Numerics;
using ResInv.Core.Quality;
using ResInv.Core.Surveys;
using ResInv.Formats;
using ResInv.Tests.Support;

namespace ResInv.Tests.Quality;

public class QualityControlTests
{
    private static readonly Survey Line = Uniform(TestSurveys.Line(40, 2, ArrayType.Wenner, ArrayType.DipoleDipole));

    [Fact]
    public void EachFaultGetsItsReason()
    {
        (Reading Reading, RejectionReason? Reason)[] rows =
        [
            (Exact(0, 1, 2, 3), null),
            (Exact(1, 4, 2, 3) with { StackingError = 4.0 * 0.01 }, null),
            (Exact(2, 5, 3, 4) with { StackingError = 0.041 }, RejectionReason.StackingError),
            (new(0, 3, 1, 2), RejectionReason.NoValue),
            (new(0, 3, 1, 2) { Resistance = 0 }, RejectionReason.NoValue),
            (new(0, 1, 1, 2) { Resistance = 1 }, RejectionReason.ElectrodeUsedTwice),
            (Exact(0, 1, 30, 31), RejectionReason.GeometricFactor),
            (new(5, -1, 4, 6) { Resistance = 1 }, RejectionReason.GeometricFactor),
            (Exact(3, 6, 4, 5, -1), RejectionReason.NegativeResistivity),
            (Exact(4, 5, 3, 6, -1), RejectionReason.NegativeResistivity),
            (Exact(9, 39, 19, 29), RejectionReason.DroppedElectrode),
            (Exact(10, 13, 11, 12), RejectionReason.ReciprocalError),
            (Exact(11, 12, 10, 13, 1.2), RejectionReason.ReciprocalError),
            (Exact(14, 17, 15, 16), RejectionReason.ReciprocalError),
            (Exact(15, 16, 14, 17, 2) with { StackingError = 0.2 }, RejectionReason.StackingError),
            (Exact(20, 23, 21, 22), null),
            (Exact(23, 20, 21, 22, 1.02), RejectionReason.MergedRepeat),
            (Exact(20, 23, 21, 22, 3), RejectionReason.RepeatError),
            (Exact(22, 21, 20, 23, 1.05), RejectionReason.MergedReciprocal),
        ];
        Survey survey = Line with { Readings = [.. rows.Select(row => row.Reading)] };
        QualityReport report = QualityControl.Apply(survey, new QualityOptions { DroppedElectrodes = [40] });
        Assert.Equal(rows.Select(row => row.Reason), rows.Select((_, i) => report.Rejected.SingleOrDefault(r => r.Index == i)?.Reason));
        Assert.True(report.Kept.Readings[0].Resistance < 0);
        Assert.Equal(103, Line.HalfSpaceFactor(report.Kept.Readings[2]) * report.Kept.Readings[2].Resistance, 1e-9);
        Assert.Equal(rows.Length - 3, report.Usable);
        Assert.Equal(report.Usable, QualityControl.Apply(survey, new QualityOptions { Enabled = false }).Kept.Readings.Count);
    }

    [Theory]
    [InlineData(0.02, 0.0)]
    [InlineData(0.005, 0.004)]
    [InlineData(0.06, 0.0)]
    public void TheErrorModelRecoversKnownNoiseDespiteOutliers(double relative, double absolute)
    {
        var random = new Random(5);
        Survey line = Uniform(TestSurveys.Line(120, 2, ArrayType.Wenner, ArrayType.DipoleDipole));
        QualityReport report = QualityControl.Apply(
            line with
            {
                Readings =
                [
                    .. WithReciprocals(line)
                        .Select(r =>
                            r with
                            {
                                Resistance =
                                    (r.Resistance * (random.Next(100) == 0 ? 3 : 1))
                                    + ((absolute + (relative * Math.Abs(r.Resistance))) * random.NextNormal()),
                            }
                        ),
                ],
            }
        );
        foreach (double resistance in (double[])[0.05, 5])
        {
            Assert.Equal(1, report.ErrorModel!.RelativeError(resistance) / (relative + (absolute / resistance)), 0.15);
        }

        Assert.All(report.Kept.Readings, r =>
            Assert.Equal(double.Hypot(report.ErrorModel!.RelativeError(r.Resistance), 0.02), r.RelativeError, 1e-12)
        );
    }

    [Fact]
    public void StatedErrorsWinAndStackingErrorsNeverWeight()
    {
        Assert.All(
            QualityControl
                .Apply(Line with { Readings = [.. WithReciprocals(Line).Select(r => r with { RelativeError = 0.07 })] })
                .Kept.Readings,
            r => Assert.Equal(0.07, r.RelativeError)
        );
        Assert.All(
            QualityControl.Apply(Line with { Readings = [.. Line.Readings.Select(r => r with { RelativeError = 1e-6 })] }).Kept.Readings,
            r => Assert.Equal(0.005, r.RelativeError)
        );
        Assert.All(
            QualityControl.Apply(Line with { Readings = [.. Line.Readings.Select(r => r with { StackingError = 0.001 })] }).Kept.Readings,
            r => Assert.Equal(0.03, r.RelativeError)
        );
    }

    [Fact]
    public void AStackingLimitThatRemovesNearlyAllIsRaisedUnlessChosen()
    {
        Survey noisy = Line with { Readings = [.. Line.Readings.Select((r, i) => r with { StackingError = i == 0 ? 0.5 : 0.05 })] };
        QualityReport report = QualityControl.Apply(noisy);
        Assert.Equal(0, Assert.Single(report.Rejected).Index);
        Assert.Contains("raised to 8 %", Assert.Single(report.Warnings), StringComparison.Ordinal);
        Assert.Empty(QualityControl.Apply(noisy, new QualityOptions { MaxStackingError = 0.04 }).Kept.Readings);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void AFaultyElectrodeIsNamedAndItsPartnersAreNot(bool reciprocals)
    {
        var random = new Random(8);
        IEnumerable<Reading> readings = reciprocals ? WithReciprocals(Line) : Line.Readings;
        Survey Noisy(int faulty) =>
            Line with
            {
                Readings =
                [
                    .. readings.Select(r =>
                        r with
                        {
                            Resistance =
                                r.Resistance
                                * Math.Exp((((int[])[r.A, r.B, r.M, r.N]).Contains(faulty) ? 1.5 : 0.02) * random.NextNormal()),
                        }
                    ),
                ],
            };
        Assert.Equal(17, Assert.Single(QualityControl.Apply(Noisy(17)).SuspectElectrodes).Electrode);
        Assert.Empty(QualityControl.Apply(Noisy(99)).SuspectElectrodes);
    }

    [Fact]
    public void LoneOutliersGoButStrongAnomaliesStay()
    {
        // Electrode 20 and its neighbour straddle something resistive, and the far end of the line is a hundred times as conductive.
        Reading[] readings =
        [
            .. Line.Readings.Select(r =>
                r with
                {
                    Resistance =
                        r.Resistance
                        * ((r.A, r.B) is (20, 21) or (21, 20) || (r.M, r.N) is (20, 21) or (21, 20) ? 10 : 1)
                        * (Math.Min(Math.Min(r.A, r.B), Math.Min(r.M, r.N)) > 30 ? 0.01 : 1),
                }
            ),
        ];
        Assert.Empty(QualityControl.Apply(Line with { Readings = readings }).Rejected);
        (readings[3], readings[^40]) = (
            readings[3] with
            {
                Resistance = 60 * readings[3].Resistance,
            },
            readings[^40] with
            {
                Resistance = readings[^40].Resistance / 900,
            }
        );
        Assert.Equal(
            [(3, RejectionReason.Outlier), (readings.Length - 40, RejectionReason.Outlier)],
            QualityControl.Apply(Line with { Readings = readings }).Rejected.Select(r => (r.Index, r.Reason))
        );
        Assert.Empty(
            QualityControl
                .Apply(Line with { Readings = readings }, new QualityOptions { MaxOutlierFactor = double.PositiveInfinity })
                .Rejected
        );
    }

    [Fact]
    public void ArraysOffALineKeepNegativeAndNullReadings()
    {
        Electrode[] square = [new(0, 0, 0), new(5, 0, 0), new(0, 5, 0), new(5, 5, 0)],
            holes = [new(0, 0, -1, 1), new(0, 0, -3, 3), new(4, 0, -1, 1), new(4, 0, -3, 3)];
        foreach (Electrode[] electrodes in (Electrode[][])[square, holes])
        {
            Assert.Empty(
                QualityControl
                    .Apply(new Survey(electrodes, [new(0, 1, 2, 3) { Resistance = -0.2 }, new(0, 3, 1, 2) { Resistance = 0.01 }]))
                    .Rejected
            );
        }

        // Across a diagonal, noise around zero is no disagreement.
        QualityReport report = QualityControl.Apply(
            new Survey(
                square,
                [new(0, 1, 2, 3) { Resistance = 2 }, new(0, 3, 1, 2) { Resistance = 0.004 }, new(1, 2, 0, 3) { Resistance = -0.002 }]
            )
        );
        Assert.Equal(0.001, report.Kept.Readings[1].Resistance, 1e-12);
    }

    [Fact]
    public void EveryReadingIsKeptOrListedWhateverItsPolarity()
    {
        var random = new Random(13);
        for (int trial = 0; trial < 200; trial++)
        {
            Reading[] readings =
            [
                .. Enumerable
                    .Range(0, 60)
                    .Select(_ =>
                        Exact(random.Next(6), random.Next(-1, 6), random.Next(6), random.Next(-1, 6), 1 + (0.06 * random.NextNormal()))
                    ),
            ];
            QualityReport report = QualityControl.Apply(Line with { Readings = readings });
            QualityReport flipped = QualityControl.Apply(
                Line with
                {
                    Readings = [.. readings.Select(r => random.Next(2) == 0 ? r : r with { A = r.B, B = r.A, Resistance = -r.Resistance })],
                }
            );
            Assert.Equal(readings.Length, report.Kept.Readings.Count + report.Rejected.Count);
            Assert.Equal(report.Rejected.Select(r => (r.Index, r.Reason)), flipped.Rejected.Select(r => (r.Index, r.Reason)));
            Assert.All(report.Kept.Readings, r => Assert.InRange(Line.HalfSpaceFactor(r) * r.Resistance, 65, 135));
            Assert.All(report.Rejected.Where(r => r.Reason >= RejectionReason.MergedRepeat), merged =>
                Assert.DoesNotContain(report.Rejected, r => r.Index == merged.Partner)
            );
            Assert.Empty(QualityControl.Apply(report.Kept, report.Options).Rejected);
        }
    }

    [Fact]
    public void LostSignsAndPercentagesArePointedOut()
    {
        Survey magnitudes = Line with { Readings = [.. Enumerable.Range(0, 30).Select(e => Exact(e, e + 1, e + 2, e + 3, -1))] };
        Assert.Contains("RestoreSigns", QualityControl.Apply(magnitudes).Warnings[0], StringComparison.Ordinal);
        Assert.Contains(
            "fraction",
            Assert.Throws<InvalidInputException>(() => QualityControl.Apply(Line, new QualityOptions { MaxStackingError = 4 })).Cause,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void InfoWritesItsDiagnosisAndFigures()
    {
        using var workspace = new Workspace();
        SurveyFile.Write(
            workspace["line.csv"],
            Line with
            {
                Readings =
                [
                    .. WithReciprocals(Line).Select((r, i) => r with { Resistance = r.Resistance * (i == 0 ? 2 : 1 + (0.001 * (i % 7))) }),
                ],
            }
        );
        using var info = JsonDocument.Parse(Workspace.Succeed("info", workspace["line.csv"], "--json", "--out", workspace["check"]).Output);
        string[] rejected = File.ReadAllLines(workspace["check/rejected.csv"]);
        Assert.Equal(2 * Line.Readings.Count, info.RootElement.GetProperty("quality").GetProperty("kept").GetInt32() + rejected.Length - 1);
        Assert.EndsWith(",reason,value,line,partner_line", rejected[0], StringComparison.Ordinal);
        Assert.Matches(@",reciprocal_error,0\.66\d+,2,3$", rejected[1]);
        Assert.All((string[])["pseudosection.png", "reciprocal-errors.png"], name =>
            Assert.Equal("PNG"u8.ToArray(), File.ReadAllBytes(workspace[$"check/{name}"])[1..4])
        );
    }

    private static Survey Uniform(Survey survey) =>
        survey with
        {
            Readings = [.. survey.Readings.Select(r => r with { Resistance = 100 / survey.HalfSpaceFactor(r) })],
        };

    private static Reading Exact(int a, int b, int m, int n, double gain = 1) =>
        new(a, b, m, n) { Resistance = gain * 100 / Line.HalfSpaceFactor(new Reading(a, b, m, n)) };

    private static IEnumerable<Reading> WithReciprocals(Survey survey) =>
        survey.Readings.SelectMany(r => (Reading[])[r, r with { A = r.N, B = r.M, M = r.A, N = r.B, Resistance = -r.Resistance }]);
}
