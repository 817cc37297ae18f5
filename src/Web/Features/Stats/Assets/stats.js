// Draws the series that the page brings, and for the live plot follows the endless CSV.
import { pageSignal } from "./page-life.js";

/** @typedef {{ name: string, x: string[], y: (number | null)[] }} Trace */

const signal = pageSignal();
const plot = /** @type {HTMLElement} */ (document.getElementById("plot"));
const { name = "", library = "", stream = "" } = plot.dataset;
/** @type {Trace[]} */
let traces = JSON.parse(plot.dataset.traces ?? "[]");

if (!("Plotly" in window)) {
  await new Promise((onload) => document.head.append(Object.assign(document.createElement("script"), { src: library, onload })));
}
/** @type {{ react(plot: HTMLElement, traces: object[], layout: object, config: object): Promise<unknown>, purge(plot: HTMLElement): void }} */
const Plotly = Reflect.get(window, "Plotly");

const figures = document.querySelectorAll(".scores dd");
const unit = name === "bandwidth" || name === "livebw" ? "B/s" : "B";
const others = [
  "#4fbf87", "#b58cf0", "#e5c04b", "#ef7fa8", "#4cc4cf", "#8d97a8", "#a3c94f",
  "#c98d6b", "#7986e8", "#e06c5e", "#2a9088", "#c94fc0", "#8c8a3a", "#9fc6e8",
];

/** @param {string} variable */
const colour = (variable) => getComputedStyle(plot).getPropertyValue(`--${variable}`).trim();

/**
 * @param {Trace} trace
 * @param {number} index
 */
function styled(trace, index) {
  const color = [colour("accent"), colour("sponsor"), ...others][index % (others.length + 2)];
  const common = { ...trace, hovertemplate: `%{y:.3~s}${unit}`, marker: { color, size: 4 } };
  if (name === "monthly") {
    return { ...common, type: "bar" };
  }

  // A line alone would not show a sample between two gaps.
  const isSparse = trace.y.filter((value) => value !== null).length < 30;
  const line = { ...common, type: "scatter", mode: isSparse ? "lines+markers" : "lines", line: { color, width: 1.6 } };
  if (name !== "archive") {
    return line;
  }

  // A day on which a disk was not mounted is bridged, but before its first day a section was empty.
  const before = [...new Set(traces.flatMap((other) => other.x))].filter((day) => day < trace.x[0]).sort();
  return { ...line, x: [...before, ...trace.x], y: [...before.map(() => 0), ...trace.y], stackgroup: "all", stackgaps: "interpolate" };
}

function draw() {
  const axis = { gridcolor: colour("line"), linecolor: colour("line"), zerolinecolor: colour("line"), automargin: true };
  const layout = {
    // Keeps the reader's zoom while data is added.
    uirevision: name,
    font: { family: "Inter, system-ui, sans-serif", color: colour("dim") },
    paper_bgcolor: colour("panel"),
    plot_bgcolor: colour("panel"),
    margin: { t: 30, r: 8, b: 8, l: 8 },
    hovermode: "x unified",
    hoverlabel: { bgcolor: colour("raised"), font: { color: colour("text") } },
    modebar: { bgcolor: colour("panel"), color: colour("dim"), activecolor: colour("accent") },
    legend: { orientation: "h", y: -0.12, traceorder: "normal" },
    // With no data, Plotly would show the year 2000.
    xaxis: { ...axis, type: "date", showgrid: false, showticklabels: traces.some((trace) => trace.x.length > 0) },
    yaxis: { ...axis, rangemode: "tozero", autorangeoptions: { include: 1000 }, tickformat: "~s", ticksuffix: unit },
  };
  return Plotly.react(plot, traces.map(styled), layout, {
    responsive: true,
    displaylogo: false,
    displayModeBar: true,
    modeBarButtons: [["zoom2d", "pan2d", "zoomIn2d", "zoomOut2d", "resetScale2d", "toImage"]],
    toImageButtonOptions: { format: "png", filename: `lada-${name}`, scale: 2 },
  });
}

/** @param {number} bytes */
function speed(bytes) {
  const step = Math.min(Math.floor(Math.log10(Math.max(bytes, 1)) / 3), 3);
  return `${Number((bytes / 1000 ** step).toPrecision(3))} ${["B", "kB", "MB", "GB"][step]}/s`;
}

/** Reads until the stream is cut. Each begins with the last minute. */
async function follow() {
  const reader = (await fetch(stream, { signal })).body?.pipeThrough(new TextDecoderStream()).getReader();
  /** @type {string[][]} */
  let rows = [];
  let rest = "";
  for (let part = await reader?.read(); part?.value; part = await reader?.read()) {
    const lines = (rest + part.value).split("\n");
    rest = lines.pop() ?? "";
    rows = [...rows, ...lines.filter((line) => /^\d/.test(line)).map((line) => line.split(","))].slice(-60);
    traces = traces.map((trace, index) => ({ ...trace, x: rows.map(([time]) => time), y: rows.map((row) => Number(row[index + 1])) }));
    figures.forEach((figure, index) => (figure.textContent = speed(traces[index].y.at(-1) ?? 0)));
    await draw();
  }
}

await draw();
matchMedia("(prefers-color-scheme: light)").addEventListener("change", draw, { signal });
signal.addEventListener("abort", () => Plotly.purge(plot));
while (name === "livebw" && !signal.aborted) {
  await follow().catch(() => null);
  figures.forEach((figure) => (figure.textContent = "No answer"));
  await new Promise((resume) => setTimeout(resume, 3000));
}
