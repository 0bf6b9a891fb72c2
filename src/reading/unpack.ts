import { gunzipSync } from "node:zlib";
import { LimitError, LIMITS, tooLarge } from "./grid.js";

const refusal = (): LimitError => tooLarge("it unpacks to", LIMITS.unpackedBytes);

function gunzip(bytes: Buffer): Buffer {
  try {
    return gunzipSync(bytes, { maxOutputLength: LIMITS.unpackedBytes, chunkSize: 1 << 18 });
  } catch (error) {
    throw error instanceof RangeError ? refusal() : error;
  }
}

async function bunzip(bytes: Buffer): Promise<Buffer> {
  const { default: bzip } = await import("seek-bzip");
  // Untouched pages of the buffer cost no memory.
  const output = Buffer.allocUnsafe(LIMITS.unpackedBytes);
  let [read, written] = [0, 0];
  const input = {
    readByte(): number {
      if (read >= bytes.length) throw new Error("it ends too early");
      return bytes[read++];
    },
    read(target: Uint8Array, offset: number, length: number): number {
      for (let index = 0; index < length; index++) target[offset + index] = input.readByte();
      return length;
    },
  };
  bzip.decode(input, {
    writeByte(byte: number): void {
      if (written === output.length) throw refusal();
      output[written++] = byte;
    },
  });
  return output.subarray(0, written);
}

async function unxz(bytes: Buffer): Promise<Buffer> {
  const { default: library } = await import("xz-decompress");
  const source = new Blob([new Uint8Array(bytes)]).stream();
  const chunks: Uint8Array[] = [];
  let size = 0;
  let idle = 0;
  for await (const chunk of new library.XzReadableStream(source) as unknown as AsyncIterable<Uint8Array>) {
    // On a truncated file the library yields empty chunks for ever.
    idle = chunk.length === 0 ? idle + 1 : 0;
    if (idle > 100) throw new Error("it ends too early");
    size += chunk.length;
    if (size > LIMITS.unpackedBytes) throw refusal();
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** Undoes gzip, bzip2 or xz; other bytes pass through. */
export async function unpack(bytes: Buffer): Promise<Buffer> {
  const head = bytes.toString("latin1", 0, 6);
  const method = head.startsWith("\x1f\x8b")
    ? gunzip
    : /^BZh\d/.test(head)
      ? bunzip
      : head === "\xfd7zXZ\0"
        ? unxz
        : undefined;
  try {
    return method ? await method(bytes) : bytes;
  } catch (error) {
    if (error instanceof LimitError) throw error;
    throw new Error(`its compressed data is damaged (${(error as Error).message})`, { cause: error });
  }
}
