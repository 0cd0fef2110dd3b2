using ResInv.Core.Surveys;
using ResInv.Formats.Text;

namespace ResInv.Formats.Surveys;

/// <summary>CRTomo's positions: <c>elec.dat</c> lists each electrode's node in the grid <c>elem.dat</c> beside it.</summary>
internal static class CrtomoGrid
{
    public const string ElectrodeFile = "elec.dat",
        NodeFile = "elem.dat";

    public static bool IsElectrodeFile(string path) => Path.GetFileName(path) == ElectrodeFile && File.Exists(NodePath(path));

    /// <param name="path">The electrode file.</param>
    /// <param name="unit">Metres per unit.</param>
    /// <param name="draft">It lists the grid among its side files.</param>
    public static PointSet Read(string path, double unit, SurveyDraft draft)
    {
        var grid = new LineReader(TextFile.Read(NodePath(path)));
        int count = grid.Expect("the number of nodes").RowCount("nodes", SurveyDraft.MaxReadings);
        for (int types = grid.Integer(1, "the number of element types"); types > 0; types--)
        {
            grid.Expect("the element types");
        }

        var nodes = new (int Row, Electrode Position)[count];
        for (int n = 0; n < count; n++)
        {
            grid.NextRow(n, count, "nodes", 3);
            var position = new Electrode(grid.Number(1, "x") * unit, 0, grid.Number(2, "z") * unit);
            nodes[n] = (Node(grid), SurveyDraft.Checked(position, grid.File.Path, grid.Line));
        }

        // In a renumbered grid, the number on a node's row names the row that holds its position.
        var lines = new LineReader(TextFile.Read(path));
        int electrodes = lines.Expect("the number of electrodes").RowCount("electrodes", SurveyDraft.MaxElectrodes);
        var points = new PointSet(path);
        for (int e = 0; e < electrodes; e++)
        {
            lines.NextRow(e, electrodes, "electrodes", 1);
            points.Rows.Add(new PointRow(nodes[nodes[Node(lines)].Row].Position, lines.Line));
        }

        draft.SideFiles.Add(grid.File.Path);
        return electrodes > 0 ? points : throw lines.Error("the file lists no electrodes.");

        int Node(LineReader reader) =>
            reader.Integer(0, "a node's number") is >= 1 and int node && node <= count
                ? node - 1
                : throw reader.Error($"there is no node {reader[0]} among the {count} of {grid.File.Path}.");
    }

    private static string NodePath(string electrodePath) => Path.Combine(Path.GetDirectoryName(electrodePath) ?? "", NodeFile);
}
