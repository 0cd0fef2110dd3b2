using ResInv.Core.Inversion;
using ResInv.Core.Surveys;

namespace ResInv.Core.Quality;

/// <summary>Why a reading is not among those kept.</summary>
public enum RejectionReason
{
    /// <summary>The resistance is missing or zero, as it is when no current flowed.</summary>
    NoValue,

    /// <summary>One electrode, or one position, serves twice.</summary>
    ElectrodeUsedTwice,

    /// <summary>It uses an electrode that the user dropped.</summary>
    DroppedElectrode,

    /// <summary>Its stacks spread too widely.</summary>
    StackingError,

    /// <summary>Its geometric factor is so large that little signal is left.</summary>
    GeometricFactor,

    /// <summary>It disagrees with its repeats.</summary>
    RepeatError,

    /// <summary>It disagrees with its reciprocal.</summary>
    ReciprocalError,

    /// <summary>Its apparent resistivity is negative, on a surface array in a line.</summary>
    NegativeResistivity,

    /// <summary>Its apparent resistivity is many times larger or smaller than those of the arrays nearest to it.</summary>
    Outlier,

    /// <summary>Nothing is wrong: it was averaged into an earlier reading of the same electrodes.</summary>
    MergedRepeat,

    /// <summary>Nothing is wrong: it was averaged into its reciprocal.</summary>
    MergedReciprocal,

    /// <summary>The user left it out. The value is the line of the list that names it.</summary>
    Excluded,

    /// <summary>The inversion found that no sensible earth fits it. The value is its resistance over the model's.</summary>
    Misfit,
}

/// <summary>A reading that was left out.</summary>
/// <param name="Index">Its place in the survey's readings, from 0.</param>
/// <param name="Reason">The first test that it failed.</param>
/// <param name="Value">What the test measured, or NaN.</param>
/// <param name="Partner">The place of the reading that it was merged into or compared with, or -1.</param>
public sealed record Rejection(int Index, RejectionReason Reason, double Value = double.NaN, int Partner = -1);

/// <summary>A reading and its reciprocal, each merged with its repeats.</summary>
/// <param name="Normal">The place of the earlier one in the survey's readings.</param>
/// <param name="Reciprocal">The place of the later one.</param>
/// <param name="Resistance">The size of their mean in ohms, or of the array's signal where symmetry cancels it.</param>
/// <param name="Difference">The first minus the second, in ohms.</param>
public sealed record ReciprocalPair(int Normal, int Reciprocal, double Resistance, double Difference)
{
    /// <summary>Their disagreement, as a fraction.</summary>
    public double Error => Math.Abs(Difference) / Resistance;
}

/// <summary>An electrode whose readings are bad far more often than the others.</summary>
/// <param name="Electrode">Its index in the survey's electrodes, from 0.</param>
/// <param name="Readings">How many readings use it.</param>
/// <param name="Bad">How many of those failed a test, or stand far out from their neighbours.</param>
public sealed record SuspectElectrode(int Electrode, int Readings, int Bad);

/// <summary>What quality control kept, what it left out, and why. Every reading is either kept or rejected.</summary>
public sealed class QualityReport
{
    internal QualityReport(Survey source, Survey kept, QualityOptions options) => (Source, Kept, Options) = (source, kept, options);

    /// <summary>The survey as it was read.</summary>
    public Survey Source { get; }

    /// <summary>The readings to invert, in file order, each with a relative error.</summary>
    public Survey Kept { get; }

    /// <summary>The settings, with the limits that were in force.</summary>
    public QualityOptions Options { get; }

    /// <summary>The other readings, in file order.</summary>
    public IReadOnlyList<Rejection> Rejected { get; internal init; } = [];

    /// <summary>Every pair that was compared, whether it passed or not.</summary>
    public IReadOnlyList<ReciprocalPair> Pairs { get; internal init; } = [];

    /// <summary>The model fitted to the pairs; null if they are too few.</summary>
    public ErrorModel? ErrorModel { get; internal init; }

    /// <summary>Electrodes that look faulty, the worst first. Their remaining readings are kept.</summary>
    public IReadOnlyList<SuspectElectrode> SuspectElectrodes { get; internal init; } = [];

    /// <summary>The diagnosis in sentences.</summary>
    public IReadOnlyList<string> Findings { get; internal set; } = [];

    /// <summary>What the user should act on, in sentences.</summary>
    public IReadOnlyList<string> Warnings { get; internal set; } = [];

    /// <summary>How many readings have a value and can be modelled, before any filter.</summary>
    public int Usable => Source.Readings.Count - Count(RejectionReason.NoValue) - Count(RejectionReason.ElectrodeUsedTwice);

    /// <summary>How many of the kept readings carry the file's own error.</summary>
    internal int StatedErrors { get; init; }

    /// <summary>How many of those were raised to <see cref="QualityOptions.LeastError"/>.</summary>
    internal int RaisedErrors { get; init; }

    /// <summary>The rows of <see cref="QualityOptions.Excluded"/> that name no reading of this survey.</summary>
    internal IReadOnlyList<Exclusion> UnmatchedExclusions { get; init; } = [];

    /// <summary>How many readings were left out for one reason.</summary>
    public int Count(RejectionReason reason) => Rejected.Count(rejection => rejection.Reason == reason);

    /// <summary>The same report, with the readings that an inversion of <see cref="Kept"/> set aside among the rejected.</summary>
    internal QualityReport With(IReadOnlyList<SetAsideReading> setAside)
    {
        if (setAside.Count == 0)
        {
            return this;
        }

        HashSet<int> gone = [.. Rejected.Select(rejection => rejection.Index)];
        int[] origins = [.. Enumerable.Range(0, Source.Readings.Count).Where(index => !gone.Contains(index))];
        Dictionary<int, Rejection> misfits = [];
        foreach (SetAsideReading aside in setAside)
        {
            // The inversion may have been given only some of the kept readings, or more.
            int kept =
                aside.Index < origins.Length && IsSame(aside.Index)
                    ? aside.Index
                    : Enumerable.Range(0, origins.Length).FirstOrDefault(IsSame, -1);
            if (kept >= 0)
            {
                misfits[kept] = new Rejection(origins[kept], RejectionReason.Misfit, aside.Reading.Resistance / aside.Predicted);
            }

            bool IsSame(int d) => (Kept.Readings[d].Line, Kept.Readings[d].FileIndex) == (aside.Reading.Line, aside.Reading.FileIndex);
        }

        var report = new QualityReport(
            Source,
            Kept with
            {
                Readings = [.. Kept.Readings.Where((_, d) => !misfits.ContainsKey(d))],
            },
            Options
        )
        {
            Rejected = [.. Rejected.Concat(misfits.Values).OrderBy(rejection => rejection.Index)],
            Pairs = Pairs,
            ErrorModel = ErrorModel,
            SuspectElectrodes = SuspectElectrodes,
            Warnings = Warnings,
            StatedErrors = StatedErrors - misfits.Keys.Count(d => Source.Readings[origins[d]].RelativeError > 0),
            RaisedErrors = RaisedErrors,
            UnmatchedExclusions = UnmatchedExclusions,
        };
        report.Findings = Diagnosis.Findings(report);
        return report;
    }
}
