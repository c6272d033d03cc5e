// Lays out the charts of a run's report, and keeps them all zoomed to the same span of time.

/* global HOUR, drawChart, widthWithin */
/* exported highlighted, showCharts, zoomToSelection */
"use strict";

const MIN_SELECTION_PX = 3;

/** The charts as ChartData.cs describes them. */
let data = null;
let plots = [];

/** The span of time in view, as { min, max }, or null for the whole run. */
let zoom = null;

/** The span of the finding or the table row that was last chosen, as { from, to }, or null. */
let highlighted = null;

function showCharts(newData) {
  data = newData;
  const charts = data.groups.flatMap((group) => group.charts);

  // A card's width is known only once all cards are on the page.
  const cards = data.groups.flatMap(layOutGroup);
  plots = cards.map((card, index) => drawChart(card, charts[index]));
}

/** Fills a group's slot on the page, and returns an empty card for each of its charts. */
function layOutGroup(group) {
  const slot = document.getElementById(group.slot);
  slot.replaceChildren();
  if (group.charts.length === 0) {
    return [];
  }
  appendElement(slot, "h2", { textContent: group.title });
  appendElement(slot, "p", { className: "note", textContent: group.note });
  const grid = appendElement(slot, "div", { className: group.charts.length === 1 ? "cards wide" : "cards" });
  return group.charts.map((chart) => appendCard(grid, chart));
}

function appendCard(parent, { title, caption }) {
  const card = appendElement(parent, "div", { className: "card" });
  if (title) {
    appendElement(card, "h3", { textContent: title });
  }
  if (caption) {
    appendElement(card, "p", { className: "note rating", textContent: caption });
  }
  return card;
}

function appendElement(parent, tag, properties) {
  const element = Object.assign(document.createElement(tag), properties);
  return parent.appendChild(element);
}

function timeRange() {
  return zoom ?? { min: data.times[0], max: data.end };
}

function zoomTo(range) {
  zoom = range;
  plots.forEach((plot) => plot.setScale("x", timeRange()));
}

function zoomToSelection(plot) {
  const { left, width } = plot.select;
  if (width > MIN_SELECTION_PX) {
    zoomTo({ min: plot.posToVal(left, "x"), max: plot.posToVal(left + width, "x") });
  }
  const fireHooks = false;
  plots.forEach((each) => each.setSelect({ left: 0, width: 0 }, fireHooks));
}

/** Highlights the span of a finding's link or a table's row, and zooms to it with some time on either side. */
function zoomToSpan(event) {
  const chosen = event.target.closest?.("[data-from]");
  if (!chosen) {
    return;
  }
  const from = Number(chosen.dataset.from);
  const to = Number(chosen.dataset.to);
  const margin = Math.max(HOUR, (to - from) / 2);
  highlighted = { from, to };
  zoomTo({ min: Math.max(data.times[0], from - margin), max: Math.min(data.end, to + margin) });

  // A link scrolls to its own target.
  if (!chosen.href) {
    document.getElementById("power").scrollIntoView();
  }
}

function fitPlotsToCards() {
  for (const plot of plots) {
    plot.setSize({ width: widthWithin(plot.root.parentNode), height: plot.height });
  }
}

addEventListener("click", zoomToSpan);
addEventListener("keydown", (event) => {
  if (event.key === "Enter") {
    zoomToSpan(event);
  } else if (event.key === "Escape" && data) {
    zoomTo(null);
  }
});
addEventListener("resize", fitPlotsToCards);
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => plots.forEach((plot) => plot.redraw()));
