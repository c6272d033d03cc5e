"use strict";

const byId = id => document.getElementById(id);
const faultForm = byId("fault");
const suggestedSizes = { limit_kw: "50", add_per_kwh: "1", rise_c: "10", power_fraction: "0", share: "1", delay: "15min", relative: "0.1" };
let seen = -1;
let isPaused = false;

async function order(body, done = "") {
  const response = await fetch("control", { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) });
  const { error } = await response.json();
  byId("message").textContent = error ?? done;
  byId("message").className = error ? "refused" : "";
}

function showFaultFields() {
  const sizeKey = faultForm.kind.selectedOptions[0].dataset.size;
  byId("asset").hidden = faultForm.kind.value !== "failure";
  byId("size").hidden = !sizeKey;
  byId("size").firstChild.textContent = sizeKey;
  faultForm.size.value = suggestedSizes[sizeKey] ?? "";
}

function end(text) {
  byId("clock").textContent = text;
  for (const control of document.querySelectorAll(".controls :is(button, input, select)")) control.disabled = true;
}

async function poll() {
  const state = await (await fetch(`state?seen=${seen}`)).json();
  ({ version: seen, paused: isPaused } = state);
  byId("pause").textContent = isPaused ? "Resume" : "Pause";
  if (document.activeElement !== byId("speed")) byId("speed").value = state.speed;
  if (state.parts) {
    for (const [slot, html] of Object.entries(state.parts.html)) byId(slot).innerHTML = html;
    show(state.parts.charts);
    byId("clock").textContent = localText(data.times.at(-1));
  }
  if (state.ending) end(state.ending);
  else setTimeout(() => poll().catch(() => end("The run is no longer there")), 300);
}

byId("pause").onclick = () => order({ action: isPaused ? "resume" : "pause" });
byId("step").onclick = () => order({ action: "step" });
byId("speed").onchange = event => order({ action: "speed", speed: event.target.valueAsNumber });
faultForm.kind.onchange = showFaultFields;
faultForm.onsubmit = event => {
  event.preventDefault();
  const fault = { kind: faultForm.kind.value, asset: byId("asset").hidden ? null : faultForm.asset.value, for: faultForm.for.value, size: faultForm.size.value };
  order({ action: "fault", fault }, `${fault.kind} begins with the next step.`);
};
showFaultFields();
poll();
