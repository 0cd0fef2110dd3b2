// The parts that the report's charts share.
"use strict";

const data = JSON.parse(document.getElementById("data").textContent);
const config = { responsive: true, displaylogo: false, modeBarButtonsToRemove: ["select2d", "lasso2d", "autoScale2d"] };
const drawing = [];

function unpack(text) {
    return new Float32Array(Uint8Array.from(atob(text), c => c.charCodeAt(0)).buffer);
}

// plotly reads a little HTML in its labels.
function plain(text) {
    return text.replace(/[&<>]/g, c => `&#${c.charCodeAt(0)};`).replace(/%\{/g, "%&#123;");
}

const digits = (value, count = 3) => String(Number(value.toPrecision(count)));
const metres = value => `${Number(value.toFixed(2))} m`;
const range = count => Array.from({ length: count }, (_, n) => n);
const middle = (edges, n) => (edges[n] + edges[n + 1]) / 2;
const least = values => values.reduce((a, b) => Math.min(a, b), Infinity);
const most = values => values.reduce((a, b) => Math.max(a, b), -Infinity);
const reading = (quantity, index) => `${plain(quantity.label)}: <b>${digits(quantity.values[index], 4)} ${plain(quantity.unit)}</b>`;

function add(parent, tag, className = "", text = "") {
    return parent.appendChild(Object.assign(document.createElement(tag), { className, textContent: text }));
}

function axis(title, more = {}) {
    return { title: { text: plain(title), standoff: 8, font: { size: 14 } }, showline: true, linecolor: "#444", mirror: true, ticks: "outside", zeroline: false, exponentformat: "none", automargin: true, ...more };
}

function draw(element, title, height, traces, layout) {
    element.style.height = `${height}px`;
    drawing.push(Plotly.react(element, traces, {
        title: { text: plain(title), font: { size: 15 }, y: 1, yanchor: "top", pad: { t: 14 } },
        font: { family: getComputedStyle(document.body).fontFamily, size: 13, color: "#222" },
        modebar: { orientation: "v" }, separators: ".\u2009", height, margin: { l: 70, r: 30, t: 38, b: 52 }, showlegend: false, hovermode: "closest", hoverlabel: { bgcolor: "#fff", font: { color: "#222" } }, uirevision: "kept", ...layout,
    }, config));
}

// A value's place on its colour scale, from 0 to 1.
function fraction(quantity, value) {
    const place = quantity.log ? Math.log : x => x;
    const along = (place(value) - place(quantity.low)) / (place(quantity.high) - place(quantity.low));
    return quantity.cyclic ? along - Math.floor(along) : Math.min(1, Math.max(0, along));
}

function colouring(quantity) {
    return {
        cmin: 0, cmax: 1,
        colorscale: quantity.colours.map((colour, n) => [n / (quantity.colours.length - 1), colour]),
        colorbar: {
            title: { text: plain(quantity.caption), side: "right", font: { size: 13 } }, thickness: 14, outlinewidth: 0, ticks: "outside", ypad: 0,
            tickvals: quantity.ticks.map(tick => quantity.cyclic ? tick / quantity.high : fraction(quantity, tick)), ticktext: quantity.ticks.map(tick => digits(tick, 6)),
        },
    };
}

// Tiles ({ index, x, y, where }) become one filled trace per colour, under unseen markers that carry the values. Poorly covered ones are left out.
function mosaic(tiles, quantity, visibility) {
    const fills = new Map(), shown = tiles.filter(tile => !Number.isNaN(quantity.values[tile.index]) && !(visibility && visibility[tile.index] < 0.5));
    for (const tile of shown) {
        const colour = quantity.colours[Math.min(quantity.colours.length - 1, Math.floor(fraction(quantity, quantity.values[tile.index]) * quantity.colours.length))] ?? "#b0b0b0";
        if (!fills.has(colour)) {
            fills.set(colour, { x: [], y: [], mode: "lines", fill: "toself", fillcolor: colour, line: { color: colour, width: 0.7, simplify: false }, hoverinfo: "skip" });
        }

        fills.get(colour).x.push(...tile.x, tile.x[0], null);
        fills.get(colour).y.push(...tile.y, tile.y[0], null);
    }

    const centre = corners => (corners[0] + corners[1] + corners[2] + corners[3]) / 4;
    return [...fills.values(), {
        name: "values", mode: "markers", hoverinfo: "text", x: shown.map(tile => centre(tile.x)), y: shown.map(tile => centre(tile.y)),
        text: shown.map(tile => `${reading(quantity, tile.index)}<br>${tile.where}`),
        marker: { size: 1, opacity: 0, maxdisplayed: 1, color: [0], showscale: true, ...colouring(quantity) },
    }];
}

function dots(x, y, size) {
    return { x, y, mode: "markers", marker: { size, color: "#000", line: { color: "#fff", width: 0.5 } }, hoverinfo: "skip", cliponaxis: false };
}

// The model's geometry. Cells are numbered with depth fastest, then v, then u.
const model = data.model;
const [nu, nv, nz] = [model.u, model.v, model.depth].map(edges => edges.length - 1);
const node = (i, j, k) => (i * nv + j) * nz + k;
const groundAt = (i, j) => model.ground[i * (nv + 1) + j];
model.ground = unpack(model.ground);
model.visibility = unpack(model.visibility);
for (const quantity of [...model.quantities, ...data.fit?.quantities ?? []]) {
    quantity.values = unpack(quantity.values);
}

function toUser(u, v) {
    const [x, y, cos, sin] = model.frame;
    return [x + u * cos - v * sin, y + u * sin + v * cos];
}

function toLocal(x, y) {
    const [east, north, cos, sin] = model.frame;
    return [(x - east) * cos + (y - north) * sin, (y - north) * cos - (x - east) * sin];
}

function whereIs(i, j, k) {
    const [x, y] = toUser(middle(model.u, i), middle(model.v, j)), depth = middle(model.depth, k);
    const ground = (groundAt(i, j) + groundAt(i + 1, j) + groundAt(i, j + 1) + groundAt(i + 1, j + 1)) / 4;
    return `x ${metres(x)}${model.dimension === 3 || model.turned ? `, y ${metres(y)}` : ""}<br>depth ${metres(depth)}, elevation ${metres(ground - depth)}`;
}

// Draws a volume's vertical section along u (direction 0) or v (1), at true scale unless that is too thin to read.
function drawSection(element, title, quantity, direction, index) {
    const edges = direction ? model.v : model.u, across = direction ? model.u : model.v, shift = model.shift[direction], x = edges.map(edge => edge + shift);
    const ground = edges.map((_, n) => direction ? (groundAt(index, n) + groundAt(index + 1, n)) / 2 : (groundAt(n, index) + groundAt(n, index + 1)) / 2);
    const tiles = range(edges.length - 1).flatMap(n => {
        // Another program's cells span many layers of their grid, and are joined again to keep the page light.
        const [i, j] = direction ? [index, n] : [n, index], same = (values, k) => values[node(i, j, k)] === values[node(i, j, k - 1)];
        const tops = range(nz + 1).filter(k => k % nz === 0 || !model.resampled || !same(quantity.values, k) || !same(model.visibility, k));
        return tops.slice(1).map((end, m) => {
            const top = model.depth[tops[m]], bottom = model.depth[end], where = whereIs(i, j, (tops[m] + end - 1) >> 1);
            return { index: node(i, j, tops[m]), x: [x[n], x[n + 1], x[n + 1], x[n]], y: [ground[n] - top, ground[n + 1] - top, ground[n + 1] - bottom, ground[n] - bottom], where };
        });
    });
    const electrodes = model.electrodes.map(([east, north, z]) => [...toLocal(east, north), z])
        .filter(e => Math.abs(e[1 - direction] - middle(across, index)) <= 0.51 * (across[index + 1] - across[index]));
    const low = least(model.ground) - model.depth[nz], high = most(model.ground), natural = Math.max(200, element.clientWidth - 200) * (high - low) / (x.at(-1) - x[0]);
    const stretch = natural < 120 ? Math.ceil(140 / natural) : 1;
    draw(element, title, Math.round(Math.min(320, Math.max(170, 1.05 * natural * stretch))) + 90, [
        ...mosaic(tiles, quantity, quantity.masked && model.visibility),
        { x, y: ground, mode: "lines", line: { color: "#222", width: 1.2 }, hoverinfo: "skip" },
        dots(electrodes.map(e => e[direction] + shift), electrodes.map(e => e[2]), 5),
    ], {
        margin: { l: 70, r: 130, t: 38, b: 52 }, hoverdistance: 40,
        xaxis: axis(model.labels[direction], { range: [x[0], x.at(-1)], showgrid: false, constrain: "domain" }),
        yaxis: axis(stretch > 1 ? `Elevation (m), ×${stretch}` : "Elevation (m)", { range: [low, high + 0.04 * (high - low)], showgrid: false, constrain: "domain", scaleanchor: "x", scaleratio: stretch }),
    });
}
