// Runs Bluesky's directory, account server and AppView, on Node 24. The tests talk to this process over its channel.
import diagnostics from "node:diagnostics_channel";
import { createRequire } from "node:module";
import net from "node:net";
import { resolve } from "node:path";

// The servers have no option for a host, and would listen on every interface.
const listening = [];
const listen = Object.getOwnPropertyDescriptor(net.Server.prototype, "listen").value;
net.Server.prototype.listen = function (place, ...rest) {
  const options = typeof place === "object" ? place : { port: place };
  this.once("listening", () => listening.push(this.address().address));
  return listen.call(this, { ...options, host: "127.0.0.1" }, ...rest.filter((one) => typeof one === "function"));
};
const contacted = new Set();
diagnostics.subscribe("net.client.socket", ({ socket }) => {
  socket.on("lookup", (_error, _address, _family, host) => contacted.add(host));
  socket.on("connectionAttempt", (address) => contacted.add(address));
});

const installed = createRequire(resolve(".cache/bluesky-servers/package.json"));
const { TestNetwork } = await import(installed.resolve("@atproto/dev-env"));
const { default: getPort } = await import(installed.resolve("get-port"));

const port = await getPort();
const network = await TestNetwork.create({
  dbPostgresSchema: "tootback",
  // The hosted service is reported to cut threads at this depth.
  bsky: { port, publicUrl: `http://127.0.0.1:${port}`, maxThreadDepth: 10 },
});

const COMMANDS = {
  settle: () => network.processAll(60_000),
  /** A moderator's label, put straight into the AppView's table. */
  async label({ uri, val }) {
    const label = { src: "did:example:labeler", uri, cid: "", val, neg: false, cts: new Date().toISOString() };
    await network.bsky.db.db.insertInto("label").values(label).execute();
  },
  reach: () => ({ listening: [...new Set(listening)], contacted: [...contacted] }),
};

process.on("message", ({ id, command, input }) => {
  Promise.resolve(COMMANDS[command](input)).then(
    (output) => process.send({ id, output }),
    (error) => process.send({ id, error: String(error) }),
  );
});
process.on("disconnect", () => process.exit());
const onLoopback = (url) => url.replace("localhost", "127.0.0.1");
const [url, apiUrl, directoryUrl] = [network.pds.url, network.bsky.url, network.plc.url].map(onLoopback);
process.send({ id: 0, output: { url, apiUrl, directoryUrl } });
