using System.Text;
using ResInv.Core.Anisotropy;
using ResInv.Core.Forward;
using ResInv.Core.Inversion;
using ResInv.Core.Surveys;
using ResInv.Formats;
using ResInv.Formats.Results;
using ResInv.Reports.Figures;
using ResInv.Tests.Support;
using ScottPlot;
using static System.FormattableString;

namespace ResInv.Tests.Anisotropy;

/// <summary>
/// The worked example of docs/anisotropy.md: each remedy against the known truth. With RESINV_REWRITE_EXAMPLE=1
/// it also rewrites the example's surveys and its figure.
/// </summary>
public sealed class WorkedExampleTests : IDisposable
{
    private static readonly bool Rewrites = Environment.GetEnvironmentVariable("RESINV_REWRITE_EXAMPLE") == "1";
    private static readonly EarthModel Truth = EarthModelFile.Read(Needs.Bundled("meshes/shale-hills.toml"));
    private static readonly Resistivity Shale = Truth.Bodies[0].Resistivity;

    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Fact]
    public void TheRemediesRankAsTheManualSays()
    {
        CheckSurveys();
        Remedy none = Lines("No correction", "", rho => rho.Longitudinal, rho => rho.Transverse);
        Remedy published = Lines("Published", "--correction published", rho => rho.Longitudinal, rho => rho.Transverse);
        Remedy averaged = Lines("Averaged", "--correction averaged", rho => rho.Longitudinal, rho => rho.Transverse);
        Remedy mean = Lines("Half-space, to mean", "--correction half-space", rho => rho.Mean, rho => rho.Mean);
        Remedy standard = Lines("Layered, to mean", "--target mean", rho => rho.Mean, rho => rho.Mean);
        var exact = new Remedy(
            "Layered, to ρl and ρt",
            Line("along", "--correction layered --target longitudinal", rho => rho.Longitudinal),
            Line("across", "--correction layered --target transverse", rho => rho.Transverse)
        );
        ResistivityModel volume = Invert("lines", "--anisotropic --square-at 0,0");
        var tensor = new Remedy(
            "Tensor inversion",
            new Profile(volume, rho => rho.Longitudinal, rho => rho.Longitudinal),
            new Profile(volume, rho => rho.Transverse, rho => rho.Transverse)
        );
        EarthModel layered = AnisotropicLayers
            .Invert(SquareAnalysis.Run(SquareFile.Read(Example("square")), new SquareOptions { Error = 0.02 }), 2)
            .ToEarthModel();
        var layers = new Remedy(
            "Square alone, two layers",
            new Profile(layered, rho => rho.Longitudinal, rho => rho.Longitudinal),
            new Profile(layered, rho => rho.Transverse, rho => rho.Transverse)
        );
        Report(
            [none, published, averaged, mean, standard, exact, tensor, layers],
            $"Strike: tensor {volume.ResistivityAt(0, 0, 7).Strike:0.0}, layers {layered.ResistivityAt(0, 0, 7).Strike:0.0}"
        );

        Assert.True(none.Along.InShale > none.Across.InShale, "Uncorrected lines show the paradox.");
        Assert.All([published, averaged], remedy =>
            Assert.True(remedy.Worst < none.Worst && remedy.Worst > mean.Worst && remedy.Along.ShaleError < 0, remedy.Name)
        );
        Assert.All([standard, exact, tensor, layers], remedy => Assert.True(remedy.Worst < mean.Worst, remedy.Name));
        Assert.All([tensor.Along, tensor.Across, layers.Along, layers.Across], profile => Assert.InRange(profile.ShaleError, -0.15, 0.15));
        Assert.InRange(Compass.Between(volume.ResistivityAt(0, 0, 7).Strike, Shale.Strike), 0, 5);
    }

    private static string Example(string name) => Needs.Bundled($"examples/anisotropy/{name}.csv");

    // The shipped surveys must be the exact solution with 2 % noise.
    private static void CheckSurveys()
    {
        ExactEarth.Potential exact = ExactFabric.SoilOver(Truth.Background.Mean, Truth.Bodies[0].Depth.Low, Shale);
        Survey line = Sequences.Line(ArrayType.Wenner, 24, 2),
            along = Rounded(line.Turned(Shale.Strike), 1),
            across = Rounded(line.Turned(Shale.Strike + 90), 2);
        foreach (
            (string name, Survey survey) in ((string, Survey)[])
                [
                    ("along", along),
                    ("across", across),
                    ("lines", ExactFabric.Join(along, across)),
                    ("square", Rounded(SquareArray.Sounding([2.5, 5, 10, 25], gamma: true), 3)),
                ]
        )
        {
            if (Rewrites)
            {
                SurveyFile.Write(Example(name), survey);
            }

            Assert.All(SurveyFile.Read(Example(name)).Readings.Zip(survey.Readings), pair =>
                Assert.Equal(pair.Second.Resistance, pair.First.Resistance, 2e-6)
            );
        }

        Survey Rounded(Survey survey, int seed)
        {
            survey = (
                survey with
                {
                    Electrodes = [.. survey.Electrodes.Select(e => new Electrode(Math.Round(e.X, 4), Math.Round(e.Y, 4), 0))],
                }
            ).Read(exact, 0.02, seed);
            return survey with { Readings = [.. survey.Readings.Select(r => r with { Resistance = Math.Round(r.Resistance, 6) })] };
        }
    }

    private static void Report(Remedy[] remedies, string strikes)
    {
        var table = new StringBuilder();
        foreach ((string name, Profile along, Profile across) in remedies)
        {
            table.AppendLine(
                Invariant($"| {name} | {Cell(along.InSoil, along.SoilError)} | {Cell(across.InSoil, across.SoilError)} | ")
                    + Invariant($"{Cell(along.InShale, along.ShaleError)} | {Cell(across.InShale, across.ShaleError)} |")
            );
        }

        TestContext.Current.TestOutputHelper!.WriteLine($"{table}{strikes}");
        if (Rewrites)
        {
            using var figure = new Figure("Simulated soil over shale: resistivity under the crossing of the lines");
            Array.ForEach([.. remedies.Chunk(4)], row =>
                figure.AddRow(400, [.. Enumerable.Range(0, 4).Select(i => i < row.Length ? Draw(row[i]) : null)])
            );
            figure
                .AddNote(
                    "Blue: the line along the strike, or ρl. Orange: the line across it, or ρt. Dashes: the true value that each aims at."
                )
                .Save(Needs.Bundled("docs/images/anisotropy-example.png"));
        }

        static string Cell(double value, double error) => Invariant($"{value:0} ({100 * error:+0;−0;0} %)");
    }

    private static Plot Draw(Remedy remedy)
    {
        Plot plot = FigureStyle.NewPlot(remedy.Name, "Resistivity (Ω·m)", "Depth (m)");
        double[] depths = [.. Enumerable.Range(0, 200).Select(i => 0.05 * (i + 0.5))];
        foreach ((Profile profile, int colour) in ((Profile, int)[])[(remedy.Along, 0), (remedy.Across, 1)])
        {
            ScottPlot.Plottables.Scatter truth = plot.Add.ScatterLine(
                Array.ConvertAll(depths, depth => Math.Log10(profile.Aim(Truth.ResistivityAt(0, 0, depth)))),
                depths,
                FigureStyle.Muted
            );
            (truth.LinePattern, truth.LineWidth) = (LinePattern.DenselyDashed, 1.5f);
            plot
                .Add.ScatterLine(
                    Array.ConvertAll(depths, depth => Math.Log10(profile.Between(depth, depth))),
                    depths,
                    FigureStyle.Series(colour)
                )
                .LineWidth = 2.5f;
        }

        FigureStyle.LogAxis(plot.Axes.Bottom);
        plot.Axes.SetLimits(Math.Log10(40), Math.Log10(1500), 10, 0);
        return plot;
    }

    private Remedy Lines(string name, string options, Func<Resistivity, double> along, Func<Resistivity, double> across) =>
        new(name, Line("along", options, along), Line("across", options, across));

    private Profile Line(string name, string options, Func<Resistivity, double> aim) => new(Invert(name, options), rho => rho.Mean, aim);

    private ResistivityModel Invert(string name, string options)
    {
        Workspace.Succeed([
            "invert",
            Example(name),
            "--error",
            "0.02",
            "--no-figures",
            "--out",
            _work["out"],
            .. options.Length == 0 ? [] : (string[])["--square", Example("square"), .. options.Split(' ')],
        ]);
        return ResultFolder.Read(_work["out"]).Model!;
    }

    private sealed record Remedy(string Name, Profile Along, Profile Across)
    {
        public double Worst =>
            ((double[])[Along.SoilError, Along.ShaleError, Across.SoilError, Across.ShaleError]).Max(error =>
                Math.Abs(Math.Log(1 + error))
            );
    }

    /// <summary>What a model gives near the crossing, and the part of the true tensor that this stands for.</summary>
    private sealed record Profile(IEarth Model, Func<Resistivity, double> Value, Func<Resistivity, double> Aim)
    {
        public double InSoil => Between(0, 1.5);

        public double InShale => Between(4, 9);

        public double SoilError => (InSoil / Truth.Background.Mean) - 1;

        public double ShaleError => (InShale / Aim(Shale)) - 1;

        /// <summary>The geometric mean within 6 m of the crossing in x and y.</summary>
        public double Between(double top, double bottom) =>
            Math.Exp(
                (
                    from x in Enumerable.Range(-3, 7)
                    from y in Enumerable.Range(-3, 7)
                    from z in Enumerable.Range(0, 10)
                    select Math.Log(Value(Model.ResistivityAt(2 * x, 2 * y, double.Lerp(top, bottom, (z + 0.5) / 10))))
                ).Average()
            );
    }
}
