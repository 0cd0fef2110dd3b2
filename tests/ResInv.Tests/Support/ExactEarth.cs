using ResInv.Core.Forward;
using ResInv.Core.Surveys;

namespace ResInv.Tests.Support;

/// <summary>
/// Potentials of a unit current by the method of images (Keller and Frischknecht 1966), sharing no code with the product.
/// </summary>
internal static class ExactEarth
{
    public delegate double Potential(Electrode source, Electrode at);

    /// <summary>For surface electrodes, or electrodes buried in the top layer.</summary>
    public static Potential TwoLayers(double top, double bottom, double thickness) =>
        (source, at) =>
        {
            double reflection = (bottom - top) / (bottom + top),
                r = double.Hypot(at.X - source.X, at.Y - source.Y),
                sum = Images(0),
                strength = reflection;
            for (int n = 1; Math.Abs(strength) > 1e-13; n++, strength *= reflection)
            {
                sum += strength * (Images(2 * n * thickness) + Images(-2 * n * thickness));
            }

            return top * sum / (4 * Math.PI);

            double Images(double shift) =>
                (1 / double.Hypot(r, shift + source.Depth - at.Depth)) + (1 / double.Hypot(r, shift - source.Depth - at.Depth));
        };

    /// <summary>A vertical contact at x = <paramref name="contact"/>, for surface electrodes.</summary>
    public static Potential Contact(double left, double right, double contact) =>
        (source, at) =>
        {
            (double here, double there) = source.X < contact ? (left, right) : (right, left);
            double reflection = (there - here) / (there + here),
                r = double.Hypot(at.X - source.X, at.Y - source.Y);
            bool sameSide = (source.X - contact) * (at.X - contact) > 0;
            return here
                / (2 * Math.PI)
                * (
                    sameSide
                        ? (1 / r) + (reflection / double.Hypot(at.X + source.X - (2 * contact), at.Y - source.Y))
                        : (1 + reflection) / r
                );
        };

    /// <summary>
    /// Two layers with one fabric, the lower <paramref name="contrast"/> times as resistive, for surface electrodes.
    /// Stretching space across the fabric by λ makes both isotropic, and leaves the interface parallel to the ground.
    /// </summary>
    public static Potential SharedFabric(Resistivity top, double contrast, double thickness) =>
        (source, at) =>
        {
            double strike = double.DegreesToRadians(top.Strike),
                sinDip = Math.Sin(double.DegreesToRadians(top.Dip)),
                squared = top.Transverse / top.Longitudinal;
            double x = at.X - source.X,
                y = at.Y - source.Y,
                across = (x * Math.Cos(strike)) - (y * Math.Sin(strike));
            double r = Math.Sqrt((x * x) + (y * y) + ((squared - 1) * sinDip * sinDip * across * across));
            double stretched = thickness / Math.Sqrt((sinDip * sinDip) + ((1 - (sinDip * sinDip)) / squared));
            return TwoLayers(top.Mean, contrast * top.Mean, stretched)(default, new Electrode(r, 0, 0));
        };

    /// <summary>
    /// Isotropic soil over a vertical fabric, for surface electrodes. Each direction of the horizontal wavenumber
    /// sees an isotropic basement of its own resistivity, so the image series is averaged over directions.
    /// </summary>
    public static Potential SoilOverFabric(double soil, Resistivity rock, double thickness) =>
        (source, at) =>
        {
            const int Directions = 360;
            double x = at.X - source.X,
                y = at.Y - source.Y,
                sum = 0;
            for (int i = 0; i < Directions; i++)
            {
                double azimuth = Math.PI * i / Directions,
                    along = (x * Math.Sin(azimuth)) + (y * Math.Cos(azimuth));
                (double sin, double cos) = Math.SinCos(azimuth - double.DegreesToRadians(rock.Strike));
                double basement = 1 / Math.Sqrt(((cos * cos / rock.Longitudinal) + (sin * sin / rock.Transverse)) / rock.Longitudinal);
                double reflection = (basement - soil) / (basement + soil),
                    strength = reflection;
                for (double depth = 2 * thickness; Math.Abs(strength) > 1e-10; depth += 2 * thickness, strength *= reflection)
                {
                    sum += 2 * strength * depth / ((depth * depth) + (along * along)) / Directions;
                }
            }

            return soil / (2 * Math.PI) * ((1 / double.Hypot(x, y)) + sum);
        };

    public static EarthModel ContactModel(double left, double right, double contact) =>
        new(left, new Body(right) { X = new Interval(contact, double.PositiveInfinity) });

    public static double Resistance(Survey survey, Reading r, Potential potential)
    {
        return Term(r.A, r.M) - Term(r.A, r.N) - Term(r.B, r.M) + Term(r.B, r.N);

        double Term(int source, int at) => source < 0 || at < 0 ? 0 : potential(survey.Electrodes[source], survey.Electrodes[at]);
    }

    /// <summary>The survey with exact readings, times log-normal noise.</summary>
    public static Survey Measure(Survey survey, Potential potential, double noise, int seed)
    {
        var random = new MathNet.Numerics.Distributions.Normal(0, noise, new Random(seed));
        return survey with
        {
            Readings =
            [
                .. survey.Readings.Select(r =>
                    r with
                    {
                        Resistance = Resistance(survey, r, potential) * Math.Exp(random.Sample()),
                        RelativeError = noise,
                    }
                ),
            ],
        };
    }

    /// <summary>The largest relative error of the simulated readings.</summary>
    public static double WorstError(Survey simulated, Potential potential) =>
        simulated.Readings.Max(r => Math.Abs((r.Resistance / Resistance(simulated, r, potential)) - 1));
}
