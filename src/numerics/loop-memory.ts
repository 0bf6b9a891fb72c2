/** The memory in which compiled loops work: see "Compiled loops" in docs/architecture.md. */
import { logarithms, rootsOfTwo } from "./elementary-tables.js";

/** Where things lie, in bytes. The memory cannot grow, as that would empty every array in it. */
export const LAYOUT = { roots: 1024, logs: 9216, arrays: 17_408, end: 0x4000000 } as const;

/** An array that lies in this memory, at `address`. */
export type Placed = Float64Array & { address?: number };

/** The little of WebAssembly that is used. An engine may lack it, and a page may forbid it. */
declare const WebAssembly: {
  Memory: new (pages: { initial: number; maximum: number }) => { buffer: ArrayBuffer };
  Module: new (code: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: Record<string, (...values: number[]) => number> };
};

/** (module (func (local v128))) */
const NEEDS_SIMD = "AGFzbQEAAAABBAFgAAADAgEACgYBBAEBews=";

const compile = (base64: string): object =>
  new WebAssembly.Module(Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0)));

/** Where a compiled loop leaves the variables that it has changed. */
export let results: Float64Array;
let memory: { buffer: ArrayBuffer } | null | undefined;

function createMemory(): typeof memory {
  try {
    compile(NEEDS_SIMD);
    const pages = LAYOUT.end / 0x10000;
    const created = new WebAssembly.Memory({ initial: pages, maximum: pages });
    results = new Float64Array(created.buffer, 0, LAYOUT.roots / 8);
    new Float64Array(created.buffer, LAYOUT.roots).set(rootsOfTwo());
    new Float64Array(created.buffer, LAYOUT.logs).set(logarithms());
    return created;
  } catch {
    return null;
  }
}

/** An array of unspecified content at the address, or nothing if it does not fit or loops cannot be compiled. */
export function placeArray(address: number, length: number): Placed | undefined {
  if (memory === undefined) memory = createMemory();
  if (!memory || address + 8 * length > LAYOUT.end) return undefined;
  const array: Placed = new Float64Array(memory.buffer, address, length);
  array.address = address;
  return array;
}

/** The loops of one source file. Only the code that the build writes calls this. */
export function loadLoops(base64: string): Record<string, (...values: number[]) => number> {
  return new WebAssembly.Instance(compile(base64), { garchlab: { memory } }).exports;
}
