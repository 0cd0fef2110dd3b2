using ResInv.Core.Quality;
using ResInv.Formats.Surveys;
using ResInv.Formats.Toml;

namespace ResInv.Workflows.Settings;

/// <summary>A file of readings to leave out, which is read at once.</summary>
internal sealed class ExclusionKind() : Kind<Exclusions>("FILE")
{
    internal override object Parse(IReadOnlyList<string> words, Func<string, Exception> refuse) => ExclusionFile.Read(words[0]);

    internal override object Read(TomlTable table, string key) => ExclusionFile.Read(table.Path(key)!);

    internal override IEnumerable<string> FilesOf(object value) => ((Exclusions)value).Source is { Length: > 0 } file ? [file] : [];

    internal override object Fingerprint(object value) => true;
}
