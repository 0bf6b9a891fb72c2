/** Starts a kernel and talks to it over the Jupyter messaging protocol, as Jupyter itself would. */
import { spawn, type ChildProcess } from "node:child_process";
import { createHmac, randomUUID } from "node:crypto";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer, type AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Dealer, Subscriber } from "zeromq";
import { KERNEL_PROGRAM } from "../files/package-files.js";

export interface Message {
  type: string;
  content: Record<string, unknown>;
}

const DELIMITER = "<IDS|MSG>";
const HOST = "127.0.0.1";
const CHANNELS = ["shell", "iopub", "control", "stdin", "hb"];

/** Ports given out already: a kernel takes seconds to bind its own, and the system might offer them again meanwhile. */
const promised = new Set<number>();

async function freePort(): Promise<number> {
  const server = createServer();
  await new Promise<void>((resolve, reject) => server.once("error", reject).listen(0, HOST, resolve));
  const { port } = server.address() as AddressInfo;
  await new Promise((resolve) => server.close(resolve));
  if (promised.has(port)) return freePort();
  promised.add(port);
  return port;
}

export class KernelClient {
  private readonly key: string = randomUUID();
  private readonly shell: Dealer = new Dealer({ linger: 0 });
  private readonly iopub: Subscriber = new Subscriber({ linger: 0, receiveHighWaterMark: 0 });
  private readonly listeners: Map<string, (message: Message) => void> = new Map();
  private readonly folder: string = mkdtempSync(join(tmpdir(), "garchlab-kernel-"));
  private readonly child: ChildProcess;
  /** Rejects when the kernel's process ends. */
  private readonly ended: Promise<never>;
  private readonly stopNow: () => void = () => this.stop();

  private constructor(ports: number[], cwd: string, env: NodeJS.ProcessEnv) {
    const connection = join(this.folder, "connection.json");
    const portsByName = Object.fromEntries(CHANNELS.map((channel, index) => [`${channel}_port`, ports[index]]));
    writeFileSync(
      connection,
      JSON.stringify({ transport: "tcp", ip: HOST, key: this.key, signature_scheme: "hmac-sha256", ...portsByName }),
    );
    this.child = spawn(process.execPath, [KERNEL_PROGRAM, connection], {
      cwd,
      env: { ...env, GARCHLAB_RUNNER: "1" },
      stdio: ["pipe", "ignore", "pipe"],
    });
    process.once("exit", this.stopNow);
    let complaint = "";
    this.child.stderr?.on("data", (chunk) => (complaint = (complaint + chunk).slice(-1000)));
    this.ended = new Promise((_, reject) => {
      this.child.once("error", reject);
      this.child.once("close", (code, signal) =>
        reject(new Error(`the kernel stopped (${signal ?? `exit code ${code}`}) ${complaint}`.trim())),
      );
    });
    this.ended.catch(() => undefined);
    this.shell.connect(`tcp://${HOST}:${ports[0]}`);
    this.iopub.connect(`tcp://${HOST}:${ports[1]}`);
    this.iopub.subscribe();
    for (const socket of [this.shell, this.iopub]) this.listen(socket).catch(() => undefined);
  }

  static async start(cwd: string, env: NodeJS.ProcessEnv): Promise<KernelClient> {
    const client = new KernelClient(await Promise.all(CHANNELS.map(freePort)), cwd, env);
    try {
      // A subscriber misses whatever is sent before it has joined, so ask until a status comes through.
      for (let heard = false, waited = 0; !heard; waited++) {
        if (waited === 600) throw new Error("the kernel did not start within two minutes");
        const answered = new Promise<void>((resolve) => {
          client.send("kernel_info_request", {}, ({ type }) => {
            heard ||= type === "status";
            if (heard) resolve();
          });
        });
        await Promise.race([answered, sleep(200), client.ended]);
      }
      return client;
    } catch (error) {
      client.stop();
      throw error;
    }
  }

  private async listen(socket: Dealer | Subscriber): Promise<void> {
    for await (const frames of socket) {
      const [header, parent, , content] = frames
        .slice(frames.findIndex((frame) => String(frame) === DELIMITER) + 2)
        .map((frame) => JSON.parse(String(frame)));
      this.listeners.get(parent.msg_id)?.({ type: header.msg_type, content });
    }
  }

  private send(type: string, content: object, listener: (message: Message) => void): void {
    const header = {
      msg_id: randomUUID(),
      session: this.folder,
      username: "garchlab",
      date: new Date().toISOString(),
      msg_type: type,
      version: "5.3",
    };
    const parts = [header, {}, {}, content].map((part) => JSON.stringify(part));
    this.listeners.set(header.msg_id, listener);
    void this.shell.send([DELIMITER, createHmac("sha256", this.key).update(parts.join("")).digest("hex"), ...parts]);
  }

  /** Runs code, passes on what it publishes, and tells whether it succeeded. */
  async execute(code: string, timeoutSeconds: number, onMessage: (message: Message) => void): Promise<boolean> {
    let timer: NodeJS.Timeout | undefined;
    const finished = new Promise<boolean>((resolve, reject) => {
      timer = setTimeout(
        () => reject(new Error(`the kernel gave no answer within ${timeoutSeconds} s`)),
        1000 * timeoutSeconds,
      );
      let status: unknown;
      let idle = false;
      this.send("execute_request", { code, silent: false, store_history: true, allow_stdin: false }, (message) => {
        if (message.type === "execute_reply") status = message.content.status;
        else if (message.type === "status") idle = message.content.execution_state === "idle";
        else onMessage(message);
        if (status && idle) resolve(status === "ok");
      });
    });
    return Promise.race([finished, this.ended]).finally(() => clearTimeout(timer));
  }

  interrupt(): void {
    this.child.kill("SIGINT");
  }

  stop(): void {
    process.off("exit", this.stopNow);
    this.child.kill("SIGKILL");
    this.shell.close();
    this.iopub.close();
    rmSync(this.folder, { recursive: true, force: true });
  }
}
