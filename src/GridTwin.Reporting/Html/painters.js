// Paints what uPlot cannot draw by itself: the stack of powers, the violations, the cars' bars and a highlight.

/* exported themeColour, rgbOf, stackRange, paintStack, paintCars, paintHighlight, paintShading, paintMarks */
"use strict";

const SHADES = 3;
const LIGHTENING_PER_SHADE = 0.25;
const STACK_HEADROOM = 1.15;
const FARTHEST_LIMIT_IN_STACKS = 3;
const MARK_SIZE_PX = 14;
const MARK_STYLES = {
  failure: { sign: "✖", colour: "--bad" },
  warning: { sign: "▲", colour: "--warn" },
  info: { sign: "●", colour: "--soft" },
};
const CAR_BAR_SHARE_OF_LANE = 0.76;

function themeColour(name) {
  return getComputedStyle(document.documentElement).getPropertyValue(name);
}

/** A line's colour as "R G B". Assets of one type share a colour, which is lighter for each further one. */
function rgbOf(line) {
  const strength = 1 - LIGHTENING_PER_SHADE * (line.shade % SHADES);
  const channels = line.colour.match(/\w\w/g).map((hex) => parseInt(hex, 16));
  return channels.map((channel) => Math.round(255 - (255 - channel) * strength)).join(" ");
}

/** Calls paint with the canvas clipped to the plot, and with functions that give a time's x and a value's y. */
function withinPlot(plot, paint) {
  const { ctx: context, bbox: box } = plot;
  const inCanvasPixels = true;
  const x = (time) => plot.valToPos(time, "x", inCanvasPixels);
  const y = (value) => plot.valToPos(value, "y", inCanvasPixels);

  context.save();
  context.beginPath();
  context.rect(box.left, box.top, box.width, box.height);
  context.clip();
  paint(context, x, y);
  context.restore();
}

/** Supply is stacked upwards from zero and demand downwards, so each visible series has a layer on either side. */
function stackLayers(plot) {
  const layers = [];
  let top = plot.data[0].map(() => 0);
  let bottom = top;
  for (const [index, series] of plot.series.entries()) {
    if (!series.isStacked || !series.show) {
      continue;
    }
    const values = plot.data[index];
    const supply = { rgb: series.rgb, from: top, to: top.map((edge, point) => edge + Math.max(0, values[point])) };
    const demand = {
      rgb: series.rgb,
      from: bottom,
      to: bottom.map((edge, point) => edge + Math.min(0, values[point])),
    };
    layers.push(supply, demand);
    top = supply.to;
    bottom = demand.to;
  }
  return layers;
}

/** A range that is symmetric about zero and holds the part of the stack that is in view, and any limit near it. */
function stackRange(plot) {
  const [first, last] = plot.series[0].idxs ?? [0, plot.data[0].length];
  const extentOf = (values) => Math.max(...values.slice(first, last + 1).map(Math.abs));
  const stack = Math.max(1, ...stackLayers(plot).map((layer) => extentOf(layer.to)));
  const limits = plot.data.filter((_, index) => plot.series[index].isLimit && plot.series[index].show).map(extentOf);
  const extent = STACK_HEADROOM * Math.max(stack, ...limits.filter((kw) => kw <= FARTHEST_LIMIT_IN_STACKS * stack));
  return [-extent, extent];
}

function paintStack(plot) {
  const times = plot.data[0];
  withinPlot(plot, (context, x, y) => {
    for (const { rgb, from, to } of stackLayers(plot)) {
      context.beginPath();
      for (let point = 0; point + 1 < times.length; point++) {
        if (to[point] === from[point]) {
          continue;
        }
        const left = Math.round(x(times[point]));
        const right = Math.round(x(times[point + 1]));
        const top = Math.min(y(from[point]), y(to[point]));
        const height = Math.abs(y(to[point]) - y(from[point]));
        context.rect(left, top, Math.max(1, right - left), height);
      }
      context.fillStyle = `rgb(${rgb} / 85%)`;
      context.fill();
    }
  });
}

/** Shades the times in which a limit is exceeded or a supply is lost. One path keeps overlaps from darkening. */
function paintShading(plot, marks) {
  withinPlot(plot, (context, x) => {
    context.beginPath();
    for (const mark of marks.filter((each) => each.shaded)) {
      context.rect(x(mark.from), plot.bbox.top, Math.max(1, x(mark.to) - x(mark.from)), plot.bbox.height);
    }
    context.globalAlpha = 0.16;
    context.fillStyle = themeColour("--bad");
    context.fill();
  });
}

/** Puts a sign above each violation. The marks come most severe first, and a sign that would be hidden is left out. */
function paintMarks(plot, marks) {
  const size = MARK_SIZE_PX * devicePixelRatio;
  const { left, width, top } = plot.bbox;
  const taken = [];
  withinPlot(plot, (context, x) => {
    context.font = `${size}px system-ui`;
    context.textAlign = "center";
    context.textBaseline = "top";
    for (const mark of marks.filter((each) => x(each.to) >= left && x(each.from) <= left + width + 1)) {
      const middle = (Math.max(left, x(mark.from)) + Math.min(left + width, x(mark.to))) / 2;
      const centre = Math.min(Math.max(middle, left + size / 2), left + width - size / 2);
      if (taken.every((other) => Math.abs(other - centre) >= size)) {
        taken.push(centre);
        context.fillStyle = themeColour(MARK_STYLES[mark.severity].colour);
        context.fillText(MARK_STYLES[mark.severity].sign, centre, top + 2);
      }
    }
  });
}

function paintCars(plot, cars) {
  // The cars that did worst are painted last and largest, so that a year's other cars cannot hide them.
  const styles = [
    { outcome: "served", colour: "#3b6fe0", minSizePx: 1 },
    { outcome: "parked", colour: "#9aa5b4", minSizePx: 1 },
    { outcome: "short", colour: themeColour("--bad"), minSizePx: 4 },
    { outcome: "away", colour: "#e5a50a", minSizePx: 4 },
  ];
  withinPlot(plot, (context, x, y) => {
    const laneHeight = Math.abs(y(1) - y(0));
    const barHeight = CAR_BAR_SHARE_OF_LANE * laneHeight;
    const inset = (laneHeight - barHeight) / 2;
    for (const { outcome, colour, minSizePx } of styles) {
      const minSize = minSizePx * devicePixelRatio;
      context.fillStyle = colour;
      for (const car of cars.filter((each) => each.outcome === outcome)) {
        const width = Math.max(minSize, x(car.to) - x(car.from) - 1);
        context.fillRect(x(car.from), y(car.lane + 1) + inset, width, Math.max(minSize, barHeight));
      }
    }
  });
}

function paintHighlight(plot, span) {
  withinPlot(plot, (context, x) => {
    // An extra pixel on either side keeps a single instant visible.
    const left = x(span.from) - 1;
    const right = x(span.to) + 1;
    context.fillStyle = "rgb(59 111 224 / 14%)";
    context.fillRect(left, plot.bbox.top, right - left, plot.bbox.height);
  });
}
