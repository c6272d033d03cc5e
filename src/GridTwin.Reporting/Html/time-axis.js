// The charts' time axis. All times are Unix seconds. They are shown on the site's clock, using the UTC offsets in the
// data, whatever time zone the browser is in.

/* global data */
/* exported HOUR, localText, localClock, timeTicks, timeLabel */
"use strict";

const MINUTE = 60;
const HOUR = 60 * MINUTE;
const DAY = 24 * HOUR;
const WEEK = 7 * DAY;

const MIN_TICK_SPACING_PX = 90;
const TICK_STEPS = [
  ...[1, 5, 15].map((count) => count * MINUTE),
  ...[1, 2, 3, 6, 12].map((count) => count * HOUR),
  ...[1, 2].map((count) => count * DAY),
  ...[1, 2, 4, 13, 52].map((count) => count * WEEK),
];

function utcOffsetAt(time) {
  const [, offset] = data.offsets.findLast(([from]) => from <= time) ?? data.offsets[0];
  return offset;
}

/** Such as "2026-06-16 08:00". */
function localText(time) {
  const shifted = new Date((time + utcOffsetAt(time)) * 1000);
  return shifted.toISOString().slice(0, "YYYY-MM-DDThh:mm".length).replace("T", " ");
}

function localClock(time) {
  const [, clock] = localText(time).split(" ");
  return clock;
}

/** The offset depends on the answer, so a first guess is refined once. */
function localToUtc(localTime) {
  const guess = localTime - utcOffsetAt(localTime);
  return localTime - utcOffsetAt(guess);
}

/** Ticks at round times of the site's clock. */
function timeTicks(plot, _axisIndex, from, to) {
  const maxTicks = Math.max(2, plot.width / MIN_TICK_SPACING_PX);
  const minStep = (to - from) / maxTicks;
  const step = TICK_STEPS.find((size) => size >= minStep) ?? TICK_STEPS.at(-1);

  const firstLocal = Math.ceil((from + utcOffsetAt(from)) / step) * step;
  const lastLocal = to + utcOffsetAt(to);
  const ticks = [];
  for (let local = firstLocal; local <= lastLocal; local += step) {
    ticks.push(localToUtc(local));
  }
  return ticks;
}

/** The time of day, or at midnight the date. */
function timeLabel(time) {
  const [date, clock] = localText(time).split(" ");
  if (clock !== "00:00") {
    return clock;
  }
  return new Date(date).toLocaleDateString("en-GB", { day: "numeric", month: "short", timeZone: "UTC" });
}
