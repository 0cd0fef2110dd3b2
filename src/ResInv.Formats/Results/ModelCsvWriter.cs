using ResInv.Core.Inversion;
using ResInv.Formats.Output;

namespace ResInv.Formats.Results;

/// <summary>Writes <c>model.csv</c>, or a table like it: one row for each cell that is not masked.</summary>
internal static class ModelCsvWriter
{
    public static void Write(string path, ResistivityModel model, IEnumerable<Quantity> extra)
    {
        List<Quantity> columns = ModelColumns.Places(model);
        int places = columns.Count;
        columns.AddRange(ModelColumns.Values(model));
        columns.AddRange(extra);
        columns.AddRange(ModelColumns.Distance(model));
        using var csv = new CsvWriter(path, columns.ConvertAll(column => column.Name));
        foreach (int cell in ModelColumns.Known(model))
        {
            for (int n = 0; n < columns.Count; n++)
            {
                // Map coordinates need twelve digits.
                csv.Number(columns[n].Values[cell], n < places ? "G12" : "G9");
            }

            csv.EndRow();
        }
    }
}
