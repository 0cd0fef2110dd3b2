using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using ResInv.Tests.Support;

namespace ResInv.Tests.Architecture;

/// <summary>The layout of docs/architecture.md.</summary>
public partial class LayerTests
{
    /// <summary>Each project may use only those before it.</summary>
    private static readonly string[] Order =
    [
        "ResInv.Compute",
        "ResInv.Compute.Ilgpu",
        "ResInv.Core",
        "ResInv.Formats",
        "ResInv.Reports",
        "ResInv.Workflows",
        "ResInv.Workbench",
        "ResInv.Cli",
    ];

    [Fact]
    public void EachProjectUsesOnlyThoseBeforeIt()
    {
        string[] projects =
        [
            .. ((string[])["kernels", "src"])
                .SelectMany(top => Directory.GetDirectories(Needs.Bundled(top)))
                .SelectMany(folder => Directory.GetFiles(folder, "*.csproj")),
        ];

        Assert.True(projects.Length >= 6);
        Assert.All(projects, project =>
        {
            int place = Array.IndexOf(Order, Path.GetFileNameWithoutExtension(project));
            Assert.True(place >= 0, "A new project needs its place in the order.");
            Assert.All(XDocument.Load(project).Descendants("ProjectReference"), used =>
                Assert.Contains(Path.GetFileNameWithoutExtension(used.Attribute("Include")!.Value), Order[..place])
            );
        });
    }

    [Theory]
    [InlineData(
        "ResInv.Core",
        "System.Console System.IO.File System.IO.FileInfo System.IO.FileStream System.IO.Directory System.IO.DirectoryInfo"
    )]
    [InlineData("ResInv.Core", "System.IO.StreamReader System.IO.StreamWriter System.Diagnostics.Process")]
    [InlineData("ResInv.Formats", "System.Console ResInv.Core.Inversion.Inverter ResInv.Core.Forward.Simulator")]
    [InlineData("ResInv.Reports", "System.Console ResInv.Core.Inversion.Inverter ResInv.Core.Forward.Simulator")]
    [InlineData("ResInv.Workflows", "System.Console")]
    public void ALibraryKeepsToItsJob(string library, string forbidden)
    {
        using var file = new PEReader(File.OpenRead(Path.Combine(AppContext.BaseDirectory, library + ".dll")));
        MetadataReader metadata = file.GetMetadataReader();
        string[] used =
        [
            .. metadata
                .TypeReferences.Select(metadata.GetTypeReference)
                .Select(type => $"{metadata.GetString(type.Namespace)}.{metadata.GetString(type.Name)}"),
        ];

        Assert.Contains("System.String", used);
        Assert.Empty(used.Intersect(forbidden.Split(' ')));
    }

    [Theory]
    [InlineData("ResInv.Compute")]
    [InlineData("ResInv.Compute.Ilgpu")]
    [InlineData("ResInv.Core")]
    [InlineData("ResInv.Formats")]
    [InlineData("ResInv.Reports")]
    [InlineData("ResInv.Workflows")]
    public void NoLibraryMessageNamesAFlag(string library)
    {
        using var file = new PEReader(File.OpenRead(Path.Combine(AppContext.BaseDirectory, library + ".dll")));
        MetadataReader metadata = file.GetMetadataReader();
        List<string> texts = [];
        for (UserStringHandle text = metadata.GetNextHandle(default(UserStringHandle)); !text.IsNil; text = metadata.GetNextHandle(text))
        {
            texts.Add(metadata.GetUserString(text));
        }

        // A job's example is a whole command line.
        Assert.NotEmpty(texts);
        Assert.DoesNotContain(texts, text => Flag().IsMatch(text) && !text.StartsWith("resinv ", StringComparison.Ordinal));
    }

    [Fact]
    public void TheCommandLineSeesNoInternalsBelowTheJobs() =>
        Assert.All(Order[..Array.IndexOf(Order, "ResInv.Workflows")], library =>
            Assert.DoesNotContain(Assembly.Load(library).GetCustomAttributes<InternalsVisibleToAttribute>(), friend =>
                friend.AssemblyName == "resinv"
            )
        );

    // By folder, since the released InversionOptions.Anisotropy keeps its namespace, and is declared among the anisotropy's files.
    [Fact]
    public void AnisotropyBuildsOnInversionButNotTheReverse()
    {
        Assert.NotEmpty(FilesThatUse(by: "Anisotropy", of: "Inversion"));
        Assert.Empty(FilesThatUse(by: "Inversion", of: "Anisotropy"));
        Assert.Empty(FilesThatUse(by: "Forward", of: "Anisotropy"));
    }

    // Code can name another namespace's types only by importing or spelling that namespace.
    private static string[] FilesThatUse(string by, string of) =>
        [
            .. Directory
                .GetFiles(Needs.Bundled($"src/ResInv.Core/{by}"), "*.cs", SearchOption.AllDirectories)
                .Where(file => Regex.IsMatch(File.ReadAllText(file), $@"Core\.{of}\b|(?<![\w.]){of}\.[A-Z]")),
        ];

    [GeneratedRegex(@"(^|[\s'(])--[a-z]{2}")]
    private static partial Regex Flag();
}
