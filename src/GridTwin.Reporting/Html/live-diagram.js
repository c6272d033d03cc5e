// Fills the live page's one-line diagram with each node's flow, state and headroom.

/* global append, TONE_SIGNS */
/* exported showNodes */
"use strict";

const nodeElements = new Map([...document.querySelectorAll(".node")].map((node) => [node.dataset.key, node]));

function showNodes(readings) {
  for (const [key, reading] of Object.entries(readings)) {
    const node = nodeElements.get(key);
    if (node) {
      showNode(node, reading);
    }
  }
}

function showNode(node, { direction, flow, note, trouble, limits }) {
  node.dataset.direction = direction;
  node.querySelector(".node-flow").textContent = flow;
  node.querySelector(".node-note").textContent = note;
  node.querySelector(".node-trouble").textContent = trouble ? TONE_SIGNS.failure + trouble : "";

  const bars = node.querySelector(".node-limits");
  bars.replaceChildren();
  limits?.forEach((limit) => appendLimit(bars, limit));
}

function appendLimit(parent, { name, usage, headroom, tone, share }) {
  const row = append(parent, "div");
  row.dataset.tone = tone;
  append(row, "b", { textContent: name });
  append(row, "span", { className: "room-bar" }).style.setProperty("--share", Math.min(1, share));
  append(row, "small", { textContent: usage });
  append(row, "strong", { textContent: TONE_SIGNS[tone] + headroom });
}
