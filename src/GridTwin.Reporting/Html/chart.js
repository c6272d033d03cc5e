// Turns one chart of the report's data into a uPlot. A chart's kind is "lines", "stack" or "cars".

/* global uPlot, data, highlighted, timeRange, zoomTo, zoomToSelection, appendElement */
/* global localText, localClock, timeTicks, timeLabel */
/* global themeColour, rgbOf, stackRange, paintStack, paintCars, paintHighlight, paintShading, paintMarks */
/* exported drawChart, widthWithin */
"use strict";

const CARD_PADDING_PX = 12;
const CAR_POINTER_SLACK_PX = 4;
const CAR_HINT = "Point at a bar to see its session.";
const RANGE_PADDING = 0.1;
const MAX_POINTS_FOR_THICK_LINES = 2000;
const LANE_TICK_STEPS = [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 5000];

// Lines that the others are read against take their colour from the theme, not from an asset.
const REFERENCE_COLOURS = { planned: "--ink", price: "--ink", limit: "--bad" };

const NO_PATH = () => null;

function drawChart(card, chart) {
  const options = {
    width: widthWithin(card),
    height: heightOf(chart),
    legend: {
      show: chart.kind !== "cars",
      markers: { dash: (plot, index) => (plot.series[index].dash ? "dashed" : "solid") },
    },
    cursor: {
      sync: { key: "report" },
      y: false,
      points: { show: false },
      drag: { setScale: false },
      bind: { dblclick: () => zoomOut },
    },
    scales: {
      x: { time: false, auto: false, ...timeRange() },
      y: { range: (plot, min, max) => valueRange(chart, plot, min, max) },
    },
    hooks: {
      drawAxes: [(plot) => paintBelowLines(chart, plot)],
      draw: [(plot) => paintAboveLines(chart, plot)],
      setSelect: [zoomToSelection],
      setCursor: chart.kind === "cars" ? [describeCarUnderCursor] : [],
    },
    axes: axesOf(chart),
    series: seriesOf(chart),
  };
  const plot = new uPlot(options, columnsOf(chart), card);
  if (chart.kind === "cars") {
    appendElement(card, "p", { className: "note caption", textContent: CAR_HINT });
  }
  return plot;
}

function zoomOut() {
  zoomTo(null);
}

function widthWithin(card) {
  return card.clientWidth - 2 * CARD_PADDING_PX;
}

function heightOf(chart) {
  const heightsPx = { lines: 190, stack: 320, cars: Math.min(420, 150 + 8 * data.lanes) };
  return heightsPx[chart.kind];
}

/** The times, then each series' values. The cars' chart has a blank series, since uPlot needs at least one. */
function columnsOf(chart) {
  if (chart.kind === "cars") {
    return [data.times, data.times.map(() => 0)];
  }
  return [data.times, ...chart.lines.map((line) => line.values)];
}

function seriesOf(chart) {
  const time = { value: (_plot, seconds) => (seconds == null ? "" : localText(seconds)) };
  if (chart.kind === "cars") {
    return [time, { paths: NO_PATH, points: { show: false } }];
  }
  return [time, ...chart.lines.map(lineSeries)];
}

function lineSeries(line) {
  const rgb = rgbOf(line);
  const series = {
    label: line.label,
    scale: line.style === "price" ? "price" : "y",
    stroke: `rgb(${rgb})`,
    width: lineWidth(line),
    points: { show: false },
    isLimit: line.style === "limit",
    value: (_plot, value) => legendValue(value, line.unit),
  };
  if (line.style === "stacked") {
    // paintStack draws these. The fill only colours the legend's marker.
    return { ...series, isStacked: true, rgb, fill: `rgb(${rgb})`, paths: NO_PATH };
  }

  if (line.style in REFERENCE_COLOURS) {
    series.stroke = () => themeColour(REFERENCE_COLOURS[line.style]);
  }
  if (line.style === "planned" || line.style === "limit") {
    series.dash = [5, 4];
  }
  if (line.stepped) {
    series.paths = uPlot.paths.stepped({ align: 1 });
  }
  if (line.stepped && line.label === "realised") {
    series.fill = `rgb(${rgb} / 18%)`;
  }
  return series;
}

function lineWidth(line) {
  if (line.style === "limit") {
    return 1.5;
  }
  if (data.times.length > MAX_POINTS_FOR_THICK_LINES) {
    return 0.6;
  }
  return line.style in REFERENCE_COLOURS ? 1.25 : 1.75;
}

function legendValue(value, unit) {
  if (value == null) {
    return "";
  }
  const places = Math.abs(value) < 1 || unit === "%" ? 3 : 1;
  return `${Number(value.toFixed(places))} ${unit}`;
}

function valueRange(chart, plot, min, max) {
  if (chart.range) {
    return chart.range;
  }
  if (chart.kind === "stack") {
    return stackRange(plot);
  }
  if (chart.kind === "cars") {
    return [0, data.lanes];
  }

  const minWithZero = Math.min(0, min);
  const maxWithZero = Math.max(0, max);
  if (min === max) {
    return [minWithZero, maxWithZero * (1 + RANGE_PADDING) + RANGE_PADDING];
  }
  const [low, high] = ["kW", "A"].includes(chart.unit) ? [minWithZero, maxWithZero] : [min, max];
  const extraPadding = true;
  return uPlot.rangeNum(low, high, RANGE_PADDING, extraPadding);
}

function axesOf(chart) {
  const axes = [timeAxis()];
  if (chart.kind === "cars") {
    axes.push({ ...numberAxis(chart.unit), grid: { show: false }, incrs: LANE_TICK_STEPS });
  } else {
    axes.push(numberAxis(chart.unit));
  }

  const price = chart.lines.find((line) => line.style === "price");
  if (price) {
    const rightSide = 1;
    axes.push({ ...numberAxis(price.unit), scale: "price", side: rightSide, size: 40, grid: { show: false } });
  }
  return axes;
}

function themedAxis() {
  return {
    stroke: () => themeColour("--soft"),
    grid: { stroke: () => themeColour("--rule"), width: 1 },
    ticks: { show: false },
  };
}

function timeAxis() {
  return { ...themedAxis(), size: 30, splits: timeTicks, values: (_plot, ticks) => ticks.map(timeLabel) };
}

function numberAxis(label) {
  const format = (value) => value.toLocaleString("en-GB", { maximumFractionDigits: 3 });
  return {
    ...themedAxis(),
    size: 52,
    label,
    labelSize: 14,
    labelFont: "12px system-ui",
    values: (_plot, ticks) => ticks.map(format),
  };
}

function paintBelowLines(chart, plot) {
  if (chart.kind === "stack") {
    paintShading(plot, data.marks ?? []);
    paintStack(plot);
  } else if (chart.kind === "cars") {
    paintCars(plot, data.cars);
  }
}

function paintAboveLines(chart, plot) {
  if (chart.kind === "stack") {
    paintMarks(plot, data.marks ?? []);
  }
  if (highlighted) {
    paintHighlight(plot, highlighted);
  }
}

function carUnderCursor(plot) {
  const isOutsidePlot = plot.cursor.left < 0;
  if (isOutsidePlot) {
    return undefined;
  }
  const time = plot.posToVal(plot.cursor.left, "x");
  const lane = Math.floor(plot.posToVal(plot.cursor.top, "y"));

  // A short stay counts as a few pixels wide, so that it can still be pointed at.
  const minStay = plot.posToVal(CAR_POINTER_SLACK_PX, "x") - plot.posToVal(0, "x");
  const coversTime = (car) => car.from <= time && time <= Math.max(car.to, car.from + minStay);
  return data.cars.find((car) => car.lane === lane && coversTime(car));
}

function describeCarUnderCursor(plot) {
  const caption = plot.root.parentNode?.querySelector(".caption");
  if (caption) {
    const car = carUnderCursor(plot);
    caption.textContent = car ? `${car.text}, ${localText(car.from)} to ${localClock(car.to)}` : CAR_HINT;
  }
}
