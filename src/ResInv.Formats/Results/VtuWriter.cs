using System.Runtime.InteropServices;
using System.Security;
using ResInv.Core.Inversion;

namespace ResInv.Formats.Results;

/// <summary>Writes a model as a VTK unstructured grid, in the user's coordinates. Masked cells are left out.</summary>
internal static class VtuWriter
{
    private const byte Vertex = 1,
        Quad = 9,
        Hexahedron = 12;

    public static void Write(string path, ResistivityModel model, IEnumerable<Quantity> extra)
    {
        int[] cells = ModelColumns.Known(model);
        (byte type, int corners) =
            model.Grid is null ? (Vertex, 1)
            : model.Dimension == 2 ? (Quad, 4)
            : (Hexahedron, 8);
        int[] connectivity = new int[cells.Length * corners],
            offsets = new int[cells.Length];
        byte[] types = new byte[cells.Length];
        double[] points = model.Grid is null ? Centres(model) : Corners(model.Grid, model.Dimension);
        for (int n = 0; n < cells.Length; n++)
        {
            (offsets[n], types[n]) = ((n + 1) * corners, type);
            Connect(model, cells[n], connectivity.AsSpan(n * corners, corners));
        }

        using var xml = new StreamWriter(path);
        xml.Write(
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<VTKFile type=\"UnstructuredGrid\" version=\"1.0\" "
                + "byte_order=\"LittleEndian\" header_type=\"UInt64\">\n"
        );
        xml.Write($"<UnstructuredGrid>\n<Piece NumberOfPoints=\"{points.Length / 3}\" NumberOfCells=\"{cells.Length}\">\n<Points>\n");
        Data(xml, "Float64", "points", MemoryMarshal.AsBytes<double>(points), " NumberOfComponents=\"3\"");
        xml.Write("</Points>\n<Cells>\n");
        Data(xml, "Int32", "connectivity", MemoryMarshal.AsBytes<int>(connectivity));
        Data(xml, "Int32", "offsets", MemoryMarshal.AsBytes<int>(offsets));
        Data(xml, "UInt8", "types", types);
        xml.Write("</Cells>\n<CellData Scalars=\"resistivity\">\n");
        List<Quantity> columns = ModelColumns.Values(model);
        columns.Add(new("log10_resistivity", "", "", ModelColumns.Take(model, cell => Math.Log10(cell.Resistivity))));
        columns.Add(new("depth", "", "", ModelColumns.Take(model, cell => cell.Depth)));
        columns.Add(new("visibility", "", "", model.Visibility()));
        columns.AddRange(extra);
        double[] values = new double[cells.Length];
        foreach (Quantity column in columns)
        {
            for (int n = 0; n < cells.Length; n++)
            {
                values[n] = column.Values[cells[n]];
            }

            Data(xml, "Float64", column.Name, MemoryMarshal.AsBytes<double>(values));
        }

        xml.Write("</CellData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n");
    }

    private static void Connect(ResistivityModel model, int cell, Span<int> corners)
    {
        if (model.Grid is null)
        {
            corners[0] = cell;
            return;
        }

        (_, int ny, int nz) = model.Grid.Shape;
        int v = nz + 1,
            u = model.Dimension == 2 ? v : (ny + 1) * v,
            top = (cell / nz / ny * u) + (cell / nz % ny * v) + (cell % nz),
            low = top + 1;

        // VTK wants the lower face first, anticlockwise from above.
        ReadOnlySpan<int> order =
            model.Dimension == 2 ? [low, low + u, top + u, top] : [low, low + u, low + u + v, low + v, top, top + u, top + u + v, top + v];
        order.CopyTo(corners);
    }

    private static double[] Centres(ResistivityModel model) =>
        [.. model.Cells.SelectMany(cell => (double[])[cell.X, double.IsNaN(cell.Y) ? 0 : cell.Y, cell.Z])];

    private static double[] Corners(ModelGrid grid, int dimension)
    {
        int across = dimension == 2 ? 1 : grid.V.Length,
            at = 0;
        double[] points = new double[3 * grid.U.Length * across * grid.Depth.Length];
        for (int i = 0; i < grid.U.Length; i++)
        {
            for (int j = 0; j < across; j++)
            {
                (double x, double y) = grid.Frame.ToUser(grid.U[i], dimension == 2 ? 0 : grid.V[j]);
                foreach (double depth in grid.Depth)
                {
                    (points[at], points[at + 1], points[at + 2]) = (x, y, grid.GroundAt(i, j) - depth);
                    at += 3;
                }
            }
        }

        return points;
    }

    private static void Data(StreamWriter xml, string type, string name, ReadOnlySpan<byte> values, string more = "")
    {
        byte[] block = new byte[sizeof(long) + values.Length];
        BitConverter.TryWriteBytes(block, (long)values.Length);
        values.CopyTo(block.AsSpan(sizeof(long)));
        xml.Write($"<DataArray type=\"{type}\" Name=\"{SecurityElement.Escape(name)}\"{more} format=\"binary\">");
        xml.Write(Convert.ToBase64String(block));
        xml.Write("</DataArray>\n");
    }
}
