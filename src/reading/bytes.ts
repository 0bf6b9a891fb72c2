/** What Node's Buffer would give, for browsers too. */

const UTF8 = new TextDecoder("utf-8", { ignoreBOM: true });

/** One character a byte, for signatures and short fields. */
export function latin1(bytes: Uint8Array, start: number, end: number): string {
  let text = "";
  for (let at = start; at < end && at < bytes.length; at++) text += String.fromCharCode(bytes[at]);
  return text;
}

export function utf8(bytes: Uint8Array, start: number = 0, end: number = bytes.length): string {
  // A call of the decoder costs more than a loop over a short cell.
  let short = end - start < 13;
  for (let at = start; short && at < end; at++) short = bytes[at] < 0x80;
  return short ? latin1(bytes, start, end) : UTF8.decode(bytes.subarray(start, end));
}

export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** Collects bytes in one block, and throws `refusal` as soon as they pass `limit`. */
export class ByteSink {
  private block: Uint8Array;
  private size: number = 0;

  constructor(
    expected: number,
    private readonly limit: number = Infinity,
    private readonly refusal?: Error,
  ) {
    this.block = new Uint8Array(Math.min(expected, limit));
  }

  private reserve(length: number): void {
    if (this.size + length > this.limit) throw this.refusal;
    const larger = new Uint8Array(Math.min(2 * (this.size + length), this.limit));
    larger.set(this.bytes());
    this.block = larger;
  }

  write(chunk: Uint8Array): void {
    if (this.size + chunk.length > this.block.length) this.reserve(chunk.length);
    this.block.set(chunk, this.size);
    this.size += chunk.length;
  }

  writeByte(byte: number): void {
    if (this.size === this.block.length) this.reserve(1);
    this.block[this.size++] = byte;
  }

  bytes(): Uint8Array {
    return this.block.subarray(0, this.size);
  }
}
