// Stands between charge points and a test's backend, and has ocpp-rpc check every message against OCPP's schemas.
// A charge point connects to /PORT/ID, and is passed on to that port. A message that fails becomes an error.
import { RPCClient, RPCServer } from "ocpp-rpc";

const protocols = ["ocpp2.0.1", "ocpp1.6"];
const server = new RPCServer({ protocols, strictMode: true });

server.auth(async (accept, reject, { endpoint, identity }) => {
  const backend = new RPCClient({
    endpoint: `ws://127.0.0.1:${endpoint.slice(1)}`,
    identity,
    protocols,
    reconnect: false,
  });
  await backend.connect().then(() => accept({ backend }, backend.protocol), reject);
});

server.on("client", (chargePoint) => {
  const { backend } = chargePoint.session;
  chargePoint.handle(({ method, params }) => backend.call(method, params));
  backend.handle(({ method, params }) => chargePoint.call(method, params));
  chargePoint.on("close", () => backend.close({ force: true }));
});

const listener = await server.listen(0, "127.0.0.1");
console.log(listener.address().port);
