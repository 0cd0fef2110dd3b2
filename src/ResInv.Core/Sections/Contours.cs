namespace ResInv.Core.Sections;

/// <summary>A place on a <see cref="Cut"/>, a fraction of the way from one node to another.</summary>
internal sealed record CutPoint(int From, int To, double Fraction)
{
    /// <summary>Whether it lies where the values end, and not on a true contour.</summary>
    public bool IsOnRim => From == To;

    /// <summary>Any quantity of the nodes, such as <see cref="Cut.X"/>, at this place.</summary>
    public double Of(double[] nodes) => nodes[From] + (Fraction * (nodes[To] - nodes[From]));
}

/// <summary>Traces contours on a cut by marching squares.</summary>
internal static class Contours
{
    /// <summary>
    /// The closed outlines of where the values reach a level, to be filled by the even-odd rule. They close along the rim.
    /// </summary>
    public static List<List<CutPoint>> Outlines(Cut cut, double[] values, double level)
    {
        // The lattice gets a border of nodes that lie below every level. Side 2p joins padded node p to the next column,
        // and side 2p + 1 to the next row. In each square the outline runs from a side that leaves the region to one that enters it.
        int rows = cut.Rows + 2,
            padded = (cut.Columns + 2) * rows;
        bool[] above = new bool[padded];
        for (int node = 0; node < values.Length; node++)
        {
            above[(((node / cut.Rows) + 1) * rows) + (node % cut.Rows) + 1] = values[node] >= level;
        }

        Dictionary<int, int> next = [];
        List<int> starts = [];
        Span<int> corners = stackalloc int[4],
            sides = stackalloc int[4];
        for (int p = 0; p < padded - rows - 1; p++)
        {
            if (above[p] == above[p + 1] && above[p] == above[p + rows] && above[p] == above[p + rows + 1])
            {
                continue;
            }

            (corners[0], corners[1], corners[2], corners[3]) = (p, p + rows, p + rows + 1, p + 1);
            (sides[0], sides[1], sides[2], sides[3]) = (2 * p, (2 * (p + rows)) + 1, 2 * (p + 1), (2 * p) + 1);

            // At a saddle, the mean of the corners says which pair is joined.
            int turn = (Value(p) + Value(p + 1) + Value(p + rows) + Value(p + rows + 1)) / 4 >= level ? 1 : 3;
            for (int leaving = 0; leaving < 4; leaving++)
            {
                if (above[corners[leaving]] && !above[corners[(leaving + 1) % 4]])
                {
                    int entering = (leaving + turn) % 4;
                    while (above[corners[entering]] || !above[corners[(entering + 1) % 4]])
                    {
                        entering = (entering + turn) % 4;
                    }

                    next[sides[leaving]] = sides[entering];
                    starts.Add(sides[leaving]);
                }
            }
        }

        List<List<CutPoint>> outlines = [];
        foreach (int start in starts)
        {
            List<CutPoint> outline = [];
            for (int side = start; next.Remove(side, out int following); side = following)
            {
                outline.Add(Crossing(side));
            }

            if (outline.Count > 0)
            {
                outlines.Add(outline);
            }
        }

        return outlines;

        int Node(int p) =>
            (p / rows) - 1 is var column && (p % rows) - 1 is var row && column >= 0 && column < cut.Columns && row >= 0 && row < cut.Rows
                ? (column * cut.Rows) + row
                : -1;

        double Value(int p) => Node(p) is >= 0 and int node ? values[node] : double.NaN;

        CutPoint Crossing(int side)
        {
            int first = side / 2,
                second = first + (side % 2 == 0 ? rows : 1);
            (int inner, int outer) = above[first] ? (first, second) : (second, first);
            double fraction = (Value(inner) - level) / (Value(inner) - Value(outer));
            return double.IsFinite(Value(outer))
                ? new CutPoint(Node(inner), Node(outer), fraction)
                : new CutPoint(Node(inner), Node(inner), 0);
        }
    }

    /// <summary>The contour lines within outlines: their stretches off the rim. A closed line repeats its first point.</summary>
    /// <param name="outlines">From <see cref="Outlines"/>.</param>
    /// <param name="keep">Which other points belong; by default all.</param>
    public static List<List<CutPoint>> Lines(List<List<CutPoint>> outlines, Predicate<CutPoint>? keep = null)
    {
        List<List<CutPoint>> lines = [];
        foreach (List<CutPoint> outline in outlines)
        {
            int gap = outline.FindIndex(IsGap);
            List<CutPoint> line = [];
            for (int n = 0; n <= outline.Count; n++)
            {
                CutPoint point = outline[(Math.Max(gap, 0) + n) % outline.Count];
                if (IsGap(point))
                {
                    Close();
                }
                else
                {
                    line.Add(point);
                }
            }

            Close();

            void Close()
            {
                if (line.Count > 1)
                {
                    lines.Add(line);
                }

                line = [];
            }
        }

        return lines;

        bool IsGap(CutPoint point) => point.IsOnRim || keep?.Invoke(point) == false;
    }

    /// <summary>The closed outlines, as nodes, of the quadrilaterals that meet a test. Each is named by its first corner.</summary>
    public static List<List<int>> Around(Cut cut, Predicate<int> holds)
    {
        int rows = cut.Rows;
        bool[] held = new bool[cut.X.Length];
        for (int node = 0; node < held.Length - rows; node++)
        {
            held[node] = node % rows < rows - 1 && holds(node);
        }

        // Sides between two such quadrilaterals cancel. Two outlines may touch at a node, so it may have two ways on.
        var onward = new List<int>?[held.Length];
        for (int node = 0; node < held.Length; node++)
        {
            if (held[node])
            {
                Side(node - 1, node, node + rows);
                Side(node + rows, node + rows, node + rows + 1);
                Side(node + 1, node + rows + 1, node + 1);
                Side(node - rows, node + 1, node);
            }
        }

        List<List<int>> outlines = [];
        for (int start = 0; start < held.Length; start++)
        {
            List<int> outline = [];
            for (int node = start; onward[node] is [.., int following] ways; node = following)
            {
                ways.RemoveAt(ways.Count - 1);
                outline.Add(node);
            }

            if (outline.Count > 0)
            {
                outlines.Add(outline);
            }
        }

        return outlines;

        void Side(int neighbour, int from, int to)
        {
            if (neighbour < 0 || !held[neighbour])
            {
                (onward[from] ??= []).Add(to);
            }
        }
    }
}
