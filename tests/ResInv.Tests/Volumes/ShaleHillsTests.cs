using ResInv.Core.Forward;
using ResInv.Core.Inversion;
using ResInv.Formats;
using ResInv.Formats.Results;
using ResInv.Tests.Support;

namespace ResInv.Tests.Volumes;

public class ShaleHillsTests
{
    [Fact]
    public void TheBundledLinesRecoverEveryPodInItsPlace()
    {
        using var folder = new Workspace();
        Assert.InRange(folder.Volume(Needs.Bundled("examples/shale-hills/lines.csv")).Summary.Number("chi2"), 0.8, 1.2);
        EarthModel truth = EarthModelFile.Read(Needs.Bundled("meshes/shale-hills-pods.toml"));
        Body[] pods = [.. truth.Bodies.Where(body => double.IsFinite(body.X.Low))];

        // The layer that holds the pods, under the lines. A cell counts as found below the geometric mean of pod and host.
        ModelCell[] layer =
        [
            .. ResultFolder
                .Read(folder["out"])
                .Model!.Cells.Where(cell => cell is { Depth: > 2 and < 4.5, X: > 5 and < 65, Y: > 0 and < 13.5 }),
        ];
        const double threshold = 200;
        Assert.Equal(3, pods.Length);
        foreach (Body pod in pods)
        {
            Assert.InRange(Mean(layer.Where(cell => Outside(pod, cell) == 0)), 60, threshold);
            ModelCell[] found = Array.FindAll(layer, cell =>
                cell.Resistivity < threshold && pods.MinBy(other => Outside(other, cell)) == pod
            );
            Assert.Equal((pod.X.Low + pod.X.High) / 2, found.Average(cell => cell.X), 1.5);
            Assert.Equal((pod.Y.Low + pod.Y.High) / 2, found.Average(cell => cell.Y), 1.5);
        }

        ModelCell[] host = Array.FindAll(layer, cell => pods.All(pod => Outside(pod, cell) > 2));
        Assert.InRange(Mean(host), 320, 520);
        Assert.DoesNotContain(host, cell => cell.Resistivity < threshold);

        static double Mean(IEnumerable<ModelCell> cells) => Math.Exp(cells.Average(cell => Math.Log(cell.Resistivity)));

        static double Outside(Body pod, ModelCell cell) =>
            double.Hypot(cell.X - Math.Clamp(cell.X, pod.X.Low, pod.X.High), cell.Y - Math.Clamp(cell.Y, pod.Y.Low, pod.Y.High));
    }
}
