// The live page's tile for each charger and vehicle. A large car park gets small tiles, and one line for the details.

/* global byId, append */
/* exported layOutChargers, showChargers */
"use strict";

const MAX_LARGE_TILES = 40;
const STATUSES = {
  short: { sign: "!", label: "will be short" },
  dead: { sign: "✖", label: "no power" },
  charging: { sign: "▲", label: "charging" },
  discharging: { sign: "▼", label: "discharging" },
  waiting: { sign: "‖", label: "waiting" },
  ready: { sign: "✓", label: "ready" },
  away: { sign: "→", label: "away" },
  free: { sign: "·", label: "free" },
};

/** By the id of a car park or a fleet, each as { names, grid, tiles }. */
const tileGroups = new Map();
const statusButtons = new Map();

/** The one status whose tiles are shown, or null for all. */
let shownStatus = null;
let chosenTile = null;

function layOutChargers(groups) {
  byId("chargers").hidden = groups.length === 0;
  byId("figure-charging").hidden = groups.length === 0;
  byId("figure-service").hidden = groups.length === 0;
  for (const { id, names } of groups) {
    append(byId("chargers"), "h3", { textContent: id });
    const grid = append(byId("chargers"), "div", { className: "chargers", role: "group", ariaLabel: id });
    grid.onkeydown = moveBetweenTiles;
    tileGroups.set(id, { names, grid, tiles: [] });
  }

  for (const status of Object.keys(STATUSES)) {
    const button = append(byId("statuses"), "button", { hidden: true, onclick: () => toggleFilter(status) });
    button.dataset.status = status;
    statusButtons.set(status, button);
  }
}

function showChargers(readings) {
  for (const [key, reading] of Object.entries(readings)) {
    const slash = key.lastIndexOf("/");
    showTile(tileOf(tileGroups.get(key.slice(0, slash)), Number(key.slice(slash + 1))), reading);
  }
  showStatuses();
}

function tileOf(group, index) {
  while (group.tiles.length <= index) {
    const tile = append(group.grid, "button", { className: "charger", tabIndex: -1 });
    tile.onfocus = tile.onclick = () => chooseTile(tile);
    append(tile, "b", { textContent: group.names[group.tiles.length] ?? `${group.tiles.length + 1}` });
    append(tile, "span");
    append(tile, "small");
    group.tiles.push(tile);
  }
  return group.tiles[index];
}

function showTile(tile, { status, kw, progress, detail }) {
  const [name, state, details] = tile.children;
  const { sign, label } = STATUSES[status];
  state.textContent = kw === 0 ? label : `${label} · ${Math.abs(kw).toFixed(1)} kW`;
  details.textContent = detail;
  tile.title = tile.ariaLabel = [`${name.textContent}: ${state.textContent}`, detail].filter(Boolean).join(" · ");
  tile.style.setProperty("--share", progress);
  Object.assign(tile.dataset, { status, sign });
  if (tile === chosenTile) {
    byId("chosen").textContent = tile.title;
  }
}

/** Counts the tiles of each status, and hides those that the filter leaves out. */
function showStatuses() {
  const counts = new Map();
  for (const { grid, tiles } of tileGroups.values()) {
    for (const tile of tiles) {
      const { status } = tile.dataset;
      counts.set(status, (counts.get(status) ?? 0) + 1);
      tile.hidden = shownStatus !== null && status !== shownStatus;
    }
    grid.classList.toggle("small", tiles.filter((tile) => !tile.hidden).length > MAX_LARGE_TILES);
    keepOneTabStop(tiles);
  }

  for (const [status, button] of statusButtons) {
    const { sign, label } = STATUSES[status];
    button.textContent = `${sign} ${counts.get(status) ?? 0} ${label}`;
    button.ariaPressed = status === shownStatus;
    button.hidden = !counts.has(status) && status !== shownStatus;
  }
}

/** Tab passes a whole car park at once, however many chargers it has. */
function keepOneTabStop(tiles) {
  const stop = tiles.find((tile) => tile === chosenTile && !tile.hidden) ?? tiles.find((tile) => !tile.hidden);
  for (const tile of tiles.filter((each) => (each.tabIndex === 0) !== (each === stop))) {
    tile.tabIndex = tile === stop ? 0 : -1;
  }
}

function toggleFilter(status) {
  shownStatus = shownStatus === status ? null : status;
  showStatuses();
}

function chooseTile(tile) {
  chosenTile = tile;
  byId("chosen").textContent = tile.title;
  keepOneTabStop([...tile.parentNode.children]);
}

function moveBetweenTiles(event) {
  const tiles = [...event.currentTarget.children].filter((tile) => !tile.hidden);
  const columns = tiles.filter((tile) => tile.offsetTop === tiles[0].offsetTop).length;
  const index = tiles.indexOf(event.target);
  const target = {
    ArrowLeft: index - 1,
    ArrowRight: index + 1,
    ArrowUp: index - columns,
    ArrowDown: index + columns,
    Home: 0,
    End: tiles.length - 1,
  }[event.key];
  if (target !== undefined) {
    event.preventDefault();
    tiles[target]?.focus();
  }
}
