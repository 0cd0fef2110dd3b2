using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Xml.Linq;
using ResInv.Tests.Support;

namespace ResInv.Tests.Structure;

/// <summary>The layout of docs/architecture.md.</summary>
public class LayerTests
{
    /// <summary>Each project may use only those before it.</summary>
    private static readonly string[] Order =
    [
        "ResInv.Compute", "ResInv.Compute.Ilgpu", "ResInv.Core", "ResInv.Formats", "ResInv.Reports", "ResInv.Workflows",
        "ResInv.Workbench", "ResInv.Cli",
    ];

    [Fact]
    public void EachProjectUsesOnlyThoseBeforeIt()
    {
        string[] projects = [.. ((string[])["kernels", "src"]).SelectMany(top => Directory.GetDirectories(Needs.Bundled(top)))
            .SelectMany(folder => Directory.GetFiles(folder, "*.csproj"))];

        Assert.True(projects.Length >= 6);
        Assert.All(projects, project =>
        {
            int place = Array.IndexOf(Order, Path.GetFileNameWithoutExtension(project));
            Assert.True(place >= 0, "A new project needs its place in the order.");
            Assert.All(
                XDocument.Load(project).Descendants("ProjectReference"),
                used => Assert.Contains(Path.GetFileNameWithoutExtension(used.Attribute("Include")!.Value), Order[..place]));
        });
    }

    [Theory]
    [InlineData("ResInv.Core", "System.Console System.IO.File System.IO.FileInfo System.IO.FileStream System.IO.Directory System.IO.DirectoryInfo")]
    [InlineData("ResInv.Core", "System.IO.StreamReader System.IO.StreamWriter System.Diagnostics.Process")]
    [InlineData("ResInv.Formats", "System.Console ResInv.Core.Inversion.Inverter ResInv.Core.Forward.Simulator")]
    [InlineData("ResInv.Reports", "System.Console")]
    public void ALibraryKeepsToItsJob(string library, string forbidden)
    {
        using var file = new PEReader(File.OpenRead(Path.Combine(AppContext.BaseDirectory, library + ".dll")));
        MetadataReader metadata = file.GetMetadataReader();
        string[] used = [.. metadata.TypeReferences.Select(metadata.GetTypeReference)
            .Select(type => $"{metadata.GetString(type.Namespace)}.{metadata.GetString(type.Name)}")];

        Assert.Contains("System.String", used);
        Assert.Empty(used.Intersect(forbidden.Split(' ')));
    }
}
