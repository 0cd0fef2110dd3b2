using ResInv.Core.Inversion;
using ResInv.Formats.Output;
using ResInv.Formats.Results;
using ResInv.Tests.Support;

namespace ResInv.Tests.Outputs;

/// <summary>The files, as the programs that users have read them.</summary>
public sealed class OtherReaderTests : IDisposable
{
    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Fact]
    public void H5dumpReadsEverything()
    {
        ResultFolder.Write(_work.Folder, Samples.Line);
        Outcome dump = Samples.Run(Needs.Program("h5dump", "hdf5-tools"), _work["result.h5"]);

        Assert.Equal((0, ""), (dump.ExitCode, dump.Error));
        Assert.Matches(@"ATTRIBUTE ""format_version""[^}]*\(0\): 1\s", dump.Output);
        Assert.Contains($"SIMPLE {{ ( {Samples.Line.Inversion!.Predicted.Count}, 4 )", dump.Output);
    }

    [Fact]
    public void H5pyReadsTheDocumentedLayoutAndItsEditsAreNoticed()
    {
        ResultFolder.Write(_work.Folder, Samples.Line);
        JsonMap read = Samples.Python(
            "h5py",
            """
            import h5py, json, os, shutil, sys, zlib
            os.chdir(sys.argv[1])
            with h5py.File("result.h5") as f:
                paths, total = [], 1
                f.visit(paths.append)
                for path in sorted(p for p in paths if isinstance(f[p], h5py.Dataset)):
                    total = zlib.adler32(path.encode() + f[path][...].tobytes(), total)
                print(json.dumps({
                    "summed": total == int(f.attrs["adler32"]), "rho": f["model/resistivity"][:].tolist(), "unit": f["model/resistivity"].attrs["units"].decode(),
                    "b": f["survey/abmn"][:, 1].tolist(), "draw": f["model/realisations"][1].tolist(), "metadata": json.loads(f["metadata"][()])}))
            with h5py.File(shutil.copy("result.h5", "newer.h5"), "r+") as f:
                f.attrs["format_version"] = 2
            with h5py.File(shutil.copy("result.h5", "edited.h5"), "r+") as f:
                f["model/resistivity"][0] = 1
            h5py.File("foreign.h5", "w").close()
            """,
            _work.Folder
        );

        Assert.Equal(true, read["summed"]);
        Assert.Equal(Samples.Line.Model!.Cells.Select(cell => cell.Resistivity), read.List<double>("rho"));
        Assert.Equal(Samples.Line.Model.Realisations[1].Select(value => (double)value), read.List<double>("draw"));
        Assert.Equal(Samples.Line.Inversion!.Survey.Readings.Select(reading => (double)reading.B), read.List<double>("b"));
        Assert.Equal(("Ω·m", Samples.Hostile), (read.Text("unit"), read.Map("metadata").Text("title")));
        foreach (
            (string file, string cause) in ((string, string)[])
                [("newer.h5", "format version 2"), ("edited.h5", "checksum"), ("foreign.h5", "not a resinv result")]
        )
        {
            Outcome outcome = Workspace.Resinv("report", _work[file]);
            Assert.Equal(2, outcome.ExitCode);
            Assert.Matches($"{file}: .*{cause}", outcome.Error);
        }
    }

    [Fact]
    public void MeshioFindsEachCellInItsPlace()
    {
        StoredResult volume = Samples.Volume();
        Dictionary<string, StoredResult> results = new()
        {
            ["quad"] = Samples.Line,
            ["hexahedron"] = volume,
            ["vertex"] = volume with { Model = volume.Model! with { Grid = null } },
        };
        foreach ((string type, StoredResult result) in results)
        {
            ResultFolder.Write(_work[type], result);
        }

        JsonMap read = Samples.Python(
            "meshio",
            """
            import json, meshio, numpy as np, sys
            def describe(kind):
                mesh = meshio.read(f"{sys.argv[1]}/{kind}/model.vtu")
                p = mesh.points[mesh.cells_dict[kind]]
                normal = None if kind == "vertex" else np.cross(p[:, 1] - p[:, 0], p[:, 3] - p[:, 0])
                size = [] if kind == "vertex" else (np.linalg.norm(normal, axis=1) if kind == "quad" else (normal * (p[:, 4] - p[:, 0])).sum(axis=1)).tolist()
                return {"centres": p.mean(axis=1).ravel().tolist(), "size": size, "rho": mesh.cell_data["resistivity"][0].tolist(), "names": list(mesh.cell_data)}
            print(json.dumps({kind: describe(kind) for kind in ("quad", "hexahedron", "vertex")}))
            """,
            _work.Folder
        );

        foreach ((string type, StoredResult result) in results)
        {
            ModelCell[] cells = [.. result.Model!.Cells.Where(cell => !double.IsNaN(cell.Resistivity))];
            Assert.Equal(cells.Select(cell => cell.Resistivity), read.Map(type).List<double>("rho"));
            Assert.Equal(cells.SelectMany(cell => (double[])[cell.X, cell.Y, cell.Z]), read.Map(type).List<double>("centres"), Close);
            Assert.Equal(type == "vertex" ? [] : cells.Select(cell => cell.Size), read.Map(type).List<double>("size"), Close);
        }

        Assert.Contains(Samples.Line.CellQuantities[0].Name, read.Map("quad").List<string>("names"));

        static bool Close(double a, double b) => Math.Abs(a - b) < 1e-6;
    }
}
