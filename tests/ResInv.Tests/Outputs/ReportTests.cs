using System.Net;
using System.Text.RegularExpressions;
using ResInv.Core.Inversion;
using ResInv.Formats.Output;
using ResInv.Formats.Results;
using ResInv.Reports;
using ResInv.Tests.Support;

namespace ResInv.Tests.Outputs;

public sealed partial class ReportTests : IDisposable
{
    private readonly Workspace _work = new();

    private string Out => _work["out"];

    public void Dispose() => _work.Dispose();

    [Fact]
    public void ReportRebuildsTheSamePageFromTheStoredResultAlone()
    {
        ResultWriter.Write(Out, Samples.Line);
        Directory.CreateDirectory(_work["copy"]);
        File.Copy(_work["out/result.h5"], _work["copy/result.h5"]);
        Workspace.Succeed("report", _work["copy"]);

        Assert.Equal(File.ReadAllText(_work["out/report.html"]), File.ReadAllText(_work["copy/report.html"]));
    }

    [Fact]
    public void ARebuiltReportGoesWithItsResult()
    {
        ResultFolder.Write(Out, Samples.Line);
        Workspace.Succeed("report", Out, "--title", "North field");
        Assert.Contains("<h1>North field</h1>", File.ReadAllText(_work["out/report.html"]));

        ResultFolder.Write(Out, Samples.Volume());
        Assert.Empty(Directory.GetFiles(Out, "report*"));
    }

    [Theory]
    [InlineData("", "holds no result.h5")]
    [InlineData("missing", "no such folder")]
    public void AMissingResultIsBadInput(string name, string cause)
    {
        Outcome outcome = Workspace.Resinv("report", _work[name]);

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains(cause, outcome.Error);
    }

    [Fact]
    public void SectionsAloneNeedNoScript()
    {
        ResultWriter.Write(Out, new StoredResult { Sections = Samples.Line.Sections });
        string html = File.ReadAllText(_work["out/report.html"]);

        Assert.Contains("About 12.5 m³", WebUtility.HtmlDecode(html));
        Assert.Contains("src=\"data:image/png;base64,", html);
        Assert.DoesNotContain("<script", html);
    }

    [Fact]
    public void ALineShowsValuesUnderTheCursorAndUsersTextAsText()
    {
        ModelCell cell = Samples.Line.Model!.Cells[(8 * Samples.Line.Model.Grid!.Shape.Nz) + 2];
        double distance = (0.6 * (cell.X - 512000)) + (0.8 * (cell.Y - 5403000));
        JsonMap seen = Browse(
            Samples.Line,
            FormattableString.Invariant(
                $$"""
                const figure = document.querySelector("figure[data-frame]"), svg = figure.querySelector("svg");
                const [left, right, bottom, top, first, last, low, high] = figure.dataset.frame.split(",").map(Number);
                const at = new DOMPoint(left + (right - left) * ({{distance}} - first) / (last - first), bottom + (top - bottom) * ({{cell.Z}} - low) / (high - low))
                    .matrixTransform(svg.getScreenCTM());
                svg.dispatchEvent(new PointerEvent("pointermove", { clientX: at.x, clientY: at.y }));
                return {
                    hover: figure.querySelector(".tip").textContent, title: document.title, heading: document.querySelector("h1").textContent, images: document.images.length,
                    drawn: [...document.querySelectorAll(".drawn text")].map(t => t.textContent.trim()),
                    parts: [...document.querySelectorAll("h2")].map(h => h.textContent), charts: [...document.querySelectorAll(".gtitle")].map(t => t.textContent),
                };
                """
            )
        );

        Assert.Contains(FormattableString.Invariant($"Resistivity: {cell.Resistivity:G4} Ω·m"), seen.Text("hover"));
        Assert.Equal((Samples.Hostile, Samples.Hostile, 1), (seen.Text("title"), seen.Text("heading"), seen.Number("images")));
        Assert.Equal(
            ["Findings", "Warnings", "Data quality", "Fit", "Section", Samples.Hostile, "Repeating the run"],
            seen.List<string>("parts")
        );
        Assert.Contains(Samples.Hostile, seen.List<string>("drawn"));
        Assert.Contains(seen.List<string>("charts"), title => title.StartsWith("Reciprocal pairs", StringComparison.Ordinal));
        Assert.Contains("Measured apparent resistivity", seen.List<string>("charts"));
    }

    [Fact]
    public void AVolumeFollowsItsDepthSliderAndTurns()
    {
        JsonMap seen = Browse(
            Samples.Volume(),
            """
            const slider = document.getElementById("depth-slider"), block = document.getElementById("block");
            slider.value = 2;
            slider.dispatchEvent(new Event("input"));
            slider.dispatchEvent(new Event("change"));
            await Plotly.relayout(block, { "scene.camera.eye": { x: 2, y: 0, z: 1 } });
            const cells = document.querySelector("#model .chart").data.find(trace => trace.name === "values");
            return { first: cells.text[0], cells: cells.x.length, faces: block.data[0].i.length, eye: block._fullLayout.scene._scene.getCamera().eye.x };
            """
        );

        // The third cell is the first of the third layer. Five of the six columns are not masked.
        Assert.StartsWith("Resistivity: <b>12 Ω·m", seen.Text("first"));
        Assert.Equal(5 * 4, seen.Number("cells"));
        Assert.Equal(2 * ((5 * 4) + (5 * 3) + (4 * 3)), seen.Number("faces"));
        Assert.Equal(2, seen.Number("eye"), 1e-3);
    }

    [Fact]
    public void ANarrowWindowNeedsNoSidewaysScrollingAndTheVerdictComesFirst()
    {
        StoredResult doubtful = Samples.Line with { Verdict = Verdict.Good.With(Grade.Doubtful, "The fit is poor.") };
        JsonMap seen = Browse(
            doubtful,
            """
            return { over: document.documentElement.scrollWidth - innerWidth, first: document.querySelector("nav + *").innerText };
            """,
            width: 500
        );

        Assert.True(seen.Number("over") <= 0, $"The page is {seen.Number("over")} pixels too wide.");
        Assert.Matches(@"^Verdict: doubtful[\s\S]*The fit is poor\.", seen.Text("first"));
    }

    [GeneratedRegex("<pre id=\"seen\">([^<]*)</pre>")]
    private static partial Regex Seen();

    /// <summary>
    /// Opens a result's report in Chromium, requires that nothing fails or is requested, and returns what a script then finds.
    /// </summary>
    private JsonMap Browse(StoredResult result, string script, int width = 1200)
    {
        string chromium = Needs.Program("chromium", "chromium");
        ResultWriter.Write(Out, result);
        const string Watch = """
            <script>
            const faults = [];
            addEventListener("error", e => faults.push(e.message ?? "a resource failed"), true);
            addEventListener("unhandledrejection", e => faults.push(String(e.reason)));
            addEventListener("securitypolicyviolation", e => faults.push(`requested ${e.blockedURI}`));
            console.error = (...words) => faults.push(words.join(" "));
            </script>
            """;
        string probe = $$"""
            <script>
            Promise.resolve().then(() => Promise.all(drawing)).then(async () => { {{script}} }).catch(e => void faults.push(String(e))).then(seen => {
                faults.push(...performance.getEntriesByType("resource").map(entry => `loaded ${entry.name}`));
                document.documentElement.replaceChildren(Object.assign(document.createElement("pre"), { id: "seen", textContent: JSON.stringify({ ...seen, faults }) }));
            });
            </script>
            """;
        string html = File.ReadAllText(_work["out/report.html"]);
        string page = _work.Write(
            "probed.html",
            html.Insert(html.LastIndexOf("</body>", StringComparison.Ordinal), probe)
                .Insert(html.IndexOf("<title>", StringComparison.Ordinal), Watch)
        );
        Outcome outcome = Samples.Run(
            chromium,
            [
                "--headless",
                "--use-angle=swiftshader",
                "--enable-unsafe-swiftshader",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--host-resolver-rules=MAP * ~NOTFOUND",
                $"--user-data-dir={_work["profile"]}",
                $"--window-size={width},900",
                "--virtual-time-budget=1500",
                "--dump-dom",
                .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : (string[])[],
                new Uri(page).AbsoluteUri,
            ]
        );

        Match found = Seen().Match(outcome.Output);
        Assert.True(found.Success, $"The page did not finish: {outcome.Error}");
        JsonMap seen = Json.Parse(WebUtility.HtmlDecode(found.Groups[1].Value));
        Assert.Equal("", string.Join('\n', seen.List<string>("faults")));
        return seen;
    }
}
