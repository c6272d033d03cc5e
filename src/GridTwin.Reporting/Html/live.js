// Drives the live page: it asks the run for what has changed, and sends the commands of the controls at the top.

/* global showNodes, layOutChargers, showChargers, layOutCharts, showSteps */
/* exported byId, append, TONE_SIGNS */
"use strict";

const POLL_INTERVAL_MS = 300;
const TONE_SIGNS = { fine: "", warning: "△ ", failure: "✖ " };
const SUGGESTED_FAULT_SIZES = {
  limit_kw: "50",
  add_per_kwh: "1",
  rise_c: "10",
  power_fraction: "0",
  share: "1",
  delay: "15min",
  relative: "0.1",
};

const byId = (id) => document.getElementById(id);
const faultForm = byId("fault");
const layout = JSON.parse(byId("layout").textContent);

/** The feed's rows by their keys, each as { time, tone, row }. */
const feedEntries = new Map();

let seenVersion = 0;
let isPaused = false;

/** Text is only ever set as text, so nothing that the twin names can become markup. */
function append(parent, tag, properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

async function sendCommand(command) {
  const response = await fetch("control", {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify(command),
  });
  const { error, begins } = await response.json();
  const hint = isPaused ? ", once the run goes on" : "";
  const confirmation = begins ? `${command.fault.kind} begins at ${begins}${hint}.` : "";
  byId("message").textContent = error ? TONE_SIGNS.failure + error : confirmation;
  byId("message").dataset.tone = error ? "failure" : "fine";
}

/** Shows only the fields that the chosen kind of fault takes. */
function showFaultFields() {
  const sizeKey = faultForm.kind.selectedOptions[0].dataset.size;
  byId("asset").hidden = faultForm.kind.value !== "failure";
  byId("size").hidden = !sizeKey;
  byId("size").firstChild.textContent = sizeKey;
  faultForm.size.value = SUGGESTED_FAULT_SIZES[sizeKey] ?? "";
}

function injectFault(event) {
  event.preventDefault();
  const fault = {
    kind: faultForm.kind.value,
    asset: byId("asset").hidden ? null : faultForm.asset.value,
    for: faultForm.for.value,
    size: faultForm.size.value,
  };
  sendCommand({ action: "fault", fault });
}

function showPace(changes) {
  isPaused = changes.paused;
  byId("pause").textContent = isPaused ? "Resume" : "Pause";

  const isEditingSpeed = document.activeElement === byId("speed");
  if (!isEditingSpeed) {
    byId("speed").value = changes.speed;
  }
}

function showTop({ clock, headline }) {
  if (clock) {
    byId("clock").textContent = clock;
  }
  if (headline) {
    byId("headline").textContent = (TONE_SIGNS[headline.tone] || "✓ ") + headline.text;
    byId("headline").dataset.tone = headline.tone;
  }
}

function showFigures(figures) {
  for (const [key, figure] of Object.entries(figures)) {
    const box = byId(`figure-${key}`);
    box.dataset.tone = figure.tone;
    box.querySelector("strong").textContent = TONE_SIGNS[figure.tone] + figure.value;
    box.querySelector("small").textContent = figure.note;
  }
}

function showEvents(events) {
  for (const [key, { time, clock, asset, text, tone }] of Object.entries(events)) {
    const row = document.createElement("li");
    row.dataset.tone = tone;
    append(row, "time", { textContent: clock });
    append(row, "b", { textContent: TONE_SIGNS[tone] + asset });
    append(row, "span", { textContent: text });
    feedEntries.set(key, { time, tone, row });
  }

  const newestFirst = [...feedEntries].sort(([, first], [, second]) => second.time - first.time);
  for (const isRoutine of [true, false]) {
    const alike = newestFirst.filter(([, entry]) => (entry.tone === "fine") === isRoutine);
    alike.slice(layout.feed_length).forEach(([key]) => feedEntries.delete(key));
  }
  const kept = newestFirst.filter(([key]) => feedEntries.has(key));
  byId("feed").replaceChildren(...kept.map(([, entry]) => entry.row));
}

function showItems({ top = {}, figures = {}, nodes = {}, chargers, steps = {}, events }) {
  showTop(top);
  showFigures(figures);
  showNodes(nodes);
  showSteps(steps, top.window);
  if (chargers) {
    showChargers(chargers);
  }
  if (events) {
    showEvents(events);
  }
}

function showEnding(text, note) {
  byId("clock").textContent = text;
  byId("message").textContent = note;
  byId("message").dataset.tone = "fine";
  byId("report").hidden = true;
  for (const control of byId("controls").querySelectorAll("button, input, select")) {
    control.disabled = true;
  }
}

async function poll() {
  const changes = await fetch(`changes?seen=${seenVersion}`)
    .then((response) => response.json())
    .catch(() => null);
  if (!changes) {
    showEnding("The connection to the run was lost", "The page shows the last state that it received.");
    return;
  }

  seenVersion = changes.version;
  showPace(changes);
  showItems(changes.items);
  if (changes.ending) {
    showEnding(changes.ending, "The page shows the run's last moment. Its report is report.html in its folder.");
  } else {
    setTimeout(poll, POLL_INTERVAL_MS);
  }
}

byId("pause").onclick = () => sendCommand({ action: isPaused ? "resume" : "pause" });
byId("step").onclick = () => sendCommand({ action: "step" });
byId("speed").onchange = (event) => sendCommand({ action: "speed", speed: event.target.valueAsNumber });
faultForm.kind.onchange = showFaultFields;
faultForm.onsubmit = injectFault;

layOutChargers(layout.chargers);
layOutCharts(layout.charts);
showFaultFields();
poll();
