using ResInv.Core;
using ResInv.Core.Inversion;
using ResInv.Core.Sections;
using ResInv.Formats.Exports;
using ResInv.Formats.Output;
using ResInv.Formats.Results;
using static ResInv.Reports.Figures.ModelView;

namespace ResInv.Workflows;

/// <summary>One run of an <see cref="ExportJob"/>: samples the model, and hands the samples to the format's writer.</summary>
internal sealed class ExportRun
{
    private readonly ExportJob _job;
    private readonly ShownResult _result;
    private readonly JobContext _context;
    private readonly string _extension;
    private readonly ShownQuantity _shown;
    private readonly ModelField _field;
    private readonly int? _epsg;

    public ExportRun(ExportJob job, ShownResult result, JobContext context, string extension)
    {
        (_job, _result, _context, _extension, _shown) = (job, result, context, extension, result.Find(job.Quantity));
        if (_shown.OfReadings || _shown.Scale.Kind == ScaleKind.Axial)
        {
            string table = _shown.OfReadings ? "belongs to the readings; see fit.csv" : "is a direction, which cannot be interpolated; see model.csv";
            throw new InvalidInputException(SettingName.Of("quantity", Quantity.Name), $"{table}.");
        }

        if (IsLine && ((job.Depth ?? job.Elevation) is not null || job.Path is not null))
        {
            var setting = SettingName.Of(job.Depth is not null ? "depth" : job.Elevation is not null ? "elevation" : "path");
            throw new InvalidInputException($"this is a line, and {setting} cuts a volume. Leave it out to export the section.", result.Path);
        }

        _field = new ModelField(Sampler, Quantity.Values, _shown.Scale.IsLog, IsMasked);
        _epsg = ExportSystem.Of(job.Crs, result, context.Warn);
    }

    private Quantity Quantity => _shown.Quantity;

    private ModelSampler Sampler => _result.View.Sampler;

    private ModelGrid Grid => Sampler.Grid;

    private bool IsLine => Sampler.Model.Dimension == 2;

    private bool IsMasked => _shown.Masked && !_job.IncludeUnseen;

    private bool IsRaster => _extension is ".tif" or ".grd";

    private string Unless => IsMasked ? $" Poorly covered ground is left out, unless {SettingName.Of("include-unseen")} is given." : "";

    /// <summary>Writes the file, and says what it holds.</summary>
    public string Write()
    {
        if (_job.Profile is { } place)
        {
            return WriteProfile(place);
        }

        Cut? section = IsLine ? Cut.Section(Sampler) : _job.Path is { } path ? Cut.Along(Sampler, path) : null;
        if (_job.Contour is { } value)
        {
            return _shown.Scale.IsLog && value <= 0 ? throw new InvalidInputException(SettingName.Of("contour"), "must be above 0.") : WriteCrossing(section, value);
        }

        Cut cut = section ?? (_job.Depth is { } depth ? Cut.AtDepth(Sampler, depth) : _job.Elevation is { } level ? Cut.AtElevation(Sampler, level)
            : throw new InvalidInputException(
                $"this is a volume, so choose a slice with {SettingName.Of("depth")} or {SettingName.Of("elevation")}, "
                + $"or a section with {SettingName.Of("path")}.", _result.Path));
        return _extension is ".dxf" or ".geojson" ? WriteContours(cut) : WriteValues(cut);
    }

    private InvalidInputException Nothing(string cause) => new(
        $"{cause} The model reaches {Metres(Grid.Depth[^1])} m below ground that lies from {Metres(Grid.Ground.Min())} to {Metres(Grid.Ground.Max())} m.{Unless}",
        _result.Path);

    private ExportLabel Label(bool onMap)
    {
        if (_job.Crs is not null && (!onMap || _extension is ".grd" or ".dxf"))
        {
            _context.Warn(onMap ? $"a {_extension} file cannot name its coordinate system. Choose EPSG:{_epsg} when you open it."
                : "a section lies against distance and elevation, not on the map, so the file names no coordinate system.");
        }
        else if (onMap && _epsg is null && _extension is ".tif" or ".geojson")
        {
            _context.Tell($"note: x and y are the survey's own. If they are on a map, name its system with {SettingName.Of("crs", "EPSG:CODE")}.");
        }

        return new ExportLabel(_result.Result.Title, Quantity.Name, Quantity.Unit, onMap ? _epsg : null);
    }

    private void WriteTable(string[] header, IEnumerable<double[]> rows) => AtomicFile.Write(_context.Output, stream =>
    {
        using var csv = new CsvWriter(stream, header);
        foreach (double[] row in rows)
        {
            Array.ForEach(row, value => csv.Number(value, Math.Abs(value) < 1e5 ? "G9" : "G12"));
            csv.EndRow();
        }
    });

    private string WriteProfile(IReadOnlyList<double> place)
    {
        (double u, double v) = place is [double x, double y] ? Grid.Frame.ToLocal(x, y)
            : IsLine ? (place[0] - Sampler.Shift.U, 0)
            : throw new InvalidInputException(SettingName.Of("profile"), "needs both x and y in a volume.");
        if (IsLine && Math.Abs(v) > Grid.U[Grid.U.Length / 2] - Grid.U[(Grid.U.Length / 2) - 1])
        {
            _context.Warn($"that place lies {Metres(Math.Abs(v))} m off the line. The profile is at the nearest distance, {Metres(u + Sampler.Shift.U)} m.");
        }

        v = IsLine ? 0 : v;
        if (!Sampler.Covers(u, v))
        {
            string extent = IsLine ? $", which runs from {Metres(Grid.U[0] + Sampler.Shift.U)} to {Metres(Grid.U[^1] + Sampler.Shift.U)} m" : "";
            throw new InvalidInputException(SettingName.Of("profile"), $"lies outside the model{extent}.");
        }

        double ground = Sampler.GroundAt(u, v);
        double[][] rows = [.. ModelSampler.Centres(Grid.Depth).Select(depth => (double[])[depth, ground - depth, _field.At(u, v, depth)]).Where(row => !double.IsNaN(row[2]))];
        WriteTable(["depth", "elevation", Quantity.Name], rows.Length > 0 ? rows : throw Nothing("there is no value at that place."));
        return $"{Quantity.Caption} down to {Metres(rows[^1][0])} m.{(rows.Length < Grid.Depth.Length - 1 ? Unless : "")}";
    }

    private string WriteValues(Cut cut)
    {
        // A section's columns run in order of distance, and between two of them the path is straight.
        double[] distances = [.. cut.Path.Select(point => point.Distance)];
        Raster raster = Raster.Over(cut, _job.Pixel, (across, up) =>
        {
            (double u, double v) = cut.IsSection ? Along(across) : Grid.Frame.ToLocal(across, up);
            double ground = Sampler.GroundAt(u, v);
            return _field.At(u, v, cut.IsSection ? ground - up : _job.Depth ?? (ground - _job.Elevation!.Value));
        });
        if (!Array.Exists(raster.Values, double.IsFinite))
        {
            throw Nothing("there is no value there.");
        }

        string[] axes = cut.IsSection ? ["distance", "elevation"] : ["x", "y"];
        if (IsRaster)
        {
            WriteRaster(raster, Label(onMap: !cut.IsSection));
        }
        else
        {
            IEnumerable<double[]> rows = raster.Values.Select((value, n) => (double[])[raster.X(n % raster.Columns), raster.Y(n / raster.Columns), value]);
            WriteTable([.. axes, Quantity.Name], rows.Where(row => double.IsFinite(row[2])));
        }

        return $"{Quantity.Caption} against {axes[0]} and {axes[1]}, every {Reports.Figures.FigureStyle.Plain(raster.Pixel)} m.{Unless}";

        (double, double) Along(double distance)
        {
            int n = ModelSampler.Between(distances, distance);
            double t = (distance - distances[n]) / (distances[n + 1] - distances[n]);
            return t is < 0 or > 1 ? (double.PositiveInfinity, 0) : (double.Lerp(cut.Path[n].U, cut.Path[n + 1].U, t), double.Lerp(cut.Path[n].V, cut.Path[n + 1].V, t));
        }
    }

    private void WriteRaster(Raster raster, ExportLabel label) => AtomicFile.Write(_context.Output, stream =>
    {
        if (_extension == ".tif")
        {
            GeoTiffWriter.Write(stream, raster, label);
        }
        else
        {
            SurferGridWriter.Write(stream, raster);
        }
    });

    /// <summary>A section's lines lie against distance and elevation, unless a system is named: then they stand in space.</summary>
    private string WriteLines(Cut cut, IEnumerable<(double Value, ContourPoint[] Points)> contours)
    {
        bool inSpace = cut.IsSection && _job.Crs is not null;
        ValueLine[] lines = [.. contours.Select(contour => ValueLine.Of(contour.Value, contour.Points, inSpace))];
        ValueLine? ground = cut.IsSection ? ValueLine.Of(0, cut.Path.Select(point => Place(point, 0)), inSpace) : null;
        ExportLabel label = Label(onMap: inSpace || !cut.IsSection);
        AtomicFile.Write(_context.Output, stream =>
        {
            if (_extension == ".dxf")
            {
                DxfWriter.Write(stream, lines, ground, label);
            }
            else
            {
                GeoJsonWriter.WriteLines(stream, lines, label);
            }
        });
        return inSpace ? "x, y and elevation" : cut.IsSection ? "distance and elevation" : "x and y";
    }

    private string WriteContours(Cut cut)
    {
        var style = new PlotStyle { Levels = _job.Levels };
        style.Check();
        double[] levels = style.ScaleFor([(_result, _shown)]).Levels!;
        (double, ContourPoint[])[] contours = [.. levels.SelectMany(level => _field.Contour(cut, level).Select(line => (level, line)))];
        return contours.Length == 0 ? throw Nothing("no contour passes there.") : $"{contours.Length} contours of {Quantity.Caption} in {WriteLines(cut, contours)}.{Unless}";
    }

    private ContourPoint Place(GroundPoint point, double depth)
    {
        (double x, double y) = Grid.Frame.ToUser(point.U, point.V);
        return new ContourPoint(point.Distance, point.Ground - depth, x, y, point.Ground - depth);
    }

    private string WriteCrossing(Cut? section, double value)
    {
        // One place for each column of cells: every other point of a line's path is a cell's centre.
        GroundPoint[] places = section is not null ? [.. section.Path.Where((_, n) => !IsLine || n % 2 == 1)]
            : [.. ModelSampler.Centres(Grid.U).SelectMany(u => ModelSampler.Centres(Grid.V).Select(v => new GroundPoint(double.NaN, u, v, Sampler.GroundAt(u, v))))];
        double[] depths = Array.ConvertAll(places, place => _field.FirstCrossing(place.U, place.V, value));
        (ContourPoint Point, double Depth)[] found = [.. places.Zip(depths, (place, depth) => (Place(place, depth), depth)).Where(pair => !double.IsNaN(pair.depth))];
        string what = $"{Reports.Figures.FigureStyle.Rounded(value, 6)} {Quantity.Unit}".TrimEnd();
        if (found.Length == 0)
        {
            throw Nothing($"the {Quantity.Name} nowhere crosses {what}.");
        }

        if (_extension == ".csv")
        {
            WriteTable(["distance", "x", "y", "depth", "elevation"], found.Select(at => (double[])[at.Point.Across, at.Point.X, at.Point.Y, at.Depth, at.Point.Elevation]));
        }
        else if (section is not null && !IsRaster)
        {
            ContourPoint[][] stretches = [.. Stretches(places, depths)];
            WriteLines(section, stretches.Length > 0 ? stretches.Select(points => (value, points)) : throw Nothing($"{what} is crossed only at single places."));
        }
        else
        {
            WriteDepthMap(section is null, value, found);
        }

        return $"the depth to {what}, which is crossed at {found.Length} of {places.Length} places.{Unless}";
    }

    private IEnumerable<ContourPoint[]> Stretches(GroundPoint[] places, double[] depths)
    {
        for (int first = 0, end; first < places.Length; first = end + 1)
        {
            end = Array.FindIndex(depths, first, double.IsNaN) is >= 0 and int gap ? gap : places.Length;
            if (end - first > 1)
            {
                yield return [.. places[first..end].Zip(depths[first..end], Place)];
            }
        }
    }

    private void WriteDepthMap(bool isMap, double value, (ContourPoint Point, double Depth)[] found)
    {
        if (!isMap || _extension == ".dxf")
        {
            string formats = isMap ? "a map, so end the name in .tif, .grd, .geojson or .csv" : "a line, so end the name in .csv, .dxf or .geojson";
            throw new InvalidInputException($"the depth to a value is here {formats}.", _context.Output);
        }

        ExportLabel label = Label(onMap: true) with { Name = "depth", Unit = "m" };
        if (IsRaster)
        {
            WriteRaster(Raster.Over(Cut.AtDepth(Sampler, 0), _job.Pixel, (x, y) => Grid.Frame.ToLocal(x, y) is var (u, v) ? _field.FirstCrossing(u, v, value) : 0), label);
            return;
        }

        AtomicFile.Write(_context.Output, stream => GeoJsonWriter.WritePoints(
            stream, ["depth", "elevation"], found.Select(at => ((double[])[at.Point.X, at.Point.Y], (double[])[at.Depth, at.Point.Elevation])), label));
    }
}
