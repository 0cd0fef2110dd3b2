using ResInv.Core;
using ResInv.Core.Inversion;
using ResInv.Core.Sections;
using ResInv.Formats.Exports;
using ResInv.Formats.Output;
using ResInv.Formats.Results;
using ResInv.Reports.Figures;
using static ResInv.Reports.Figures.ModelView;

namespace ResInv.Workflows;

/// <summary>One run of an <see cref="ExportJob"/>: samples the model as the job asks.</summary>
internal sealed class ExportRun
{
    private readonly ExportJob _job;
    private readonly ShownResult _result;
    private readonly JobContext _context;
    private readonly string _extension;
    private readonly ShownQuantity _shown;
    private readonly ModelField _field;
    private readonly ExportFile _file;

    public ExportRun(ExportJob job, ShownResult result, JobContext context, string extension)
    {
        (_job, _result, _context, _extension, _shown) = (job, result, context, extension, result.Find(job.Quantity));
        if (_shown.OfReadings || _shown.Scale.Kind == ScaleKind.Axial)
        {
            string table = _shown.OfReadings
                ? "belongs to the readings; see fit.csv"
                : "is a direction, which cannot be interpolated; see model.csv";
            throw new InvalidInputException(SettingName.Of("quantity", Quantity.Name), $"{table}.");
        }

        if (IsLine && ((job.Depth ?? job.Elevation) is not null || job.Path is not null))
        {
            var setting = SettingName.Of(
                job.Depth is not null ? "depth"
                : job.Elevation is not null ? "elevation"
                : "path"
            );
            throw new InvalidInputException(
                $"this is a line, and {setting} cuts a volume. Leave it out to export the section.",
                result.Path
            );
        }

        _field = new ModelField(Sampler, Quantity.Values, _shown.Scale.IsLog, IsMasked);
        var about = new ExportLabel(result.Result.Title, Quantity.Name, Quantity.Unit, ExportSystem.Of(job.Crs, result, context.Warn));
        _file = new ExportFile(context, extension, about) { IsSystemNamed = job.Crs is not null };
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

        Cut? section =
            IsLine ? Cut.Section(Sampler)
            : _job.Path is { } path ? Cut.Along(Sampler, path)
            : null;
        if (_job.Contour is { } value)
        {
            return _shown.Scale.IsLog && value <= 0
                ? throw new InvalidInputException(SettingName.Of("contour"), "must be above 0.")
                : WriteCrossing(section, value);
        }

        Cut cut = section ?? Slice();
        return _extension is ".dxf" or ".geojson" ? WriteContours(cut) : WriteValues(cut);
    }

    private Cut Slice() =>
        _job.Depth is { } depth ? Cut.AtDepth(Sampler, depth)
        : _job.Elevation is { } level ? Cut.AtElevation(Sampler, level)
        : throw new InvalidInputException(
            $"this is a volume, so choose a slice with {SettingName.Of("depth")} or {SettingName.Of("elevation")}, "
                + $"or a section with {SettingName.Of("path")}.",
            _result.Path
        );

    private InvalidInputException Nothing(string cause) =>
        new(
            $"{cause} The model reaches {Metres(Grid.Depth[^1])} m below ground that lies from {Metres(Grid.Ground.Min())} to "
                + $"{Metres(Grid.Ground.Max())} m.{Unless}",
            _result.Path
        );

    private string WriteProfile(IReadOnlyList<double> place)
    {
        (double u, double v) =
            place is [double x, double y] ? Grid.Frame.ToLocal(x, y)
            : IsLine ? (place[0] - Sampler.Shift.U, 0)
            : throw new InvalidInputException(SettingName.Of("profile"), "needs both x and y in a volume.");
        if (IsLine && Math.Abs(v) > Grid.U[Grid.U.Length / 2] - Grid.U[(Grid.U.Length / 2) - 1])
        {
            _context.Warn(
                $"that place lies {Metres(Math.Abs(v))} m off the line. "
                    + $"The profile is at the nearest distance, {Metres(u + Sampler.Shift.U)} m."
            );
        }

        v = IsLine ? 0 : v;
        if (!Sampler.Covers(u, v))
        {
            string extent = IsLine
                ? $", which runs from {Metres(Grid.U[0] + Sampler.Shift.U)} to {Metres(Grid.U[^1] + Sampler.Shift.U)} m"
                : "";
            throw new InvalidInputException(SettingName.Of("profile"), $"lies outside the model{extent}.");
        }

        double ground = Sampler.GroundAt(u, v);
        double[][] rows =
        [
            .. ModelSampler
                .Centres(Grid.Depth)
                .Select(depth => (double[])[depth, ground - depth, _field.At(u, v, depth)])
                .Where(row => !double.IsNaN(row[2])),
        ];
        _file.WriteTable(["depth", "elevation", Quantity.Name], rows.Length > 0 ? rows : throw Nothing("there is no value at that place."));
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
            _file.WriteRaster(raster, _file.Label(onMap: !cut.IsSection));
        }
        else
        {
            IEnumerable<double[]> rows = raster.Values.Select(
                (value, n) => (double[])[raster.X(n % raster.Columns), raster.Y(n / raster.Columns), value]
            );
            _file.WriteTable([.. axes, Quantity.Name], rows.Where(row => double.IsFinite(row[2])));
        }

        return $"{Quantity.Caption} against {axes[0]} and {axes[1]}, every {FigureStyle.Plain(raster.Pixel)} m.{Unless}";

        (double, double) Along(double distance)
        {
            int n = ModelSampler.Between(distances, distance);
            double t = (distance - distances[n]) / (distances[n + 1] - distances[n]);
            return t is < 0 or > 1
                ? (double.PositiveInfinity, 0)
                : (double.Lerp(cut.Path[n].U, cut.Path[n + 1].U, t), double.Lerp(cut.Path[n].V, cut.Path[n + 1].V, t));
        }
    }

    private string WriteContours(Cut cut)
    {
        var style = new PlotStyle { Levels = _job.Levels };
        style.Check();
        double[] levels = style.ScaleFor([(_result, _shown)]).Levels!;
        (double, ContourPoint[])[] contours = [.. levels.SelectMany(level => _field.Contour(cut, level).Select(line => (level, line)))];
        return contours.Length == 0
            ? throw Nothing("no contour passes there.")
            : $"{contours.Length} contours of {Quantity.Caption} in {_file.WriteLines(cut, contours)}.{Unless}";
    }

    private string WriteCrossing(Cut? section, double value)
    {
        // One place for each column of cells: every other point of a line's path is a cell's centre.
        GroundPoint[] places = section is not null
            ? [.. section.Path.Where((_, n) => !IsLine || n % 2 == 1)]
            :
            [
                .. ModelSampler
                    .Centres(Grid.U)
                    .SelectMany(u => ModelSampler.Centres(Grid.V).Select(v => new GroundPoint(double.NaN, u, v, Sampler.GroundAt(u, v)))),
            ];
        double[] depths = Array.ConvertAll(places, place => _field.FirstCrossing(place.U, place.V, value, _job.Below));
        (ContourPoint Point, double Depth)[] found =
        [
            .. places.Zip(depths, (place, depth) => (Sampler.Below(place, depth), depth)).Where(pair => !double.IsNaN(pair.depth)),
        ];
        string what = $"{FigureStyle.Rounded(value, 6)} {Quantity.Unit}".TrimEnd();
        if (found.Length == 0)
        {
            throw Nothing($"the {Quantity.Name} nowhere crosses {what}.");
        }

        if (_extension == ".csv")
        {
            _file.WriteTable(
                ["distance", "x", "y", "depth", "elevation"],
                found.Select(at => (double[])[at.Point.Across, at.Point.X, at.Point.Y, at.Depth, at.Point.Elevation])
            );
        }
        else if (section is not null && !IsRaster)
        {
            ContourPoint[][] stretches = [.. Stretches(places, depths)];
            _file.WriteLines(
                section,
                stretches.Length > 0
                    ? stretches.Select(points => (value, points))
                    : throw Nothing($"{what} is crossed only at single places.")
            );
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
                yield return [.. places[first..end].Zip(depths[first..end], Sampler.Below)];
            }
        }
    }

    private void WriteDepthMap(bool isMap, double value, (ContourPoint Point, double Depth)[] found)
    {
        if (!isMap || _extension == ".dxf")
        {
            string formats = isMap
                ? "a map, so end the name in .tif, .grd, .geojson or .csv"
                : "a line, so end the name in .csv, .dxf or .geojson";
            throw new InvalidInputException($"the depth to a value is here {formats}.", _context.Output);
        }

        ExportLabel label = _file.Label(onMap: true) with { Name = "depth", Unit = "m" };
        if (IsRaster)
        {
            _file.WriteRaster(Raster.Over(Cut.AtDepth(Sampler, 0), _job.Pixel, DepthAt), label);
            return;
        }

        var points = found.Select(at => ((double[])[at.Point.X, at.Point.Y], (double[])[at.Depth, at.Point.Elevation]));
        AtomicFile.Write(_context.Output, stream => GeoJsonWriter.WritePoints(stream, ["depth", "elevation"], points, label));

        double DepthAt(double x, double y)
        {
            (double u, double v) = Grid.Frame.ToLocal(x, y);
            return _field.FirstCrossing(u, v, value, _job.Below);
        }
    }
}
