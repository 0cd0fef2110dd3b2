using ResInv.Core.Forward;
using ResInv.Core.Surveys;

namespace ResInv.Tests.Support;

/// <summary>Potentials of a unit current by the method of images (Keller and Frischknecht 1966), sharing no code with the product.</summary>
internal static class ExactEarth
{
    public delegate double Potential(Electrode source, Electrode at);

    /// <summary>For surface electrodes, or electrodes buried in the top layer.</summary>
    public static Potential TwoLayers(double top, double bottom, double thickness) => (source, at) =>
    {
        double reflection = (bottom - top) / (bottom + top), r = double.Hypot(at.X - source.X, at.Y - source.Y), sum = Images(0), strength = reflection;
        for (int n = 1; Math.Abs(strength) > 1e-13; n++, strength *= reflection)
        {
            sum += strength * (Images(2 * n * thickness) + Images(-2 * n * thickness));
        }

        return top * sum / (4 * Math.PI);

        double Images(double shift) => (1 / double.Hypot(r, shift + source.Depth - at.Depth)) + (1 / double.Hypot(r, shift - source.Depth - at.Depth));
    };

    /// <summary>A vertical contact at x = <paramref name="contact"/>, for surface electrodes.</summary>
    public static Potential Contact(double left, double right, double contact) => (source, at) =>
    {
        (double here, double there) = source.X < contact ? (left, right) : (right, left);
        double reflection = (there - here) / (there + here), r = double.Hypot(at.X - source.X, at.Y - source.Y);
        bool sameSide = (source.X - contact) * (at.X - contact) > 0;
        return here / (2 * Math.PI) * (sameSide ? (1 / r) + (reflection / double.Hypot(at.X + source.X - (2 * contact), at.Y - source.Y)) : (1 + reflection) / r);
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
        return survey with { Readings = [.. survey.Readings.Select(r => r with { Resistance = Resistance(survey, r, potential) * Math.Exp(random.Sample()), RelativeError = noise })] };
    }

    /// <summary>The largest relative error of the simulated readings.</summary>
    public static double WorstError(Survey simulated, Potential potential) =>
        simulated.Readings.Max(r => Math.Abs((r.Resistance / Resistance(simulated, r, potential)) - 1));
}
