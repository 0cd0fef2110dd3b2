using System.Runtime.CompilerServices;
using System.Text;
using PureHDF;
using PureHDF.Selections;

namespace ResInv.Formats.Results.Hdf5;

/// <summary>Writes contiguous datasets through PureHDF, with every string of fixed length, as format 1 has them.</summary>
internal static class Hdf5Writer
{
    /// <param name="stream">It must also read and seek, because PureHDF reads its headers back to sum them.</param>
    /// <param name="datasets">Arrays, of which one or more are at the root, and last of all one string.</param>
    /// <param name="attributes">The root's attributes: strings and numbers.</param>
    public static void Write(Stream stream, List<Dataset> datasets, Dictionary<string, object> attributes)
    {
        int attributeLength = 1;
        foreach (object value in attributes.Values)
        {
            attributeLength = Math.Max(attributeLength, Encoding.UTF8.GetByteCount(value as string ?? ""));
        }

        var file = new H5File { Attributes = attributes };
        Dataset text = datasets[^1];
        Dataset lastArray = datasets.FindLast(dataset => dataset.Data is Array && !dataset.Path.Contains('/', StringComparison.Ordinal))!;
        foreach (Dataset dataset in datasets)
        {
            attributeLength = Math.Max(attributeLength, Encoding.UTF8.GetByteCount(dataset.Unit));
            if (dataset != lastArray && dataset != text)
            {
                Add(file, dataset, null);
            }
        }

        // PureHDF has one length for all strings, and an attribute cannot be as long as the text. It writes in order,
        // so the length is raised when it asks for the values of the last array, by which time every attribute is made.
        var options = new H5WriteOptions(attributeLength, PreferCompactDatasetLayout: false);
        Add(file, lastArray, new WholeArray(((Array)lastArray.Data).Length, () => StringLength(options) = text.Bytes.Length));
        file[text.Path] = text.Data;
        file.Write(stream, options);
    }

    private static void Add(H5File file, Dataset dataset, Selection? values)
    {
        (ulong count, ulong columns) = ((ulong)((Array)dataset.Data).Length, (ulong)dataset.Columns);
        var array = new H5Dataset(dataset.Data, memorySelection: values, fileDims: columns == 0 ? [count] : [count / columns, columns]);
        if (dataset.Unit.Length > 0)
        {
            array.Attributes["units"] = dataset.Unit;
        }

        string[] names = dataset.Path.Split('/');
        if (names.Length > 1 && !file.ContainsKey(names[0]))
        {
            file[names[0]] = new H5Group();
        }

        H5Group parent = names.Length > 1 ? (H5Group)file[names[0]] : file;
        parent[names[^1]] = array;
    }

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = $"<{nameof(H5WriteOptions.DefaultStringLength)}>k__BackingField")]
    private static extern ref int StringLength(H5WriteOptions options);

    /// <summary>Selects all of a vector, and tells when it is asked to.</summary>
    private sealed class WholeArray(int count, Action asked) : Selection
    {
        public override ulong TotalElementCount
        {
            get
            {
                asked();
                return (ulong)count;
            }
        }

        public override IEnumerable<Step> Walk(ulong[] limits) => count == 0 ? [] : [new Step([0], (ulong)count)];
    }
}
