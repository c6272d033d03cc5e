// A small OCPP 1.6 load manager. It reads the site's SunSpec meter, and shares what the main fuse has left equally
// among the cars. It takes its time from the messages, so it works at any speed. docs/backend.md walks through it.
import { once } from "node:events";
import { createConnection } from "node:net";
import { parseArgs } from "node:util";
import { RPCServer } from "ocpp-rpc";

const { values: options } = parseArgs({
  options: {
    port: { type: "string", default: "9000" },
    meter: { type: "string", default: "5020" },
    fuse: { type: "string", default: "63" },
    // Each limit lapses unless it is renewed, so a charger that loses its link stops.
    failsafe: { type: "boolean", default: false },
  },
});

const LOOPBACK = "127.0.0.1";
const MARGIN_A = 5;
const MIN_A = 6;
const MAX_A = 32;
const LAPSE_S = 300;
const RENEW_S = 120;

const chargers = new Map();
let lastTransaction = 0;
let otherLoadA = Infinity;
let meteredAt = 0;
let now = 0;

/** The highest of the three line currents. Registers 40073 to 40076 of unit 1 hold them and their scale factor. */
async function readMeterA() {
  const socket = createConnection(Number(options.meter), LOOPBACK);
  try {
    socket.write(Buffer.from([0, 1, 0, 0, 0, 6, 1, 3, 40073 >> 8, 40073 & 0xff, 0, 4]));
    const [answer] = await once(socket, "data", { signal: AbortSignal.timeout(2000) });
    const [l1, l2, l3, scale] = [9, 11, 13, 15].map((offset) => answer.readInt16BE(offset));
    return Math.max(l1, l2, l3) * 10 ** scale;
  } finally {
    socket.destroy();
  }
}

function sendProfile(client, purpose, limitA, timing) {
  return client.call("SetChargingProfile", {
    connectorId: 1,
    csChargingProfiles: {
      chargingProfileId: purpose === "TxProfile" ? 2 : 1,
      stackLevel: 0,
      chargingProfilePurpose: purpose,
      chargingProfileKind: timing ? "Absolute" : "Relative",
      chargingSchedule: {
        ...timing,
        chargingRateUnit: "A",
        chargingSchedulePeriod: [{ startPeriod: 0, limit: limitA }],
      },
    },
  });
}

async function setLimit({ client, session }, limitA) {
  const isLapsing = options.failsafe && now - session.sentAt >= RENEW_S * 1000;
  if (limitA === session.limitA && !isLapsing) return;

  const timing = options.failsafe ? { startSchedule: new Date(now).toISOString(), duration: LAPSE_S } : undefined;
  const { status } = await sendProfile(client, "TxProfile", limitA, timing);
  if (status === "Accepted") Object.assign(session, { limitA, sentAt: now });
}

/** Where there is too little for all, the cars that came first get the minimum. */
async function share(readsMeter) {
  // These are copies, since a session may end while the round waits for an answer.
  const inUse = [...chargers.values()].filter((each) => each.session && each.isOnline).map((each) => ({ ...each }));
  if (readsMeter) {
    meteredAt = now;
    // A charger that is offline counts among the other loads.
    otherLoadA = await readMeterA().then(
      (meterA) => meterA - inUse.reduce((sum, { session }) => sum + session.drawA, 0),
      () => Infinity,
    );
  }

  const spareA = Math.max(0, Number(options.fuse) - MARGIN_A - Math.max(0, otherLoadA));
  const waiting = inUse.filter(({ session }) => !session.isFull).sort((a, b) => a.session.id - b.session.id);
  const served = new Set(waiting.slice(0, Math.floor(spareA / MIN_A)));
  const limitOf = (charger) => (served.has(charger) ? Math.min(MAX_A, Math.floor(spareA / served.size)) : 0);

  // Limits go down before any goes up.
  const falling = inUse.filter((charger) => limitOf(charger) < charger.session.limitA);
  for (const group of [falling, inUse]) {
    await Promise.allSettled(group.map((charger) => setLimit(charger, limitOf(charger))));
  }
}

// One round of sharing runs at a time, and all requests that come meanwhile make one more.
let lastRound = Promise.resolve();
let nextRound = null;

function requestRound(readsMeter) {
  if (!nextRound) {
    const round = (nextRound = { readsMeter });
    lastRound = lastRound.then(() => {
      nextRound = null;
      return share(round.readsMeter).catch(console.error);
    });
  }
  nextRound.readsMeter ||= readsMeter;
  return lastRound;
}

function noteTime(timestamp) {
  now = Math.max(now, Date.parse(timestamp) || 0);
}

/** The current that a charger draws on all three lines. Any more on one line counts among the other loads. */
function balancedDrawA({ sampledValue }) {
  const currentsA = sampledValue
    .filter((each) => each.measurand === "Current.Import")
    .map((each) => Number(each.value));
  return currentsA.length === 3 ? Math.min(...currentsA) : 0;
}

function serve(client) {
  const charger = chargers.get(client.identity) ?? {};
  chargers.set(client.identity, Object.assign(charger, { client, isOnline: false }));
  client.on("close", () => charger.client === client && (charger.isOnline = false));

  const accepted = { idTagInfo: { status: "Accepted" } };
  const currentTime = () => new Date(now || Date.now()).toISOString();
  client.handle("Authorize", () => accepted);
  client.handle("Heartbeat", () => ({ currentTime: currentTime() }));
  client.handle("BootNotification", () => {
    // The next run may begin earlier than the last one ended.
    now = 0;
    charger.hasDefault = false;
    return { status: "Accepted", interval: 900, currentTime: currentTime() };
  });

  // A charger reports its status after the messages that it queued while it was offline.
  client.handle("StatusNotification", async ({ params }) => {
    noteTime(params.timestamp);
    charger.isOnline = true;
    if (!charger.hasDefault) {
      // A new car waits until it is given its share.
      charger.hasDefault = true;
      await sendProfile(client, "TxDefaultProfile", 0);
    }
    if (charger.session && params.status === "SuspendedEV") {
      charger.session.isFull = true;
      await requestRound(false);
    }
    return {};
  });

  client.handle("StartTransaction", ({ params }) => {
    noteTime(params.timestamp);
    charger.session = { id: ++lastTransaction, limitA: 0, drawA: 0, sentAt: now };
    setImmediate(requestRound, Math.abs(now - meteredAt) > RENEW_S * 1000);
    return { ...accepted, transactionId: charger.session.id };
  });

  client.handle("MeterValues", async ({ params }) => {
    const sample = params.meterValue.at(-1);
    noteTime(sample.timestamp);
    if (charger.session) charger.session.drawA = balancedDrawA(sample);
    if (charger.isOnline) await requestRound(true);
    return {};
  });

  client.handle("StopTransaction", ({ params }) => {
    noteTime(params.timestamp);
    charger.session = null;
    return accepted;
  });
}

const server = new RPCServer({ protocols: ["ocpp1.6"], strictMode: true });
server.on("client", serve);
const listener = await server.listen(Number(options.port), LOOPBACK);
console.log(`Listening at ws://${LOOPBACK}:${listener.address().port}`);
