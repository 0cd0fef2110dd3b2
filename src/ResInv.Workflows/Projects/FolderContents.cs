using ResInv.Core;
using ResInv.Core.Anisotropy;
using ResInv.Core.Quality;
using ResInv.Core.Surveys;
using ResInv.Formats;
using ResInv.Formats.Anisotropy;
using ResInv.Formats.Hydro;
using ResInv.Formats.Lines;
using ResInv.Formats.Projects;
using ResInv.Formats.Surveys;
using ResInv.Formats.Text;
using ResInv.Formats.Toml;

namespace ResInv.Workflows.Projects;

/// <summary>A survey file, with the side files that its name points to, and a line about it.</summary>
internal sealed record FoundSurvey(string File, string? Electrodes, string? Topography, string Description);

/// <summary>What a folder and those below it hold, told by the files' content.</summary>
internal sealed class FolderContents
{
    private const long LargestFile = 200_000_000;

    private static readonly string[] NeverData =
    [
        ".png",
        ".jpg",
        ".jpeg",
        ".tif",
        ".tiff",
        ".gif",
        ".svg",
        ".pdf",
        ".doc",
        ".docx",
        ".pptx",
        ".md",
        ".html",
        ".json",
        ".h5",
        ".vtu",
        ".vtk",
        ".zip",
        ".gz",
        ".bak",
        ".sh",
        ".py",
        ".sbatch",
    ];

    private readonly HashSet<string> _sideFiles = [];

    public FolderContents(string folder)
    {
        Folder = Directory.Exists(folder)
            ? folder
            : throw new InvalidInputException(
                File.Exists(folder) ? "this is a file; name its folder." : "there is no such folder.",
                folder
            );
        foreach (string file in FilePattern.Expand(folder, "**/*").Where(MayBeData))
        {
            try
            {
                Classify(file);
            }
            catch (Exception e) when (e is InvalidInputException or IOException or UnauthorizedAccessException)
            {
                Unused.Add((file, e is InvalidInputException bad && bad.File == file ? Brief(bad) : e.Message));
            }
        }

        Unused.RemoveAll(file => _sideFiles.Contains(Path.GetFullPath(file.File)));
    }

    public string Folder { get; }

    public List<FoundSurvey> Surveys { get; } = [];

    public List<string> Squares { get; } = [];

    public List<string> Volumes { get; } = [];

    public List<string> Sites { get; } = [];

    /// <summary>Files that might have been data, each with why it is not.</summary>
    public List<(string File, string Cause)> Unused { get; } = [];

    public static bool MayBeData(string file) => !NeverData.Contains(Path.GetExtension(file), StringComparer.OrdinalIgnoreCase);

    // Most files that are no survey were never meant to be one.
    private static string Brief(InvalidInputException fault) =>
        fault.Cause.StartsWith("this is not a survey in a known format", StringComparison.Ordinal)
            ? "it is in no known format; 'resinv info' says more."
            : (fault.Line > 0 ? $"line {fault.Line}: " : "") + fault.Cause;

    private static string? Beside(string file, params string[] endings) =>
        endings
            .Select(ending => Path.Combine(Path.GetDirectoryName(file) ?? "", Path.GetFileNameWithoutExtension(file) + ending))
            .FirstOrDefault(side => side != file && File.Exists(side));

    private void Classify(string file)
    {
        string relative = Path.GetRelativePath(Folder, file).Replace(Path.DirectorySeparatorChar, '/');
        if (FilePattern.IsPattern(relative) || relative.Any(c => c == '\\' || char.IsControl(c)) || new FileInfo(file).Length > LargestFile)
        {
            throw new InvalidInputException(
                new FileInfo(file).Length > LargestFile ? "it is too large to try." : "a project cannot spell this name. Rename the file.",
                file
            );
        }

        if (file.EndsWith(".toml", StringComparison.OrdinalIgnoreCase))
        {
            if (TomlFile.Read(file) is var table && SiteFile.IsOne(table))
            {
                var site = SiteFile.Read(table);
                ProjectFile.CheckValues(site);
                _sideFiles.UnionWith(site.Inputs.Select(Path.GetFullPath));
                Sites.Add(file);
            }
        }
        else
        {
            // An instrument's header can look like the start of a smaller table, so surveys are tried first.
            try
            {
                AddSurvey(file);
            }
            catch (InvalidInputException)
            {
                if (!TryAddTable(file))
                {
                    throw;
                }
            }
        }
    }

    private bool TryAddTable(string file)
    {
        if (SquareFile.ReadTable(file) is { } sounding)
        {
            _ = SquareAnalysis.Run(sounding);
            Squares.Add(file);
        }
        else if (LineList.TryRead(TextFile.ReadSheets(file), 1) is not null)
        {
            _sideFiles.UnionWith(LineSetReader.Read([file], new ReadOptions()).Files.Select(Path.GetFullPath));
            Volumes.Add(file);
        }
        else
        {
            return false;
        }

        return true;
    }

    private void AddSurvey(string file)
    {
        var options = new ReadOptions
        {
            ElectrodeFile = Beside(file, "_elec.csv", "_electrodes.csv"),
            TopographyFile = Beside(file, "_topography.trn", "_topo.csv", "_topography.csv", ".trn"),
        };

        // An electrode table has its own elevations.
        options = options.ElectrodeFile is null ? options : options with { TopographyFile = null };
        var import = SurveyImport.Read(file, options);
        Survey survey = import.Survey;
        if (QualityControl.Apply(survey, new QualityOptions()) is { Kept.Readings.Count: 0 } report)
        {
            throw new InvalidInputException(
                report.Usable == 0 ? "no reading has a measured value." : "quality control leaves no reading.",
                file
            );
        }

        _sideFiles.UnionWith(import.SideFiles.Select(Path.GetFullPath));
        if (
            survey.Dimension == 3
            && !ParadoxCorrection.IsCorrected(survey)
            && SquareFinder.Find(survey, null) is { } squares
            && 2 * squares.Readings.Count >= survey.Readings.Count
        )
        {
            _ = SquareAnalysis.Run(squares);
            Squares.Add(file);
            return;
        }

        var outline = new SurveyOutline(survey);
        Surveys.Add(
            new FoundSurvey(
                file,
                options.ElectrodeFile,
                options.TopographyFile,
                $"{survey.Format}, {survey.Readings.Count} readings, {outline.Electrodes} electrodes; {outline}"
            )
        );
    }
}
