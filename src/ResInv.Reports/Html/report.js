// Fills the page.
"use strict";

const blue = "#0072b2";
const log = (title, [low, high]) => axis(title, { type: "log", minorloglabels: "complete", dtick: high > 100 * low ? 1 : high > 5 * low ? "D2" : undefined });

// Pairs that agree to the last digit are drawn at 0.001 %.
function drawReciprocals(pairs, limit) {
    const stride = Math.ceil(pairs.length / 10000), shown = range(pairs.length / 2).filter(p => p % stride === 0);
    const x = shown.map(p => pairs[2 * p]), y = shown.map(p => Math.max(0.001, 100 * pairs[2 * p + 1])), ends = [least(x), most(x)];
    draw(add(document.getElementById("quality"), "div", "chart"), `Reciprocal pairs${stride > 1 ? `, one in ${stride}` : ""}${limit ? ", and the limit on their difference" : ""}`, 340, [
        { x, y, mode: "markers", marker: { size: 4, color: blue, opacity: 0.5 }, hovertemplate: "%{x:.3r} Ω, %{y:.2r} %<extra></extra>" },
        { x: limit ? ends : [], y: [100 * limit, 100 * limit], mode: "lines", line: { color: "#d55e00", dash: "dash" }, hoverinfo: "skip" },
    ], { xaxis: log("Resistance (Ω)", ends), yaxis: log("Difference (%)", [least(y), most(y)]) });
}

function drawFit(fit) {
    const source = index => fit.lines[index] > 0 ? `line ${fit.lines[index]} of the file` : `reading ${index + 1}`;
    if (fit.tiles) {
        const tiles = fit.tiles.map(([index, left, right, top, bottom]) => ({ index, x: [left, right, right, left], y: [top, top, bottom, bottom], where: source(index) }));
        for (const quantity of fit.quantities) {
            draw(add(document.getElementById("pseudosections"), "div", "chart"), quantity.label, 280, mosaic(tiles, quantity), {
                margin: { l: 70, r: 130, t: 38, b: 52 },
                xaxis: axis("Distance (m)", { range: [model.u[0] + model.shift[0], model.u[nu] + model.shift[0]], showgrid: false }),
                yaxis: axis("Pseudo-depth (m)", { range: [most(tiles.map(tile => tile.y[2])), 0], showgrid: false }),
            });
        }
    }

    // Tens of thousands of markers would make the page sluggish; the histogram still counts every reading.
    const [measured, predicted] = fit.quantities, stride = Math.ceil(measured.values.length / 5000);
    const points = range(measured.values.length).filter(d => d % stride === 0 && measured.values[d] > 0 && predicted.values[d] > 0 && Number.isFinite(measured.values[d]));
    const x = points.map(d => measured.values[d]), y = points.map(d => predicted.values[d]), ends = [least([...x, ...y]), most([...x, ...y])];
    draw(document.getElementById("crossplot"), stride > 1 ? `One reading in ${stride}` : "Apparent resistivity", 310, [
        { x, y, mode: "markers", marker: { size: 4, color: blue, opacity: 0.5 }, hoverinfo: "text", text: points.map(d => `${reading(measured, d)}<br>${reading(predicted, d)}<br>${source(d)}`) },
        { x: ends, y: ends, mode: "lines", line: { color: "#222", width: 1 }, hoverinfo: "skip" },
    ], { xaxis: log("Measured (Ω·m)", ends), yaxis: log("Predicted (Ω·m)", ends) });
    draw(document.getElementById("histogram"), "Residuals", 310, [{ type: "bar", x: fit.histogram.centres, y: fit.histogram.counts, marker: { color: blue } }], {
        xaxis: axis("Misfit / error", { tickvals: [-6, -3, 0, 3, 6], ticktext: ["≤ −6", "−3", "0", "3", "≥ 6"] }), yaxis: axis("Readings"),
    });
    draw(document.getElementById("convergence"), "Convergence", 310, [{ y: fit.chi2, mode: "lines+markers", line: { color: blue } }], {
        xaxis: axis("Iteration", { dtick: Math.ceil(fit.chi2.length / 8) }), yaxis: log("χ²", [least(fit.chi2), most(fit.chi2)]),
    });
}

// Tells the value of the cell under the cursor, in a section that is already drawn.
function watchSection(figure) {
    const svg = figure.querySelector("svg"), tip = add(figure, "div", "tip"), quantity = model.quantities[figure.dataset.quantity];
    const [left, right, bottom, top, first, last, low, high] = figure.dataset.frame.split(",").map(Number);
    const interval = (edges, value) => edges.findIndex((edge, n) => edge <= value && value < edges[n + 1]);
    svg.onpointerleave = () => tip.innerHTML = "";
    svg.onpointermove = event => {
        const at = new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse());
        const u = first + (last - first) * (at.x - left) / (right - left) - model.shift[0], z = low + (high - low) * (at.y - bottom) / (top - bottom);
        const i = interval(model.u, u), along = (u - model.u[i]) / (model.u[i + 1] - model.u[i]);
        const k = interval(model.depth, (1 - along) * groundAt(i, 0) + along * groundAt(i + 1, 0) - z), index = node(i, 0, k);
        const known = at.x >= left && at.x <= right && at.y <= bottom && i >= 0 && k >= 0 && !Number.isNaN(quantity.values[index]);
        tip.innerHTML = known ? `${reading(quantity, index)}<br>${whereIs(i, 0, k)}${model.visibility[index] < 0.5 ? "<br>poorly covered" : ""}` : "";
        Object.assign(tip.style, { left: `${Math.min(event.clientX + 14, innerWidth - tip.offsetWidth - 20)}px`, top: `${event.clientY + 14}px` });
    };
}

// The figures are in the page already. A volume also gets an explorer, which shows one quantity at a time.
function drawModel(parent) {
    if (model.dimension === 2) {
        const sections = document.querySelectorAll("figure[data-frame]");
        sections.forEach(watchSection);
        add(parent, "p", "hint", sections.length ? "Point at a section for the value of its cell." : "");
        return;
    }

    add(parent, "h3", "", "Explore the cells");
    const control = add(parent, "label", "control");
    add(control, "span", "", "Show");
    const choice = add(control, "select"), show = volumeView(parent);
    model.quantities.forEach(quantity => add(choice, "option", "", quantity.label));
    choice.onchange = () => show(model.quantities[choice.selectedIndex]);
    choice.onchange();
}

if (data.reciprocals.pairs) {
    drawReciprocals(unpack(data.reciprocals.pairs), data.reciprocals.limit);
}

if (data.fit) {
    drawFit(data.fit);
}

drawModel(document.getElementById("model"));
Promise.all(drawing).then(() => document.body.dataset.drawn = drawing.length);
