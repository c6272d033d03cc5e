"use strict";

// What uPlot does not draw by itself: the stack of powers, the cars, and the violation that was picked.
const theme = name => getComputedStyle(document.documentElement).getPropertyValue(name);
let picked = null;

// Assets of one type share a colour, lighter for each further one.
function colourOf(line) {
  const lighten = start => Math.round(255 - (255 - parseInt(line.colour.slice(start, start + 2), 16)) * (1 - 0.25 * (line.shade % 3)));
  return [1, 3, 5].map(lighten).join(" ");
}

function withinPlot(plot, paint) {
  const { ctx, bbox } = plot;
  ctx.save();
  ctx.beginPath();
  ctx.rect(bbox.left, bbox.top, bbox.width, bbox.height);
  ctx.clip();
  paint(ctx, time => plot.valToPos(time, "x", true), value => plot.valToPos(value, "y", true));
  ctx.restore();
}

// Supply is stacked upwards from zero and demand downwards, each shown series on those before it.
function layersOf(plot) {
  const count = plot.data[0].length;
  const edges = { 1: new Array(count).fill(0), [-1]: new Array(count).fill(0) };
  return plot.series.flatMap((series, index) => (series.isStacked && series.show ? [1, -1].map(sign => {
    const from = edges[sign];
    edges[sign] = from.map((edge, point) => edge + sign * Math.max(0, sign * plot.data[index][point]));
    return { colour: series.colour, from, to: edges[sign] };
  }) : []));
}

function stackRange(plot) {
  const [first, last] = plot.series[0].idxs ?? [0, plot.data[0].length];
  const extent = Math.max(1, ...layersOf(plot).map(layer => Math.max(...layer.to.slice(first, last + 1).map(Math.abs))));
  return [-1.08 * extent, 1.08 * extent];
}

function paintStack(plot) {
  const times = plot.data[0];
  withinPlot(plot, (context, x, y) => {
    for (const { colour, from, to } of layersOf(plot)) {
      context.beginPath();
      for (let point = 0; point + 1 < times.length; point++) {
        const left = Math.round(x(times[point]));
        if (to[point] !== from[point]) context.rect(left, Math.min(y(from[point]), y(to[point])), Math.max(1, Math.round(x(times[point + 1])) - left), Math.abs(y(to[point]) - y(from[point])));
      }
      context.fillStyle = `rgb(${colour} / 85%)`;
      context.fill();
    }
  });
}

// The cars that fared worst are painted last, so that a year's worth cannot hide them.
function paintCars(plot, cars) {
  const colours = { served: "#3b6fe0", parked: "#9aa5b4", short: theme("--bad"), away: "#e5a50a" };
  withinPlot(plot, (context, x, y) => {
    const height = Math.abs(y(1) - y(0));
    for (const [outcome, colour] of Object.entries(colours)) {
      context.fillStyle = colour;
      const narrowest = (outcome === "short" || outcome === "away" ? 4 : 1) * devicePixelRatio;
      for (const car of cars.filter(car => car.outcome === outcome)) {
        context.fillRect(x(car.from), y(car.lane + 1) + 0.12 * height, Math.max(narrowest, x(car.to) - x(car.from) - 1), Math.max(narrowest, 0.76 * height));
      }
    }
  });
}

function paintPicked(plot) {
  if (!picked) return;
  withinPlot(plot, (context, x) => {
    context.fillStyle = "rgb(220 40 40 / 22%)";
    context.fillRect(x(picked.from) - 1, plot.bbox.top, x(picked.to) - x(picked.from) + 2, plot.bbox.height);
  });
}
