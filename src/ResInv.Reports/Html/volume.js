// A volume's depth slice, vertical sections and rotatable view, which follow three sliders.
"use strict";

const depthTitle = k => `Depth ${Number(model.depth[k].toFixed(2))}–${metres(model.depth[k + 1])}`;

function sectionTitle(direction, index) {
    const at = middle(direction ? model.u : model.v, index), [x, y] = direction ? toUser(at, model.v[0]) : toUser(model.u[0], at);
    return model.turned ? `Section from x = ${metres(x)}, y = ${metres(y)}` : direction ? `Section at x = ${metres(x)}` : `Section at y = ${metres(y)}`;
}

function drawSlice(element, quantity, [column, row, k]) {
    const path = corners => ({ x: corners.map(([u, v]) => toUser(u, v)[0]), y: corners.map(([u, v]) => toUser(u, v)[1]) });
    const box = (i, j, m, n) => path([[model.u[i], model.v[j]], [model.u[m], model.v[j]], [model.u[m], model.v[n]], [model.u[i], model.v[n]]]);
    const tiles = range(nu).flatMap(i => range(nv).map(j => ({ index: node(i, j, k), ...box(i, j, i + 1, j + 1), where: whereIs(i, j, k) })));
    const cut = ends => ({ ...path(ends), mode: "lines", line: { color: "#d55e00", width: 1.5, dash: "dash" }, hoverinfo: "skip" });
    const { x, y } = box(0, 0, nu, nv), natural = Math.max(200, element.clientWidth - 200) * (most(y) - least(y)) / (most(x) - least(x));
    draw(element, `${quantity.label}. ${depthTitle(k)}`, Math.round(Math.min(500, Math.max(170, natural))) + 90, [
        ...mosaic(tiles, quantity, quantity.masked && model.visibility),
        cut([model.u[0], model.u[nu]].map(u => [u, middle(model.v, row)])), cut([model.v[0], model.v[nv]].map(v => [middle(model.u, column), v])),
    ], {
        margin: { l: 70, r: 130, t: 38, b: 52 }, hoverdistance: 40,
        xaxis: axis("x (m)", { range: [least(x), most(x)], showgrid: false, constrain: "domain" }),
        yaxis: axis("y (m)", { range: [least(y), most(y)], showgrid: false, constrain: "domain", scaleanchor: "x" }),
    });
}

// The three cuts as one mesh, without the cells that the survey does not see.
function drawBlock(element, quantity, [column, row, layer]) {
    const mesh = { type: "mesh3d", x: [], y: [], z: [], i: [], j: [], k: [], intensity: [], text: [], hoverinfo: "text", intensitymode: "cell", lighting: { ambient: 1, diffuse: 0, specular: 0, fresnel: 0 }, ...colouring(quantity) };

    // WebGL has single precision, too little for map coordinates, so the scene is drawn about a round origin.
    const origin = toUser(middle(model.u, 0), middle(model.v, 0)).map(value => Math.abs(value) < 1e4 ? 0 : Math.floor(value / 100) * 100);
    const between = (edges, at) => (edges[Math.floor(at)] + edges[Math.ceil(at)]) / 2;
    function face(cell, corners) {
        const index = node(...cell), along = fraction(quantity, quantity.values[index]), first = mesh.x.length;
        if (Number.isNaN(along) || (quantity.masked && model.visibility[index] < 0.5)) {
            return;
        }

        for (const [i, j, k] of corners.map(offsets => offsets.map((offset, n) => cell[n] + offset))) {
            const [x, y] = toUser(between(model.u, i), between(model.v, j));
            mesh.x.push(x - origin[0]);
            mesh.y.push(y - origin[1]);
            mesh.z.push((groundAt(Math.floor(i), Math.floor(j)) + groundAt(Math.ceil(i), Math.ceil(j))) / 2 - between(model.depth, k));
        }

        const text = `${reading(quantity, index)}<br>${whereIs(...cell)}`;
        mesh.i.push(first, first);
        mesh.j.push(first + 1, first + 2);
        mesh.k.push(first + 2, first + 3);
        mesh.intensity.push(along, along);
        mesh.text.push(text, text);
    }

    range(nu).forEach(i => range(nv).forEach(j => face([i, j, layer], [[0, 0, 0.5], [1, 0, 0.5], [1, 1, 0.5], [0, 1, 0.5]])));
    range(nu).forEach(i => range(nz).forEach(k => face([i, row, k], [[0, 0.5, 0], [1, 0.5, 0], [1, 0.5, 1], [0, 0.5, 1]])));
    range(nv).forEach(j => range(nz).forEach(k => face([column, j, k], [[0.5, 0, 0], [0.5, 1, 0], [0.5, 1, 1], [0.5, 0, 1]])));
    const [x, y, z] = range(3).map(n => model.electrodes.map(e => e[n] - (origin[n] ?? 0)));

    // True proportions, in a box whose diagonal is fixed, so that the camera always holds all of it.
    const ends = [[...mesh.x, ...x], [...mesh.y, ...y], [...mesh.z, ...z]].map(values => values.length ? [least(values), most(values)] : [0, 1]);
    const spans = ends.map(([low, high]) => Math.max(high - low, 1e-3)), size = Math.hypot(...spans) / 1.5;
    const aspectratio = { x: spans[0] / size, y: spans[1] / size, z: spans[2] / size };
    const label = (name, n) => ({ range: ends[n], nticks: Math.max(3, Math.round(7 * spans[n] / size)), title: { text: origin[n] ? `${name} − ${origin[n]} (m)` : `${name} (m)` } });
    draw(element, "The three cuts, without poorly covered cells", 560, [mesh, { type: "scatter3d", mode: "markers", x, y, z, marker: { size: 1.5, color: "#000" }, hoverinfo: "skip" }], {
        margin: { l: 0, r: 130, t: 38, b: 10 },
        scene: { aspectmode: "manual", aspectratio, xaxis: label("x", 0), yaxis: label("y", 1), zaxis: label("Elevation", 2), camera: { eye: { x: -1.1, y: -1.45, z: 0.9 }, center: { x: 0, y: 0, z: -0.1 } } },
    });
}

// Builds the controls and charts, and returns the function that shows a quantity in them.
function volumeView(parent) {
    const at = [...model.start];
    let shown;
    function cutter(n, count, name, title, redraw) {
        const control = add(parent, "label", "control");
        add(control, "span", "", name);
        const input = Object.assign(add(control, "input"), { type: "range", id: `${["column", "row", "depth"][n]}-slider`, min: 0, max: count - 1, value: at[n] });
        const output = add(control, "output", "", title(at[n])), chart = add(parent, "div", "chart");
        input.oninput = () => {
            at[n] = Number(input.value);
            output.textContent = title(at[n]);
            redraw(chart);
        };
        input.onchange = () => show(shown);
        return () => redraw(chart);
    }

    const charts = [
        cutter(2, nz, "Depth slice", depthTitle, chart => drawSlice(chart, shown, at)),
        cutter(1, nv, "Section along", j => sectionTitle(0, j), chart => drawSection(chart, sectionTitle(0, at[1]), shown, 0, at[1])),
        cutter(0, nu, "Section across", i => sectionTitle(1, i), chart => drawSection(chart, sectionTitle(1, at[0]), shown, 1, at[0])),
    ];
    if (document.createElement("canvas").getContext("webgl")) {
        const block = Object.assign(add(parent, "div", "chart"), { id: "block" });
        add(parent, "p", "hint", "Drag to rotate, and scroll to zoom.");
        charts.push(() => drawBlock(block, shown, at));
    } else {
        add(parent, "p", "hint", "The rotatable view needs WebGL, which this browser has turned off.");
    }

    function show(quantity) {
        shown = quantity;
        charts.forEach(redraw => redraw());
    }

    return show;
}
