namespace ResInv.Core.Surveys;

/// <summary>Finds the electrode within a tolerance of a position, in constant time.</summary>
internal sealed class PositionIndex(List<Electrode> electrodes, double tolerance)
{
    // Cubes much larger than the tolerance, so that a search seldom crosses into a neighbour.
    private readonly double _side = 16 * tolerance;
    private readonly Dictionary<long, int> _newestInCube = [];
    private readonly Dictionary<int, int> _previous = [];

    /// <summary>The electrode's index, or -1.</summary>
    public int Find(Electrode position)
    {
        if (!(Math.Abs(position.X) + Math.Abs(position.Y) + Math.Abs(position.Z) < SurveyDraft.MaxCoordinate))
        {
            return -1;
        }

        for (long x = Cube(position.X - tolerance); x <= Cube(position.X + tolerance); x++)
        {
            for (long y = Cube(position.Y - tolerance); y <= Cube(position.Y + tolerance); y++)
            {
                for (long z = Cube(position.Z - tolerance); z <= Cube(position.Z + tolerance); z++)
                {
                    for (int e = _newestInCube.GetValueOrDefault(Key(x, y, z), -1); e >= 0; e = _previous[e])
                    {
                        if (electrodes[e].DistanceTo(position) <= 1.0001 * tolerance)
                        {
                            return e;
                        }
                    }
                }
            }
        }

        return -1;
    }

    public void Add(int electrode)
    {
        Electrode position = electrodes[electrode];
        long key = Key(Cube(position.X), Cube(position.Y), Cube(position.Z));
        _previous[electrode] = _newestInCube.GetValueOrDefault(key, -1);
        _newestInCube[key] = electrode;
    }

    // Cubes that share a key only share a chain.
    private static long Key(long x, long y, long z) => unchecked((((x * 6364136223846793005) + y) * 2862933555777941757) + z);

    private long Cube(double coordinate) => (long)Math.Floor((coordinate / _side) + 0.47);
}
