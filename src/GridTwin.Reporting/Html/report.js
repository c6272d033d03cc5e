"use strict";

const data = JSON.parse(document.getElementById("data").textContent);
const theme = name => getComputedStyle(document.documentElement).getPropertyValue(name);
const colours = { grid: "#7b8798", load: "#d1495b", pv: "#e5a50a", wind: "#2aa7c9", battery: "#2e9e5b", car_park: "#3b6fe0", generator: "#b06a2c", hydrogen: "#a35bd6" };
const plots = [];

// Times are shown on the site's clock, from the offsets in the data, whatever zone the browser is in or knows.
const offsetAt = seconds => (data.offsets.findLast(([from]) => from <= seconds) ?? data.offsets[0])[1];
const localText = seconds => new Date((seconds + offsetAt(seconds)) * 1000).toISOString().slice(0, 16).replace("T", " ");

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

// Assets of one type share a colour, lighter for each further one.
function colourOf(line) {
  const base = colours[line.type] ?? "#888888";
  const lighten = start => Math.round(255 - (255 - parseInt(base.slice(start, start + 2), 16)) * (1 - 0.25 * (line.shade % 3)));
  return [1, 3, 5].map(lighten).join(" ");
}

function seriesOf(line, chart) {
  const colour = colourOf(line);
  const special = { planned: () => theme("--ink"), limit: () => theme("--bad") }[line.style];
  const isCompared = line.stepped && line.label === "realised";
  return {
    label: line.label,
    stroke: special ?? `rgb(${colour})`,
    fill: isCompared ? `rgb(${colour} / 18%)` : undefined,
    width: special || data.times.length > 2000 ? 1 : 1.75,
    dash: line.style === "solid" ? undefined : [5, 4],
    paths: line.stepped ? uPlot.paths.stepped({ align: 1 }) : undefined,
    points: { show: false },
    value: (_plot, value) => (value == null ? "" : `${+value.toFixed(Math.abs(value) < 1 || chart.unit === "%" ? 3 : 1)} ${chart.unit}`),
  };
}

function valueRange(min, max, includesZero) {
  if (min === max) return [Math.min(0, min), Math.max(0, max) * 1.1 + 0.1];
  return includesZero ? uPlot.rangeNum(Math.min(0, min), Math.max(0, max), 0.1, true) : uPlot.rangeNum(min, max, 0.1, true);
}

function shareZoom(source, scale) {
  if (scale !== "x") return;
  const { min, max } = source.scales.x;
  for (const plot of plots) {
    if (plot.scales.x.min != null && (plot.scales.x.min !== min || plot.scales.x.max !== max)) plot.setScale("x", { min, max });
  }
}

function element(parent, tag, className, text) {
  return parent.appendChild(Object.assign(document.createElement(tag), { className, textContent: text }));
}

function draw(card, chart, height) {
  const axis = { stroke: () => theme("--soft"), grid: { stroke: () => theme("--rule"), width: 1 }, ticks: { show: false } };
  const size = () => ({ width: card.clientWidth - 24, height });
  const number = value => value.toLocaleString("en-GB", { maximumFractionDigits: 4 });
  const plot = new uPlot({
    ...size(),
    legend: { markers: { dash: (_plot, index) => (chart.lines[index - 1]?.style === "solid" ? "solid" : "dashed") } },
    cursor: { sync: { key: "report" }, y: false },
    scales: { x: { time: false }, y: { range: (_plot, min, max) => valueRange(min, max, chart.unit === "kW") } },
    hooks: { setScale: [shareZoom] },
    axes: [
      { ...axis, size: 30, splits: timeTicks, values: (_plot, ticks) => ticks.map(timeLabel) },
      { ...axis, size: 64, label: chart.unit, labelSize: 16, labelFont: "12px system-ui", values: (_plot, ticks) => ticks.map(number) },
    ],
    series: [{ label: "time", value: (_plot, seconds) => (seconds == null ? "" : localText(seconds)) }, ...chart.lines.map(line => seriesOf(line, chart))],
  }, [data.times, ...chart.lines.map(line => line.values)], card);
  plots.push(plot);
  addEventListener("resize", () => plot.setSize(size()));
}

const root = document.getElementById("charts");
const cards = [];
for (const group of data.groups.filter(group => group.charts.length > 0)) {
  element(root, "h2", "", group.title);
  element(root, "p", "note", group.note);
  const grid = element(root, "div", group.wide ? "cards wide" : "cards", "");
  for (const chart of group.charts) {
    const card = element(grid, "div", "card", "");
    if (chart.title) element(card, "h3", "", chart.title);
    cards.push([card, chart, group.wide ? (chart.title ? 140 : 340) : 190]);
  }
}
for (const card of cards) draw(...card);
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => plots.forEach(plot => plot.redraw(false)));
