// Draws the live page's charts as SVG: the steps just past, and the plan for those ahead.

/* global byId, append */
/* exported layOutCharts, showSteps */
"use strict";

const PLOT = { height: 104, left: 44, right: 8, top: 12, bottom: 18 };
const MIN_LABEL_SPACING_PX = 64;
const LABEL_EVERY_HOURS = [0.25, 0.5, 1, 2, 3, 6, 12, 24];

// A limit this many times above all the other values is left off the scale, which it would flatten.
const FAR_LIMIT_FACTOR = 4;

/** By step number, each as { date, clock, values }. */
const stepRows = new Map();

/** Each as { lines, firstValue, svg, readout }. */
const trendCharts = [];

/** The steps in view, as { first, count, now, has_plan }. */
let stepWindow = null;

/** The step whose values are read out. Null means the last complete one. */
let cursorStep = null;

function layOutCharts(charts) {
  let firstValue = 0;
  for (const { title, lines } of charts) {
    const figure = append(byId("trends"), "figure", { tabIndex: 0, onkeydown: moveCursor });
    const caption = append(figure, "figcaption");
    append(caption, "b", { textContent: title });
    const readout = append(caption, "small");
    const svg = appendShape(figure, "svg", { height: PLOT.height, role: "img", "aria-label": title });
    svg.onpointermove = (event) => setCursor(Math.floor(stepAtPixel(svg, event.offsetX)));
    figure.onpointerleave = figure.onblur = () => setCursor(null);
    trendCharts.push({ lines, firstValue, svg, readout });
    firstValue += lines.length;
  }
  addEventListener("resize", drawCharts);
}

function showSteps(steps, newWindow) {
  const changed = Object.entries(steps);
  changed.forEach(([step, row]) => stepRows.set(Number(step), row));
  stepWindow = newWindow ?? stepWindow;
  if (!newWindow && changed.length === 0) {
    return;
  }

  [...stepRows.keys()].filter((step) => step < stepWindow.first).forEach((step) => stepRows.delete(step));
  byId("trend-note").textContent = stepWindow.has_plan
    ? "Solid is what happened, dashed is the plan, and dotted is the limit."
    : "Solid is what happened, and dotted is the limit. The controller has made no plan.";
  drawCharts();
}

function appendShape(parent, tag, attributes, text = "") {
  const shape = document.createElementNS("http://www.w3.org/2000/svg", tag);
  Object.entries(attributes).forEach(([name, value]) => shape.setAttribute(name, value));
  shape.textContent = text;
  return parent.appendChild(shape);
}

function pixelsPerStep(svg) {
  return (svg.clientWidth - PLOT.left - PLOT.right) / stepWindow.count;
}

function stepAtPixel(svg, pixel) {
  return stepWindow ? stepWindow.first + (pixel - PLOT.left) / pixelsPerStep(svg) : 0;
}

function readStep() {
  return cursorStep ?? Math.max(stepWindow.first, Math.floor(stepWindow.now) - 1);
}

function setCursor(step) {
  cursorStep = stepRows.has(step) ? step : null;
  drawCharts();
}

function moveCursor(event) {
  const move = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  if (move && stepWindow && stepRows.has(readStep() + move)) {
    event.preventDefault();
    setCursor(readStep() + move);
  }
}

function drawCharts() {
  if (stepWindow) {
    const rows = Array.from({ length: stepWindow.count }, (_, index) => stepRows.get(stepWindow.first + index));
    trendCharts.forEach((chart) => drawTrend(chart, rows));
  }
}

function drawTrend({ lines, firstValue, svg, readout }, rows) {
  const series = lines.map((kind, line) => ({ kind, values: rows.map((row) => row.values[firstValue + line]) }));
  const [low, high] = rangeOf(series);
  const floor = PLOT.height - PLOT.bottom;
  const stepPx = pixelsPerStep(svg);
  const x = (index) => PLOT.left + index * stepPx;
  const y = (value) => floor - ((value - low) / (high - low)) * (floor - PLOT.top);
  const nowPx = x(stepWindow.now - stepWindow.first);

  svg.replaceChildren();
  const aheadPx = Math.max(0, x(rows.length) - nowPx);
  appendShape(svg, "rect", { class: "ahead", x: nowPx, y: PLOT.top, width: aheadPx, height: floor - PLOT.top });
  for (const value of new Set([low, high])) {
    appendShape(svg, "text", { x: PLOT.left - 4, y: y(value) + 4, "text-anchor": "end" }, brief(value));
  }
  appendShape(svg, "path", { class: "axis", d: `M${x(0)},${y(0)}H${x(rows.length)}` });
  for (const [index, label] of timeLabels(rows, stepPx)) {
    appendShape(svg, "text", { x: x(index), y: PLOT.height - 3, "text-anchor": "middle" }, label);
  }
  for (const { kind, values } of series.toReversed()) {
    const inRange = values.map((value) => (value > high ? null : value));
    appendShape(svg, "path", { class: kind, d: stairs(inRange, x, y) });
  }
  appendShape(svg, "path", { class: "now", d: `M${nowPx},${PLOT.top}V${floor}` });
  appendShape(svg, "text", { x: nowPx, y: PLOT.top - 3, "text-anchor": "middle" }, "now");

  const read = readStep() - stepWindow.first;
  if (cursorStep !== null) {
    appendShape(svg, "path", { class: "axis", d: `M${x(read + 0.5)},${PLOT.top}V${floor}` });
  }
  const known = series.filter(({ values }) => Number.isFinite(values[read]));
  const figures = known.map(({ kind, values }) => `${kind} ${brief(values[read])}`);
  readout.textContent = [rows[read]?.clock, ...figures].join(" · ");
}

/** From 0 at least, and rounded outwards to two digits. */
function rangeOf(series) {
  const valuesOf = (isLimit) =>
    series.filter(({ kind }) => (kind === "limit") === isLimit).flatMap(({ values }) => values.filter(Number.isFinite));
  const values = [0, ...valuesOf(false)];
  const highest = Math.max(...values);
  const nearLimits = valuesOf(true).filter((limit) => highest === 0 || limit <= FAR_LIMIT_FACTOR * highest);
  return [-roundUp(-Math.min(...values)), roundUp(Math.max(highest, ...nearLimits)) || 1];
}

function roundUp(value) {
  const unit = 10 ** (Math.floor(Math.log10(value)) - 1);
  return value > 0 ? Math.ceil(value / unit) * unit : 0;
}

function brief(value) {
  return String(Math.abs(value) >= 100 ? Math.round(value) : Number(value.toPrecision(3)));
}

/** The steps that begin at round times of day, as [index, label], and no closer than there is room for. */
function timeLabels(rows, stepPx) {
  const hoursOf = ({ clock }) => Number(clock.slice(0, 2)) + Number(clock.slice(3)) / 60;
  const isRoomy = (indices) =>
    indices.slice(1).every((index, at) => (index - indices[at]) * stepPx >= MIN_LABEL_SPACING_PX);
  const indices = [...rows.keys()];
  const round = LABEL_EVERY_HOURS.map((hours) => indices.filter((index) => hoursOf(rows[index]) % hours === 0));
  const evenlySpaced = indices.filter((index) => index % Math.ceil(MIN_LABEL_SPACING_PX / stepPx) === 0);
  const chosen = round.find((candidates) => candidates.length > 1 && isRoomy(candidates)) ?? evenlySpaced;
  return chosen.map((index) => [index, rows[index].clock === "00:00" ? rows[index].date : rows[index].clock]);
}

/** A path that holds each value for its step, with a gap where there is none. */
function stairs(values, x, y) {
  const segments = values.map((value, index) => {
    if (value === null) {
      return "";
    }
    const isContinued = index > 0 && values[index - 1] !== null;
    return `${isContinued ? "V" : `M${x(index)},`}${y(value)}H${x(index + 1)}`;
  });
  return segments.join("");
}
