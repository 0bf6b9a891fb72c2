/** Jupyter's messages as ZeroMQ frames: https://jupyter-client.readthedocs.io/en/latest/messaging.html */
import { createHmac, randomUUID } from "node:crypto";

export const CHANNELS = ["shell", "iopub", "control", "stdin", "hb"] as const;
export type Channel = (typeof CHANNELS)[number];

/** The file that tells a kernel where to listen. */
export type Connection = { transport: string; ip: string; key: string } & Record<`${Channel}_port`, number>;

export interface Message {
  type: string;
  content: Record<string, unknown>;
}

export interface Received extends Message {
  /** Who sent it, for the reply to find its way back. */
  route: Buffer[];
  header: { msg_id: string };
  parent: { msg_id?: string };
  metadata: Record<string, unknown>;
}

/** Sends are never awaited, which is safe only on a socket that never blocks. */
export const NEVER_BLOCK = { sendTimeout: 0, sendHighWaterMark: 0 };

const DELIMITER = "<IDS|MSG>";
const session = randomUUID();

export function addressOf(connection: Connection, channel: Channel): string {
  const { transport, ip } = connection;
  return `${transport}://${ip}${transport === "ipc" ? "-" : ":"}${connection[`${channel}_port`]}`;
}

function signature(key: string, parts: (string | Buffer)[]): string {
  return key ? parts.reduce((hash, part) => hash.update(part), createHmac("sha256", key)).digest("hex") : "";
}

export function encode(
  key: string,
  { type, content }: Message,
  { id = randomUUID(), parent = {}, metadata = {} }: { id?: string; parent?: object; metadata?: object } = {},
): string[] {
  const date = new Date().toISOString();
  const header = { msg_id: id, session, username: "garchlab", date, msg_type: type, version: "5.3" };
  const parts = [header, parent, metadata, content].map((part) => JSON.stringify(part));
  return [DELIMITER, signature(key, parts), ...parts];
}

/** Nothing, for frames that were not signed with the key. */
export function decode(key: string, frames: Buffer[]): Received | undefined {
  const start = frames.findIndex((frame) => frame.length === DELIMITER.length && String(frame) === DELIMITER);
  const parts = frames.slice(start + 2, start + 6);
  if (start < 0 || parts.length < 4 || String(frames[start + 1]) !== signature(key, parts)) return undefined;
  const [header, parent, metadata, content] = parts.map((part) => JSON.parse(String(part)));
  return { type: header.msg_type, content, route: frames.slice(0, start), header, parent, metadata };
}

export function encodeReply(key: string, request: Received, content: object): (string | Buffer)[] {
  const reply = { type: request.type.replace(/request$/, "reply"), content: { status: "ok", ...content } };
  return [...request.route, ...encode(key, reply, { parent: request.header })];
}
