// Drives the live page: it polls the run's state, and sends the commands of the controls at the top.

/* global data, localText, showCharts */
"use strict";

const POLL_INTERVAL_MS = 300;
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

let seenVersion = -1;
let isPaused = false;

async function sendCommand(command, confirmation = "") {
  const response = await fetch("control", {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify(command),
  });
  const { error } = await response.json();
  byId("message").textContent = error ?? confirmation;
  byId("message").className = error ? "refused" : "";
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
  sendCommand({ action: "fault", fault }, `${fault.kind} begins with the next step.`);
}

function showPace(state) {
  isPaused = state.paused;
  byId("pause").textContent = isPaused ? "Resume" : "Pause";

  const isEditingSpeed = document.activeElement === byId("speed");
  if (!isEditingSpeed) {
    byId("speed").value = state.speed;
  }
}

function showReport(parts) {
  for (const [slot, html] of Object.entries(parts.html)) {
    byId(slot).innerHTML = html;
  }
  showCharts(parts.charts);
  byId("clock").textContent = localText(data.times.at(-1));
}

function showEnding(text) {
  byId("clock").textContent = text;
  for (const control of document.querySelectorAll(".controls :is(button, input, select)")) {
    control.disabled = true;
  }
}

async function poll() {
  const response = await fetch(`state?seen=${seenVersion}`);
  const state = await response.json();
  seenVersion = state.version;
  showPace(state);

  // The server leaves the report out when this page already has its newest version.
  if (state.parts) {
    showReport(state.parts);
  }
  if (state.ending) {
    showEnding(state.ending);
  } else {
    setTimeout(pollAgain, POLL_INTERVAL_MS);
  }
}

function pollAgain() {
  poll().catch(() => showEnding("The connection to the run was lost"));
}

byId("pause").onclick = () => sendCommand({ action: isPaused ? "resume" : "pause" });
byId("step").onclick = () => sendCommand({ action: "step" });
byId("speed").onchange = (event) => sendCommand({ action: "speed", speed: event.target.valueAsNumber });
faultForm.kind.onchange = showFaultFields;
faultForm.onsubmit = injectFault;

showFaultFields();
poll();
