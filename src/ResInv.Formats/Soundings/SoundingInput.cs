using System.Globalization;
using ResInv.Core.Inversion;
using ResInv.Core.Soundings;
using ResInv.Core.Surveys;
using ResInv.Formats.Hydro;
using ResInv.Formats.Text;

namespace ResInv.Formats.Soundings;

/// <summary>What <c>resinv sounding</c> was given: a model, or one or more stations.</summary>
internal sealed record SoundingInput(IReadOnlyList<PlannedStation> Stations, ResistivityModel? Model = null)
{
    /// <summary>Whether the stations came as a list, even of one.</summary>
    public bool IsList { get; init; }

    /// <summary>The files that were read.</summary>
    public IReadOnlyList<string> Inputs { get; init; } = [];

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Tells the kinds apart by their columns.</summary>
    /// <param name="path">The file or result folder.</param>
    /// <param name="options">Of these, the columns and the unit of the errors count.</param>
    /// <param name="map">It holds the zone to which degrees are projected, and takes the notes.</param>
    public static SoundingInput Read(string path, ReadOptions? options = null, SurveyDraft? map = null)
    {
        if (Directory.Exists(path) || Path.GetExtension(path) == ".h5")
        {
            return Of(ModelSource.Read(path));
        }

        var reader = new StationReader(options ?? new ReadOptions(), map ?? new SurveyDraft(path, ""));
        Table[] tables = reader.Tables(path, header => IsModel(header) || StationReader.IsList(header));
        return IsModel(tables[0].Header) ? Of(ModelTableFile.Read(path, null)) : reader.Read(path, tables);
    }

    /// <summary>"3" or "2-4"; null for anything else.</summary>
    public static (int First, int Last)? ParseLayers(string text)
    {
        int[] numbers = Array.ConvertAll(text.Split('-', '–'), part =>
            int.TryParse(part, CultureInfo.InvariantCulture, out int number) ? number : 0
        );
        return numbers.Length <= 2 && numbers[0] >= 1 && numbers[^1] >= numbers[0] ? (numbers[0], numbers[^1]) : null;
    }

    private static SoundingInput Of(ModelSource source) => new([], source.Model) { Inputs = [source.File], Warnings = source.Warnings };

    private static bool IsModel(Header header) =>
        header.Has("size", "cell_size", "area", "volume")
        && header.Has("depth", "z")
        && header.Has("x")
        && !header.Has(StationReader.Files);
}
