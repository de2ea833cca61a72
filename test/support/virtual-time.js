// Loaded into the built action with --import. Its sleeps then follow the test's clock, so the bundle needs no test switch.
import timers from "node:timers/promises";

const realNow = Date.now;
const sleepers = new Map();
let offset = Number(process.env.VIRTUAL_TIME_OFFSET);
// How far this machine's clock is ahead of everyone else's.
const skew = Number(process.env.VIRTUAL_TIME_SKEW ?? 0);
let lastId = 0;

Date.now = () => realNow() + offset + skew;

function forget(id) {
  sleepers.delete(id);
  if (sleepers.size === 0) process.channel.unref();
}

timers.setTimeout = (milliseconds, _value, { signal } = {}) =>
  new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const id = ++lastId;
    const onAbort = () => {
      process.send({ id });
      forget(id);
      reject(signal.reason);
    };
    signal?.addEventListener("abort", onAbort);
    sleepers.set(id, () => {
      signal?.removeEventListener("abort", onAbort);
      forget(id);
      resolve();
    });
    process.channel.ref();
    process.send({ id, until: Date.now() - skew + milliseconds });
  });

process.on("message", (message) => {
  offset = message.offset;
  sleepers.get(message.id)?.();
});
process.channel.unref();
