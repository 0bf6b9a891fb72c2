/** One download: through the environment's proxy, tried again after a passing failure, and given up only on silence. */
import { setTimeout as sleep } from "node:timers/promises";
import type { Dispatcher, Response } from "undici";
import { ByteSink } from "../reading/bytes.js";
import { proxyFor } from "./proxy.js";

export interface DownloadOptions {
  mostBytes: number;
  /** What to say of a body past that size. */
  tooLarge: string;
  /** The longest silence. */
  timeoutSeconds: number;
  /** The first wait before trying again, which doubles; a server's Retry-After overrides it. */
  retrySeconds: number;
  /** `announced` is the size that the server gave, if it did. */
  onBytes?(received: number, announced?: number): void;
}

const ATTEMPTS = 4;
const MOST_WAITING_SECONDS = 60;
const MOST_REDIRECTS = 10;
const PASSING_STATUSES = [408, 425, 429, 500, 502, 503, 504];
const BROKEN_CONNECTIONS = ["ECONNRESET", "EPIPE", "UND_ERR_SOCKET", "UND_ERR_RES_CONTENT_LENGTH_MISMATCH"];

/** A failure that may not recur, with the wait that the server asked for. */
class Passing extends Error {
  constructor(
    message: string,
    readonly seconds?: number,
  ) {
    super(message);
  }
}

function refusal({ status, headers }: Response): Error {
  // Retry-After is in seconds, or a date by the server's own clock.
  const after = headers.get("retry-after")?.trim() ?? "";
  const now = Date.parse(headers.get("date") ?? "") || Date.now();
  const seconds = /^\d+$/.test(after)
    ? Number(after)
    : /[a-z]{3}/i.test(after)
      ? (Date.parse(after) - now) / 1000
      : NaN;
  const message = `the server answered ${status}`;
  // Some servers say 403 for a rate limit.
  if (!PASSING_STATUSES.includes(status) && !(status === 403 && seconds >= 0)) return new Error(message);
  return new Passing(message, Number.isNaN(seconds) ? undefined : Math.max(0, seconds));
}

async function dispatcherFor(proxy: URL | undefined, timeoutSeconds: number): Promise<Dispatcher> {
  const { Agent, Pool, ProxyAgent } = await import("undici");
  // The caller's timer is the only one.
  const connect = { timeout: 2000 * timeoutSeconds };
  const timers = { headersTimeout: 0, bodyTimeout: 0 };
  if (!proxy) return new Agent({ ...timers, connect });
  const login = decodeURIComponent(`${proxy.username}:${proxy.password}`);
  const token = proxy.username ? `Basic ${Buffer.from(login).toString("base64")}` : undefined;
  // Left to itself, undici dials again without end when a proxy hangs up instead of opening a tunnel.
  const clientFactory = (origin: URL, settings: object): Dispatcher => {
    const pool = new Pool(origin, settings);
    const tunnel = pool.connect.bind(pool);
    const hungUp = (error: Error & { code?: string }): never => {
      throw error.code === "UND_ERR_SOCKET" ? new Passing("the connection was closed") : error;
    };
    const checked = async (request: Dispatcher.ConnectOptions): Promise<Dispatcher.ConnectData> => {
      const answer = await tunnel(request).catch(hungUp);
      if (answer.statusCode === 200) return answer;
      answer.socket.on("error", () => undefined).destroy();
      const message = `the proxy answered ${answer.statusCode}`;
      throw PASSING_STATUSES.includes(answer.statusCode) ? new Passing(message) : new Error(message);
    };
    return Object.assign(pool, { connect: checked });
  };
  // Campus proxies allow tunnels to port 443 only, so plain HTTP is forwarded.
  return new ProxyAgent({
    ...timers,
    uri: proxy.origin,
    token,
    clientFactory,
    proxyTunnel: false,
    proxyTls: connect,
    requestTls: connect,
  });
}

async function readBody(response: Response, options: DownloadOptions, heard: () => void): Promise<Uint8Array> {
  if (!response.ok || !response.body) throw refusal(response);
  const length = response.headers.has("content-encoding")
    ? undefined
    : Number(response.headers.get("content-length")) || undefined;
  const tooLarge = new Error(options.tooLarge);
  if (length && length > options.mostBytes) throw tooLarge;
  const sink = new ByteSink(length ?? 0, options.mostBytes, tooLarge);
  for await (const chunk of response.body) {
    heard();
    sink.write(chunk);
    options.onBytes?.(sink.bytes().length, length);
  }
  return sink.bytes();
}

/** Redirects are followed here, since each address may have another proxy. */
async function attempt(url: string, options: DownloadOptions): Promise<Uint8Array> {
  const { fetch } = await import("undici");
  const [silence, dispatchers] = [new AbortController(), [] as Dispatcher[]];
  const timer = setTimeout(() => silence.abort(), 1000 * options.timeoutSeconds);
  let proxy: URL | undefined;
  try {
    for (let address = new URL(url); dispatchers.length <= MOST_REDIRECTS;) {
      if (!/^https?:$/.test(address.protocol)) throw new Error("its address is neither http nor https");
      proxy = proxyFor(address);
      const dispatcher = await dispatcherFor(proxy, options.timeoutSeconds);
      dispatchers.push(dispatcher);
      const response = await fetch(address, { dispatcher, redirect: "manual", signal: silence.signal });
      timer.refresh();
      const location = response.status >= 300 && response.status < 400 && response.headers.get("location");
      if (!location) return await readBody(response, options, () => timer.refresh());
      address = new URL(location, address);
    }
    throw new Error("it is redirected too often");
  } catch (error) {
    let root = error as Error & { code?: string; seconds?: number };
    while (root.cause instanceof Error) root = root.cause;
    const isCode = typeof root.code === "string" && !root.code.startsWith("UND_");
    const reason = silence.signal.aborted
      ? `no answer within ${options.timeoutSeconds} s`
      : isCode
        ? root.code
        : root.message;
    const message = `${reason}${proxy ? `, through the proxy ${proxy.host}` : ""}`;
    if (root instanceof Passing) throw new Passing(message, root.seconds);
    throw BROKEN_CONNECTIONS.includes(root.code ?? "") && !silence.signal.aborted
      ? new Passing(message)
      : new Error(message, { cause: error });
  } finally {
    clearTimeout(timer);
    await Promise.all(dispatchers.map((dispatcher) => dispatcher.destroy()));
  }
}

/** The body at `url`. An error's message is the cause alone, for the caller to put in a sentence. */
export async function download(url: string, options: DownloadOptions): Promise<Uint8Array> {
  for (let tried = 1, waited = 0; ; tried++) {
    try {
      return await attempt(url, options);
    } catch (error) {
      if (!(error instanceof Passing)) throw error;
      if (tried === ATTEMPTS) throw new Error(`${error.message}, on ${ATTEMPTS} tries`, { cause: error });
      const seconds = error.seconds ?? options.retrySeconds * (1 << (tried - 1));
      if ((waited += seconds) > MOST_WAITING_SECONDS)
        throw new Error(`${error.message}, and asks for a wait of ${Math.ceil(seconds)} s`, { cause: error });
      await sleep(1000 * seconds);
    }
  }
}
