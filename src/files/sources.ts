/** The pinned public files: found, or fetched, and always checked. */
import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { packageFile, projectFolder } from "./package-files.js";
import { writeAtomically } from "./write-file.js";

export interface Source {
  file: string;
  url: string;
  sha256: string;
  bytes: number;
}

export interface Access {
  /** Searched first. */
  folder?: string;
  cache: string;
  offline: boolean;
  timeoutSeconds: number;
  onProgress?(file: string, share: number): void;
}

/** A file could not be had. The message is the one line that the user sees before the fallback. */
export class Unavailable extends Error {}

export function pinnedSources(): Source[] {
  return JSON.parse(readFileSync(packageFile("data", "sources.json"), "utf8"));
}

export function accessFromEnvironment(): Access {
  const { GARCHLAB_DATA: folder, GARCHLAB_OFFLINE: offline = "" } = process.env;
  // A relative folder is meant from where the command was typed, but a kernel runs in its notebook's folder.
  const candidates = folder ? [resolve(folder), resolve(projectFolder(), folder)] : [];
  return {
    folder: candidates.find(existsSync) ?? candidates[0],
    cache: join(projectFolder(), "data", "cache"),
    offline: !["", "0", "false"].includes(offline),
    timeoutSeconds: 60,
  };
}

export function sha256(bytes: Uint8Array): string {
  return createHash("sha256").update(bytes).digest("hex");
}

async function download({ file, url, bytes, sha256: expected }: Source, access: Access): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  try {
    const response = await fetch(url, { signal: AbortSignal.timeout(1000 * access.timeoutSeconds) });
    if (!response.ok || !response.body) throw new Error(`the server answered ${response.status}`);
    for await (const chunk of response.body) {
      if ((size += chunk.length) > bytes)
        throw new Error("it is larger than the pinned file, so its checksum cannot match");
      chunks.push(chunk);
      access.onProgress?.(file, size / bytes);
    }
  } catch (error) {
    const { name, message, cause } = error as Error & { cause?: { code?: string } };
    const reason = name === "TimeoutError" ? `no answer within ${access.timeoutSeconds} s` : (cause?.code ?? message);
    throw new Unavailable(`${file} could not be downloaded (${reason})`, { cause: error });
  }
  const content = Buffer.concat(chunks);
  if (sha256(content) !== expected) throw new Unavailable(`${file} was downloaded, but has the wrong SHA-256 checksum`);
  return content;
}

/** The path of a verified copy: from the given folder, the cache, or a download into the cache. */
export async function obtain(source: Source, access: Access): Promise<string> {
  const cached = join(access.cache, source.file);
  const present = [...(access.folder ? [join(access.folder, source.file)] : []), cached].filter(existsSync);
  const sound = present.find((path) => sha256(readFileSync(path)) === source.sha256);
  if (sound) return sound;
  if (access.offline) {
    throw new Unavailable(
      `${source.file} ${present.length > 0 ? "has the wrong SHA-256 checksum" : "is not on this computer"}, and downloads are off`,
    );
  }
  await writeAtomically(cached, await download(source, access)).catch((error: Error) => {
    throw new Unavailable(error.message, { cause: error });
  });
  return cached;
}
