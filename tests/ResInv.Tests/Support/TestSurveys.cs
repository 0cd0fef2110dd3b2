using ResInv.Core.Surveys;

namespace ResInv.Tests.Support;

internal static class TestSurveys
{
    /// <summary>Several arrays on one line.</summary>
    public static Survey Line(int electrodes, double spacing, params ArrayType[] arrays) =>
        new(
            Sequences.Line(arrays[0], electrodes, spacing).Electrodes,
            [.. arrays.SelectMany(array => Sequences.Line(array, electrodes, spacing).Readings)]
        );

    /// <summary>Wenner and dipole-dipole lines in both directions on a square grid of electrodes.</summary>
    public static Survey Area(int side, double spacing) => Sequences.Area(Line(side, spacing, ArrayType.Wenner, ArrayType.DipoleDipole));

    /// <summary>Squares about the origin, with A–B at every 15° of azimuth.</summary>
    public static Survey Squares(params double[] sides)
    {
        List<Electrode> electrodes = [];
        List<Reading> readings = [];
        foreach (double side in sides)
        {
            for (int azimuth = 0; azimuth < 180; azimuth += 15)
            {
                (double east, double north) = double.SinCosPi(azimuth / 180.0);
                int first = electrodes.Count;
                (int Along, int Across)[] corners = [(-1, -1), (1, -1), (-1, 1), (1, 1)];
                electrodes.AddRange(
                    corners.Select(c => new Electrode(
                        side / 2 * ((c.Along * east) + (c.Across * north)),
                        side / 2 * ((c.Along * north) - (c.Across * east)),
                        0
                    ))
                );
                readings.Add(new Reading(first, first + 1, first + 2, first + 3));
            }
        }

        return new Survey(electrodes, readings);
    }

    public static Survey Draped(this Survey survey, Func<double, double, double> elevation) =>
        survey with
        {
            Electrodes = [.. survey.Electrodes.Select(e => e with { Z = elevation(e.X, e.Y) - e.Depth })],
        };
}
