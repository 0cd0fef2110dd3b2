namespace ResInv.Core.Surveys;

/// <summary>A survey's shape in a few figures, for the user to check against what was laid out.</summary>
internal sealed class SurveyOutline
{
    public SurveyOutline(Survey survey)
    {
        Plan = new SurveyPlan(survey);
        double first = double.PositiveInfinity,
            last = double.NegativeInfinity,
            left = first,
            right = last;
        (Lowest, Highest) = (first, last);
        Frame frame = Plan.Dimension == 2 ? Plan.Line : Plan.Area();
        foreach (int e in Plan.Near)
        {
            Electrode electrode = survey.Electrodes[e];
            (double u, double v) = frame.ToLocal(electrode.X, electrode.Y);
            (first, last, left, right) = (Math.Min(first, u), Math.Max(last, u), Math.Min(left, v), Math.Max(right, v));
            (Lowest, Highest) = (Math.Min(Lowest, electrode.Z + electrode.Depth), Math.Max(Highest, electrode.Z + electrode.Depth));
            (Buried, Deepest) = (Buried + (electrode.Depth > 0 ? 1 : 0), Math.Max(Deepest, electrode.Depth));
        }

        (Length, Width) = (Math.Max(0, last - first), Math.Max(0, right - left));
        foreach (Reading reading in survey.Readings)
        {
            WithRemote += reading.A < 0 || reading.B < 0 || reading.M < 0 || reading.N < 0 ? 1 : 0;
        }
    }

    public SurveyPlan Plan { get; }

    /// <summary>The electrodes in use, without remote and far ones.</summary>
    public int Electrodes => Plan.Near.Length;

    /// <summary>In metres, horizontally.</summary>
    public double Length { get; }

    public double Width { get; }

    /// <summary>The ground's elevation at the electrodes, in metres.</summary>
    public double Lowest { get; }

    public double Highest { get; }

    public double Relief => Math.Max(0, Highest - Lowest);

    public int Buried { get; }

    public double Deepest { get; }

    /// <summary>How many readings use an electrode at infinity.</summary>
    public int WithRemote { get; }

    /// <summary>The dimension, size and relief in words.</summary>
    public override string ToString()
    {
        string shape =
            Plan.Dimension == 3
                ? Text($"3D, {Length:0.##} by {Width:0.##} m")
                : Text($"2D, {Length:0.##} m long")
                    + (Plan.Line.Sin == 0 ? "" : Text($" towards {(Plan.Line.AzimuthDegrees + 360) % 360:0}°"));
        return shape
            + (Relief < 5e-4 ? ", flat (no relief)" : Text($", relief {Relief:0.##} m (elevation {Lowest:0.##} to {Highest:0.##} m)"))
            + (Buried > 0 ? Text($", {Buried} electrodes buried up to {Deepest:0.##} m") : "")
            + (Plan.Far.Length > 0 ? Text($", {Plan.Far.Length} far pole{(Plan.Far.Length > 1 ? "s" : "")}") : "")
            + (WithRemote > 0 ? Text($", {WithRemote} readings with a remote electrode") : "");

        static string Text(FormattableString text) => FormattableString.Invariant(text);
    }
}
