"use strict";

let data = null;
let layout = "";
let plots = [];
let zoom = null;

// Times are shown on the site's clock, from the offsets in the data, whatever zone the browser is in or knows.
const offsetAt = seconds => (data.offsets.findLast(([from]) => from <= seconds) ?? data.offsets[0])[1];
const localText = seconds => new Date((seconds + offsetAt(seconds)) * 1000).toISOString().slice(0, 16).replace("T", " ");
const timeRange = () => zoom ?? { min: data.times[0], max: data.end };

function timeTicks(plot, _axis, from, to) {
  const minute = 60, hour = 3600, day = 86400;
  const wanted = (to - from) / Math.max(2, plot.width / 90);
  const steps = [minute, 5 * minute, 15 * minute, hour, 2 * hour, 3 * hour, 6 * hour, 12 * hour, day, 2 * day, 7 * day, 14 * day, 28 * day, 91 * day];
  const step = steps.find(size => size >= wanted) ?? 364 * day;
  const ticks = [];
  for (let local = Math.ceil((from + offsetAt(from)) / step) * step; local - offsetAt(to) <= to; local += step) {
    ticks.push(local - offsetAt(local - offsetAt(local)));
  }
  return ticks;
}

function timeLabel(seconds) {
  const [date, clock] = localText(seconds).split(" ");
  return clock === "00:00" ? new Date(date).toLocaleDateString("en-GB", { day: "numeric", month: "short", timeZone: "UTC" }) : clock;
}

function seriesOf(line) {
  const colour = colourOf(line);
  const special = { planned: () => theme("--ink"), price: () => theme("--ink"), limit: () => theme("--bad") }[line.style];
  const isStacked = line.style === "stacked";
  return {
    label: line.label,
    colour,
    isStacked,
    scale: line.style === "price" ? "price" : "y",
    stroke: special ?? `rgb(${colour})`,
    fill: isStacked ? `rgb(${colour})` : line.stepped && line.label === "realised" ? `rgb(${colour} / 18%)` : undefined,
    width: data.times.length > 2000 ? 0.6 : special ? 1.25 : 1.75,
    dash: line.style === "planned" || line.style === "limit" ? [5, 4] : undefined,
    paths: isStacked ? () => null : line.stepped ? uPlot.paths.stepped({ align: 1 }) : undefined,
    points: { show: false },
    value: (_plot, value) => (value == null ? "" : `${+value.toFixed(Math.abs(value) < 1 || line.unit === "%" ? 3 : 1)} ${line.unit}`),
  };
}

function valueRange(plot, min, max, chart) {
  if (chart.kind === "stack") return stackRange(plot);
  if (chart.kind === "cars") return [0, data.lanes];
  if (min === max) return [Math.min(0, min), Math.max(0, max) * 1.1 + 0.1];
  return chart.unit === "kW" ? uPlot.rangeNum(Math.min(0, min), Math.max(0, max), 0.1, true) : uPlot.rangeNum(min, max, 0.1, true);
}

function zoomTo(range) {
  zoom = range;
  for (const plot of plots) plot.setScale("x", timeRange());
}

function zoomToSelection(plot) {
  const { left, width } = plot.select;
  if (width > 3) zoomTo({ min: plot.posToVal(left, "x"), max: plot.posToVal(left + width, "x") });
  for (const other of plots) other.setSelect({ left: 0, width: 0 }, false);
}

function describeCar(plot, caption) {
  const [time, lane] = [plot.posToVal(plot.cursor.left, "x"), Math.floor(plot.posToVal(plot.cursor.top, "y"))];
  const slack = plot.posToVal(4, "x") - plot.posToVal(0, "x");
  const car = plot.cursor.left < 0 ? null : data.cars.find(car => car.lane === lane && time >= car.from && time <= Math.max(car.to, car.from + slack));
  caption.textContent = car ? `${car.text}, ${localText(car.from)} to ${localText(car.to).slice(11)}` : "Point at a car for its figures.";
}

function element(parent, tag, className, text) {
  return parent.appendChild(Object.assign(document.createElement(tag), { className, textContent: text }));
}

const columnsOf = chart => [data.times, ...(chart.kind === "cars" ? [data.times.map(() => 0)] : chart.lines.map(line => line.values))];

function draw(card, chart) {
  const axis = { stroke: () => theme("--soft"), grid: { stroke: () => theme("--rule"), width: 1 }, ticks: { show: false } };
  const numbers = { ...axis, size: 52, labelSize: 14, labelFont: "12px system-ui", values: (_plot, ticks) => ticks.map(value => value.toLocaleString("en-GB", { maximumFractionDigits: 3 })) };
  const price = chart.lines.find(line => line.style === "price");
  const isCars = chart.kind === "cars";
  const height = { stack: 360, cars: Math.min(420, 150 + 8 * data.lanes) }[chart.kind] ?? 190;
  const caption = isCars ? Object.assign(document.createElement("p"), { className: "note caption" }) : null;
  const plot = new uPlot({
    width: card.clientWidth - 24,
    height,
    legend: { show: !isCars, markers: { dash: (plot, index) => (plot.series[index].dash ? "dashed" : "solid") } },
    cursor: { sync: { key: "report" }, y: false, points: { show: false }, drag: { setScale: false }, bind: { dblclick: () => () => zoomTo(null) } },
    scales: { x: { time: false, auto: false, ...timeRange() }, y: { range: (plot, min, max) => valueRange(plot, min, max, chart) } },
    hooks: {
      drawAxes: [plot => (chart.kind === "stack" ? paintStack(plot) : isCars ? paintCars(plot, data.cars) : null)],
      draw: [paintPicked],
      setSelect: [zoomToSelection],
      setCursor: isCars ? [plot => describeCar(plot, caption)] : [],
    },
    axes: [
      { ...axis, size: 30, splits: timeTicks, values: (_plot, ticks) => ticks.map(timeLabel) },
      isCars ? { ...numbers, label: chart.unit, grid: { show: false }, incrs: [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 5000] } : { ...numbers, label: chart.unit },
      ...(price ? [{ ...numbers, scale: "price", side: 1, size: 40, label: price.unit, grid: { show: false } }] : []),
    ],
    series: [{ value: (_plot, seconds) => (seconds == null ? "" : localText(seconds)) }, ...(isCars ? [{ paths: () => null, points: { show: false } }] : chart.lines.map(seriesOf))],
  }, columnsOf(chart), card);
  if (caption) card.append(Object.assign(caption, { textContent: "Point at a car for its figures." }));
  return plot;
}

// Charts are made again only when their make-up changes, so that a live page keeps its cursor and zoom.
function show(newData) {
  data = newData;
  const charts = data.groups.flatMap(group => group.charts);
  const newLayout = JSON.stringify([data.lanes >> 2, charts.map(chart => [chart.title, chart.lines.map(line => line.label)])]);
  if (newLayout === layout) {
    plots.forEach((plot, index) => plot.setData(columnsOf(charts[index]), false));
    return zoomTo(zoom);
  }

  layout = newLayout;
  plots.forEach(plot => plot.destroy());
  const cards = data.groups.flatMap(group => {
    const slot = document.getElementById(group.slot);
    slot.replaceChildren();
    if (group.charts.length === 0) return [];
    element(slot, "h2", "", group.title);
    element(slot, "p", "note", group.note);
    const grid = element(slot, "div", group.charts.length === 1 ? "cards wide" : "cards", "");
    return group.charts.map(chart => {
      const card = element(grid, "div", "card", "");
      if (chart.title) element(card, "h3", "", chart.title);
      return card;
    });
  });
  plots = cards.map((card, index) => draw(card, charts[index]));
}

function pick(event) {
  const row = event.target.closest?.("tr[data-from]");
  if (!row || (event.type === "keydown" && event.key !== "Enter")) return;
  picked = { from: +row.dataset.from, to: +row.dataset.to };
  const margin = Math.max(3600, (picked.to - picked.from) / 2);
  zoomTo({ min: Math.max(data.times[0], picked.from - margin), max: Math.min(data.end, picked.to + margin) });
  document.getElementById("power").scrollIntoView();
}

addEventListener("click", pick);
addEventListener("keydown", pick);
addEventListener("resize", () => plots.forEach(plot => plot.setSize({ width: plot.root.parentNode.clientWidth - 24, height: plot.height })));
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => plots.forEach(plot => plot.redraw()));
