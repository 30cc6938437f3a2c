// Draws panels with Observable Plot. Users' text enters the document only as text nodes, and nothing has a script.
import * as Plot from "@observablehq/plot";
import { formatError, formatValue } from "../words/numbers.js";
import { printable } from "../words/printable.js";
import type { Axis, Panel, Point } from "./panels.js";

// The little of the DOM that is used here: the project is compiled without its types.
interface Element {
  textContent: string | null;
  setAttribute(name: string, value: string): void;
  append(...children: unknown[]): void;
}

const FRAME = { width: 520, height: 250 };
const MARGINS = { marginTop: 36, marginBottom: 48, marginLeft: 96 };
const CHART = { height: 240, marginTop: 28, marginRight: 16, marginBottom: 40, marginLeft: 64 };
const TITLE_HEIGHT = 36;
const FONT_SIZE = 13;
/** Room for one character of the font, a little above the average. */
const CHARACTER_WIDTH = 7.5;
/** Characters between two labels of an axis. */
const TICK_GAP = 3;
const LEAST_TICK_DISTANCE = 50;
/** More nines are counted for the reader. */
const MOST_SPELT_NINES = 6;
const LEGEND = { lineHeight: 19, indent: 44, longestName: 40, mostLines: 13 };
const LONGEST_TITLE = 90;
/** The categorical palette has this many colours; more series get a gradient. */
const PALETTE_SIZE = 10;
/** Points are marked while they are few enough to be told apart. */
const MOST_MARKED_POINTS = 40;

const shorten = (text: string, most: number) => printable(text.length > most ? `${text.slice(0, most - 1)}…` : text);

function tickText(value: number): string {
  const rounded = Number(value.toPrecision(12));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-3 || size >= 1e6) ? rounded.toExponential().replace("e+", "e") : String(rounded);
}

/** At most `most` powers of ten that enclose the values, by their exponents. */
function decadesOf(least: number, greatest: number, most: number): { low: number; high: number; exponents: number[] } {
  const [low, high] = [Math.floor(Math.log10(least)), Math.ceil(Math.log10(greatest))];
  const stride = Math.ceil((high - low) / most);
  return {
    low,
    high,
    exponents: Array.from({ length: Math.floor((high - low) / stride) + 1 }, (_, i) => high - i * stride),
  };
}

/** As many round values as there is room for, at a step of 1, 2 or 5 times a power of ten. */
function roundTicks(least: number, greatest: number, leastStep: number, fits: (ticks: number[]) => boolean): number[] {
  if (least === greatest) return [least];
  for (let exponent = Math.floor(Math.log10(leastStep)); ; exponent++) {
    for (const step of [1, 2, 5].map((digit) => digit * 10 ** exponent).filter((step) => step >= leastStep)) {
      const first = Math.ceil(least / step);
      const ticks = Array.from(
        { length: Math.floor(greatest / step + 1e-9) - first + 1 },
        (_, i) => (first + i) * step,
      );
      if (fits(ticks)) return ticks;
    }
  }
}

/** An axis with a `width` is horizontal. */
function scaleOf({ title, scale, zero }: Axis, values: readonly number[], width?: number): Plot.ScaleOptions {
  const most = width ? Math.min(8, Math.floor(width / LEAST_TICK_DISTANCE)) : 6;
  const label = shorten(title, LONGEST_TITLE);
  const common = { grid: true, labelArrow: "none", tickFormat: tickText } as const;
  const sorted = values.toSorted((a, b) => a - b);
  const [least, greatest] = [sorted[0], sorted[sorted.length - 1]];
  if (scale === "linear") {
    // Whole numbers get no ticks between them.
    const span = zero ? Math.max(greatest, 0) - Math.min(least, 0) : greatest - least;
    const leastStep = Math.max(span / (most + 2), values.every(Number.isInteger) ? 1 : 0);
    if (!width) return { ...common, label, zero, nice: true, ticks: Math.min(most, span / leastStep || 1) };
    const fits = ([first, second, ...rest]: number[]) => {
      const room = ((second - first) / span) * width;
      return (
        second === undefined ||
        [first, second, ...rest].every((tick) => CHARACTER_WIDTH * (tickText(tick).length + TICK_GAP) <= room)
      );
    };
    return { ...common, label, ticks: roundTicks(least, greatest, leastStep, fits) };
  }
  if (scale === "log") {
    const { low, high, exponents } = decadesOf(least, greatest, most);
    const ticks = exponents.map((exponent) => 10 ** exponent);
    return { ...common, label: `${label} (log scale)`, type: "log", domain: [10 ** low, 10 ** high], ticks };
  }
  const { low, high, exponents } = decadesOf(1 - greatest, 1 - least, most);
  return {
    ...common,
    label: `${label} (in nines)`,
    domain: [-high, -low],
    ticks: exponents.map((exponent) => -exponent),
    tickFormat: (count: number) =>
      -low <= MOST_SPELT_NINES ? tickText(1 - 10 ** -count) : `${count} nine${count === 1 ? "" : "s"}`,
  };
}

const hasLegend = (points: readonly Point[]) => points.some(({ series }) => series !== points[0].series);

/** Many series have a gradient of colours, for which some of them can stand. */
function thinned(series: readonly string[]): string[] {
  const stride = Math.ceil(series.length / LEGEND.mostLines);
  return series.filter((_, index) => index % stride === 0);
}

/** Plot's own legends are HTML, which an SVG file cannot hold, so this one is made of marks. */
function legendOf(series: readonly string[]): Plot.Markish[] {
  return thinned(series).flatMap((name, line) => {
    const place = { frameAnchor: "top-right", dy: (line + 0.5) * LEGEND.lineHeight } as const;
    const text = () => shorten(name, LEGEND.longestName);
    return [
      Plot.dot([name], { ...place, dx: LEGEND.indent - 12, r: 4.5, fill: Plot.identity, ariaDescription: "legend" }),
      Plot.text([name], { ...place, dx: LEGEND.indent, text, textAnchor: "start", lineAnchor: "middle" }),
    ];
  });
}

/** The height at which a point is drawn. */
const heightIn =
  ({ y }: Panel) =>
  (point: Point) =>
    y.scale === "nines" ? -Math.log10(1 - point.y) : point.y;

const seriesIn = ({ points }: Panel) => [...new Set(points.map(({ series }) => series))];

/** What a file and the page have in common. `titleOf` gives the marked points a tooltip. */
function optionsOf(panel: Panel, frameWidth: number, titleOf?: (point: Point) => string) {
  const { x, y, points } = panel;
  const series = seriesIn(panel);
  const channels = { x: "x", y: heightIn(panel), stroke: "series" };
  const marked = points.length <= MOST_MARKED_POINTS * series.length && series.length <= PALETTE_SIZE;
  const valuesOn = (axis: "x" | "y") => points.map((point) => point[axis]);
  return {
    x: { ...scaleOf(x, valuesOn("x"), frameWidth), labelAnchor: "center" },
    y: scaleOf(y, valuesOn("y")),
    color: { type: "ordinal", domain: series, scheme: series.length > PALETTE_SIZE ? "turbo" : "observable10" },
    marks: [
      Plot.line(points, { ...channels, strokeWidth: 2, sort: "x" }),
      marked ? Plot.dot(points, { ...channels, fill: "series", r: 2.5, title: titleOf }) : null,
    ],
  } satisfies Plot.PlotOptions;
}

function draw(panel: Panel, width: number, document: object): unknown {
  const { x, y, points } = panel;
  const titleOf = (point: Point) => printable(`${point.series}\n${x.title} = ${point.x}\n${y.title} = ${point.y}`);
  const common = optionsOf(panel, FRAME.width, titleOf);
  return Plot.plot({
    ...common,
    ...MARGINS,
    document: document as Plot.PlotOptions["document"],
    width,
    height: MARGINS.marginTop + FRAME.height + MARGINS.marginBottom,
    marginRight: width - FRAME.width - MARGINS.marginLeft,
    style: { fontSize: `${FONT_SIZE}px`, color: "#222" },
    x: { ...common.x, labelOffset: 40 },
    marks: [...common.marks, hasLegend(points) ? legendOf(seriesIn(panel)) : null],
  });
}

/** A panel for the page, in its colours and its width. The point nearest to the pointer shows its value and error. */
export function chartOf(panel: Panel, width: number, epsilon: number) {
  const { x, y, points } = panel;
  const isCompared = hasLegend(points);
  const title = ({ series, shown, ...point }: Point) => {
    const value = shown ? formatValue(shown, epsilon) : point.y;
    const error = shown?.error && `error ${formatError(shown.error)}`;
    const lines = [isCompared && series, `${x.title} = ${point.x}`, `${y.title} = ${value}`, error];
    return printable(lines.filter(Boolean).join("\n"));
  };
  const common = optionsOf(panel, width - CHART.marginLeft - CHART.marginRight);
  const nearest = Plot.pointer({ x: "x", y: heightIn(panel), maxRadius: 80 });
  const chart = Plot.plot({
    ...common,
    ...CHART,
    width,
    style: { fontSize: "12px" },
    y: { ...common.y, label: shorten(common.y.label ?? "", width / CHARACTER_WIDTH) },
    marks: [
      ...common.marks,
      Plot.dot(points, { ...nearest, fill: "series", r: 4.5 }),
      Plot.tip(points, { ...nearest, title, fontSize: 12, lineHeight: 1.25, lineWidth: 26, strokeOpacity: 0.4 }),
    ],
  });
  const colourOf = (name: string): string => chart.scale("color")?.apply(name);
  const legend = isCompared ? thinned(seriesIn(panel)).map((name) => ({ name, colour: colourOf(name) })) : [];
  return { chart, legend };
}

/** One picture of all the panels, which stands on its own as a file. */
export function figureOf<Made extends Element>(
  panels: readonly Panel[],
  title: string,
  document: { createElementNS(namespace: string, name: string, options?: object): Made },
): Made {
  const create = (name: string, attributes: Record<string, string | number>, text = "") => {
    const element = document.createElementNS("http://www.w3.org/2000/svg", name);
    for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, String(value));
    element.textContent = text;
    return element;
  };
  const longest = panels
    .flatMap(({ points }) => (hasLegend(points) ? points : []))
    .reduce((most, { series }) => Math.max(most, series.length), 0);
  const legendWidth = LEGEND.indent + CHARACTER_WIDTH * (1 + Math.min(longest, LEGEND.longestName));
  const width = Math.ceil(MARGINS.marginLeft + FRAME.width + legendWidth);
  const panelHeight = MARGINS.marginTop + FRAME.height + MARGINS.marginBottom;
  const height = TITLE_HEIGHT + panels.length * panelHeight;
  const size = { width, height, viewBox: `0 0 ${width} ${height}` };
  const figure = create("svg", {
    xmlns: "http://www.w3.org/2000/svg",
    ...size,
    "font-family": "system-ui, sans-serif",
  });
  figure.append(create("rect", { width, height, fill: "white" }));
  figure.append(create("text", { x: 4, y: 22, "font-size": 15, "font-weight": 600 }, shorten(title, LONGEST_TITLE)));
  for (const [index, panel] of panels.entries()) {
    const group = create("g", { transform: `translate(0,${TITLE_HEIGHT + index * panelHeight})` });
    group.append(draw(panel, width, document));
    figure.append(group);
  }
  return figure;
}
