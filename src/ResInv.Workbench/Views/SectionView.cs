using ResInv.Core;
using ResInv.Core.Hydro;
using ResInv.Core.Inversion;
using ResInv.Formats.Output;
using ResInv.Formats.Results;
using ResInv.Reports.Figures;
using ResInv.Workbench.Live;
using ScottPlot;

namespace ResInv.Workbench.Views;

/// <summary>A line's section, or one slice of a volume, with the run before it, its water and what the site knows.</summary>
internal static class SectionView
{
    /// <summary>Columns that the section shows anyway, or that are no values to colour.</summary>
    private static readonly string[] NotOffered = ["resistivity", "coverage", "distance", "surface_water"];

    /// <summary>
    /// Takes a <c>quantity</c> to show beside resistivity, and for a volume <c>cut</c> (plan, along or across) and <c>slice</c>.
    /// </summary>
    public static JsonMap Of(Session session, string entry, JsonMap query)
    {
        EntryRun? run = session.RunOf(entry);
        ShownModel shown = run?.Model ?? throw new InvalidInputException("there is no model yet.");
        ResistivityModel model = shown.Result.Model!;
        var view = ModelView.Of(shown.Result);
        string cut =
            model.Dimension == 2 ? "along"
            : query.Text("cut") is "along" or "across" ? query.Text("cut")
            : "plan";
        int count = cut switch
        {
            "plan" => view.Grid.Depth.Length - 1,
            "along" => view.Grid.V.Length - 1,
            _ => view.Grid.U.Length - 1,
        };
        int slice = Math.Clamp(int.TryParse(query.Text("slice"), out int asked) ? asked : count / (cut == "plan" ? 4 : 2), 0, count - 1);
        CellTiles cells = cut == "plan" ? CellTiles.Slice(view, slice) : CellTiles.Section(view, cut == "along", slice);
        Mosaic mosaic = cells.Mosaic;

        JsonMap section = new()
        {
            ["version"] = shown.Fingerprint,
            ["cut"] = cut,
            ["slice"] = slice,
            ["slices"] = count,
            ["plot"] = Mosaics.Of(mosaic, cells),
            ["values"] = Mosaics.PerTile(mosaic, c => model.Cells[c].Resistivity),
            ["visibility"] = Mosaics.PerTile(mosaic, c => Math.Round(view.Visibility[c], 2)),
            ["scale"] = Mosaics.Of(view.ScaleFor(ModelColumns.Resistivity(model))),
        };
        List<Quantity> others =
        [
            .. ModelColumns.Values(model).Concat(shown.Result.CellQuantities).Where(one => !NotOffered.Contains(one.Name)),
        ];
        section["quantities"] = others.ConvertAll(other => other.Label);
        if (others.Find(other => other.Label == query.Text("quantity")) is { } chosen)
        {
            section["other"] = new JsonMap
            {
                ["label"] = chosen.Label,
                ["unit"] = chosen.Unit,
                ["values"] = Mosaics.PerTile(mosaic, c => chosen.Values[c]),
                ["scale"] = Mosaics.Of(view.ScaleFor(chosen)),
            };
        }

        if (shown.Previous?.Model is { } previous)
        {
            float[] before = Mosaics.PerTile(mosaic, c =>
                previous.ResistivityAt(model.Cells[c].X, model.Cells[c].Y, model.Cells[c].Depth).Mean
            );
            section["before"] = before;
            section["changeScale"] = Mosaics.Scale(
                ScaleKind.Ratio,
                "Now over before",
                mosaic.Tiles.Select((tile, t) => (float)model.Cells[tile.Index].Resistivity / before[t])
            );
        }

        if (run.Water is { } water && water.ModelFingerprint == shown.Fingerprint)
        {
            section["waterContent"] = Mosaics.PerTile(mosaic, c => 100 * water.WaterContent[c]);
            section["waterScale"] = Mosaics.Scale(
                ScaleKind.Linear,
                "Water content (%)",
                water.WaterContent.Select(content => (float)(100 * content))
            );
        }

        return cut == "plan"
            ? section
            : section.With(Known(session.Current.Find(entry)?.Job.Site, view, new Trace(view, cut == "along", slice), cells));
    }

    /// <summary>The site's horizons and boreholes on a vertical section, and how a place on it is written in the site file.</summary>
    private static JsonMap Known(Site? site, ModelView view, Trace trace, CellTiles cells)
    {
        var found = new FoundBoundaries(view.Sampler);
        IEnumerable<(string Name, Horizon? Horizon)> given = site is null
            ? []
            : [.. site.Units.Select(unit => (unit.Name, unit.Bottom)), ("water table", site.WaterTable)];
        IEnumerable<JsonMap> horizons = given
            .Where(pair => pair.Horizon is not null)
            .Select(pair => Line(found.BelowWater(new Boundary(pair.Name, pair.Horizon!.DepthAt)), pair.Horizon == site!.WaterTable));
        return new JsonMap
        {
            ["origin"] = new[] { trace.At(0).X, trace.At(0).Y },
            ["direction"] = new[] { trace.At(1).X - trace.At(0).X, trace.At(1).Y - trace.At(0).Y },
            ["needsY"] = trace.NeedsY || site?.Boreholes.Any(hole => double.IsFinite(hole.Y)) == true,
            ["horizons"] = horizons.Concat(view.Boundaries.Select(boundary => Line(boundary, false))).ToList(),

            // A site's depths count from solid ground, which may lie under water.
            ["solid"] = Line(found.BelowWater(new Boundary("", Horizon.AtDepth(0).DepthAt)), false)["points"],
            ["boreholes"] = (site?.Boreholes ?? [])
                .Select(hole => new JsonMap
                {
                    ["name"] = hole.Name,
                    ["distance"] = trace.DistanceTo(hole.X, hole.Y),
                    ["depths"] = hole.Resistivity?.Depths ?? [],
                    ["resistivities"] = hole.Resistivity?.Resistivities ?? [],
                })
                .ToList(),
        };

        JsonMap Line(Boundary boundary, bool isWater) =>
            new()
            {
                ["name"] = boundary.Name,
                ["isWater"] = isWater,
                ["points"] = Mosaics.Flat(
                    cells
                        .Ground.Select(top => new Coordinates(top.X, top.Y - boundary.Depth(trace.At(top.X).X, trace.At(top.X).Y, top.Y)))
                        .Where(point => double.IsFinite(point.Y))
                ),
            };
    }

    /// <summary>Ties a vertical section's horizontal axis to the map.</summary>
    private sealed class Trace(ModelView view, bool alongU, int slice)
    {
        /// <summary>Along a line that follows x, a place needs no y.</summary>
        public bool NeedsY => view.Sampler.IsTurned || view.Model.Dimension == 3;

        public (double X, double Y) At(double distance)
        {
            double[] across = alongU ? view.Grid.V : view.Grid.U;
            double middle = (across[slice] + across[slice + 1]) / 2;
            return alongU
                ? view.Grid.Frame.ToUser(distance - view.Shift.U, middle)
                : view.Grid.Frame.ToUser(middle, distance - view.Shift.V);
        }

        public double DistanceTo(double x, double y)
        {
            (double u, double v) = view.Grid.Frame.ToLocal(x, double.IsFinite(y) ? y : At(0).Y);
            return alongU ? u + view.Shift.U : v + view.Shift.V;
        }
    }
}
