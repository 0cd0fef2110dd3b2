using System.CommandLine;
using System.Globalization;
using ResInv.Core;
using ResInv.Core.Surveys;
using ResInv.Formats;
using ResInv.Formats.Surveys;

namespace ResInv.Cli.Flags;

/// <summary>What a survey's file does not say about its geometry: <c>--electrodes</c>, <c>--topography</c> and the rest.</summary>
internal sealed class SurveyFlags
{
    private readonly Option<string?> _electrodes = Flag.Of<string?>("--electrodes", "True electrode positions: a table of x, y, z with one row per electrode.", "FILE");
    private readonly Option<string?> _topography = Flag.Of<string?>("--topography", "The ground's elevation: a table of x and z, an AGI .trn file, XYZ points or an ESRI ASCII grid.", "FILE");
    private readonly Option<double?> _spacing = Flag.Of<double?>("--spacing", "The true electrode spacing, for a file with electrode numbers or a placeholder spacing.", "M");
    private readonly Option<DistanceKind?> _distances = Flag.Choice<DistanceKind>("--distances", "How x was measured; tape distances are shortened. Default: as the file says, else horizontal.");
    private readonly Option<LengthUnit?> _unit = Flag.Choice<LengthUnit>("--length-unit", "The unit of the input's coordinates. Default: as the file says, else metres.");
    private readonly Option<NegativeZ?> _negativeZ = Flag.Choice<NegativeZ>("--negative-z", "What a negative z means. Default: terrain, except in boreholes.");
    private readonly Option<string?> _remote = Flag.Of<string?>("--remote", "Electrodes to treat as infinitely far, by number from 1, such as 65,66.", "N,N");
    private readonly Option<bool> _restoreSigns = Flag.Of<bool>("--restore-signs", "The file holds magnitudes only: give each resistance the sign of its geometric factor.");

    public SurveyFlags(Command command) => Flag.AddAll(command, _electrodes, _topography, _spacing, _distances, _unit, _negativeZ, _remote, _restoreSigns);

    /// <summary>The electrode and topography files that the last <see cref="Read"/> used, named or found.</summary>
    public IReadOnlyList<string> SideFiles { get; private set; } = [];

    /// <summary>Says what was read and assumed, with the dimension and relief found.</summary>
    public static void Describe(SurveyImport import, Terminal terminal)
    {
        Survey survey = import.Survey;
        var outline = new SurveyOutline(survey);
        terminal.Progress($"{survey.Source}: {survey.Format}, {survey.Readings.Count} readings, {outline.Electrodes} electrodes; {outline}.");
        PrintNotes(import, terminal);
    }

    public static void PrintNotes(SurveyImport import, Terminal terminal)
    {
        foreach (string note in import.Survey.Notes)
        {
            if (import.Warnings.Contains(note))
            {
                terminal.Warn(note);
            }
            else
            {
                terminal.Progress($"note: {note}");
            }
        }
    }

    /// <summary>The value of an option that lists electrodes, such as 65,66.</summary>
    public static int[] ElectrodeNumbers(ParseResult parsed, Option<string?> option) => Array.ConvertAll(parsed.GetValue(option)?.Split(',') ?? [], text =>
        int.TryParse(text, CultureInfo.InvariantCulture, out int number) ? number : throw new InvalidInputException($"{option.Name} takes electrode numbers, such as 65,66, not '{text}'."));

    public ReadOptions Options(ParseResult parsed) => new()
    {
        ElectrodeFile = parsed.GetValue(_electrodes),
        TopographyFile = parsed.GetValue(_topography),
        Spacing = parsed.GetValue(_spacing),
        Distances = parsed.GetValue(_distances),
        LengthUnit = parsed.GetValue(_unit),
        NegativeZ = parsed.GetValue(_negativeZ),
        RemoteElectrodes = ElectrodeNumbers(parsed, _remote),
        RestoreSigns = parsed.GetValue(_restoreSigns),
    };

    /// <summary>Reads a survey, and describes it on standard error.</summary>
    public Survey Read(ParseResult parsed, string path, Terminal terminal)
    {
        var import = SurveyImport.Read(path, Options(parsed));
        SideFiles = import.SideFiles;
        Describe(import, terminal);
        return import.Survey;
    }
}
