/** The program behind the "garchlab" kernelspec: tslab's kernel, with three repairs. */
import { createRequire } from "node:module";
import { ambient } from "../numerics/long-task.js";
import { setHost } from "../notebook/host.js";
import { isShowable, show } from "../notebook/show.js";
import { nodeHost } from "./node-host.js";

setHost(nodeHost);

const require = createRequire(import.meta.url);
const { ZmqServer, JupyterHandlerImpl } = require("tslab/dist/jupyter.js");

// tslab never awaits its sends, so a socket that may block loses about every 513th message.
const { bindSocket } = ZmqServer.prototype;
ZmqServer.prototype.bindSocket = function (socket: object, port: number): Promise<void> {
  if (socket === this.iopub) Object.assign(socket, { sendTimeout: 0, sendHighWaterMark: 0 });
  return bindSocket.call(this, socket, port);
};

// tslab's interrupt only stops waiting for an async cell; this also stops the sampler or study inside it.
let interruption = new AbortController();
const { handleExecuteImpl } = JupyterHandlerImpl.prototype;
JupyterHandlerImpl.prototype.handleExecuteImpl = function (...request: unknown[]): Promise<unknown> {
  interruption = new AbortController();
  ambient.signal = interruption.signal;
  return handleExecuteImpl.apply(this, request);
};
process.on("SIGINT", () => interruption.abort(new Error("Interrupted")));

// tslab prints a cell's last value with the console.log that it finds at start-up; results become tables instead.
const { log } = console;
console.log = (value: unknown): void => (isShowable(value) ? show(value) : log(value));
require("tslab/dist/main.js").startKernel({ configPath: process.argv[2], enableFindLocal: false });
console.log = log;

// If the runner is killed outright, its end of this pipe closes, and the kernel must not outlive it.
if (process.env.GARCHLAB_RUNNER) process.stdin.on("end", () => process.kill(process.pid, "SIGKILL")).resume();
