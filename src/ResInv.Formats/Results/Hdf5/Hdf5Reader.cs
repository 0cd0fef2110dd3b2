using PureHDF;

namespace ResInv.Formats.Results.Hdf5;

/// <summary>Reads the kinds of dataset that <see cref="Hdf5Writer"/> writes.</summary>
internal sealed class Hdf5Reader(Stream stream) : IDisposable
{
    private readonly PureHDF.VOL.Native.NativeFile _file = H5File.Open(stream, true);

    /// <summary>A whole number attached to the root; null if there is none.</summary>
    public long? Attribute(string name) =>
        !_file.AttributeExists(name) || _file.Attribute(name) is not { Type.Class: H5DataTypeClass.FixedPoint } attribute ? null
        : attribute.Type.Size == 8 ? attribute.Read<long>()
        : attribute.Read<uint>();

    public Dictionary<string, Dataset> Datasets()
    {
        Dictionary<string, Dataset> found = [];
        foreach (IH5Object child in _file.Children())
        {
            foreach (IH5Dataset dataset in (child is IH5Group group ? group.Children() : [child]).OfType<IH5Dataset>())
            {
                string path = child is IH5Group ? $"{child.Name}/{dataset.Name}" : dataset.Name;
                found[path] = new Dataset(path, Read(dataset), dataset.Space.Rank == 2 ? (int)dataset.Space.Dimensions[1] : 0);
            }
        }

        return found;
    }

    public void Dispose() => _file.Dispose();

    private object Read(IH5Dataset dataset)
    {
        double count = dataset.Space.Dimensions.Aggregate(1.0, (product, length) => product * length);
        if (count * dataset.Type.Size > stream.Length)
        {
            throw new InvalidDataException($"{dataset.Name} is larger than the file.");
        }

        return (dataset.Type.Class, dataset.Type.Size) switch
        {
            (H5DataTypeClass.String, _) => dataset.Read<string>(),
            (H5DataTypeClass.FloatingPoint, 8) => Values<double>(),
            (H5DataTypeClass.FloatingPoint, 4) => Values<float>(),
            (H5DataTypeClass.FixedPoint, 4) => Values<int>(),
            (H5DataTypeClass.FixedPoint, 1) => Values<byte>(),
            _ => throw new InvalidDataException($"{dataset.Name} has an unknown type."),
        };

        T[] Values<T>() => count == 0 ? [] : dataset.Read<T[]>();
    }
}
