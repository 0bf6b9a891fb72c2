/** The control and heartbeat channels. They have a thread of their own, so that they answer while a cell computes. */
import { Session } from "node:inspector";
import { setTimeout as sleep } from "node:timers/promises";
import { parentPort, Worker, workerData } from "node:worker_threads";
import { Reply, Router } from "zeromq";
import { KERNEL_PROGRAM } from "../files/package-files.js";
import { addressOf, decode, encodeReply, NEVER_BLOCK, type Connection, type Received } from "./wire.js";

/** What the two threads share: whether a cell's own code may be running, how many requests the main one has seen, and whether the other has ended. */
const [RUNNING, SEEN, ENDED] = [0, 1, 2];
const PATIENCE_MS = 300;

/**
 * `onRequest` hears of each request, which is answered here. Returns the function by which to say whether a cell's own
 * code may be running.
 */
export function startControl(
  connection: Connection,
  info: object,
  onRequest: (request: Received) => void,
): (running: boolean) => void {
  const shared = new Int32Array(new SharedArrayBuffer(12));
  const worker = new Worker(KERNEL_PROGRAM, { workerData: { connection, info, shared } });
  worker.on("message", (request) => {
    Atomics.add(shared, SEEN, 1);
    onRequest(request);
  });
  // ZeroMQ aborts the process if a thread is ended with its sockets open.
  process.once("exit", () => {
    worker.postMessage("close");
    Atomics.wait(shared, ENDED, 0, 10_000);
  });
  return (running) => void Atomics.store(shared, RUNNING, Number(running));
}

/** Windows has no signal with which to stop a loop, but the debugger can do so on every system. */
function stopMainThread(): void {
  const session = new Session();
  session.connectToMainThread();
  session.post("Runtime.terminateExecution", () => session.disconnect());
}

export async function serveControl(): Promise<void> {
  const { connection, info, shared } = workerData as { connection: Connection; info: object; shared: Int32Array };
  const [control, heartbeat] = [new Router({ ...NEVER_BLOCK, linger: 500 }), new Reply({ linger: 0 })];
  process.once("exit", () => {
    Atomics.store(shared, ENDED, 1);
    Atomics.notify(shared, ENDED);
  });
  await Promise.all([control.bind(addressOf(connection, "control")), heartbeat.bind(addressOf(connection, "hb"))]);
  parentPort?.once("message", () => [control, heartbeat].forEach((socket) => socket.close()));
  void (async () => {
    for await (const frames of heartbeat) await heartbeat.send(frames);
  })();

  let told = 0;
  for await (const frames of control) {
    const request = decode(connection.key, frames);
    if (!request) continue;
    const answers: Partial<Record<string, object>> = {
      interrupt_request: {},
      shutdown_request: { restart: Boolean(request.content.restart) },
      kernel_info_request: info,
    };
    const answer = answers[request.type];
    if (!answer) continue;
    void control.send(encodeReply(connection.key, request, answer));
    parentPort?.postMessage(request);
    told++;
    if (request.type === "kernel_info_request") continue;
    // A cell that never yields keeps the main thread from hearing of the request.
    while (!control.closed && Atomics.load(shared, SEEN) < told) {
      const wasRunning = Atomics.load(shared, RUNNING);
      await sleep(PATIENCE_MS);
      if (wasRunning && Atomics.load(shared, RUNNING) && Atomics.load(shared, SEEN) < told) stopMainThread();
    }
  }
}
