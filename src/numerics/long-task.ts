import { quote } from "./checks.js";

export interface TaskOptions {
  /** Stops the work: the promise then rejects with the signal's reason. */
  signal?: AbortSignal;
  /** Called several times a second, and at the end, with the share that is done. */
  onProgress?: (share: number) => void;
}

export const TASK_KEYS: readonly string[] = ["signal", "onProgress"];
const SLICE_MILLISECONDS = 100;

/** Calls `work` for each index, and pauses now and then so that progress can show and an interrupt can arrive. */
export async function repeat(
  count: number,
  work: (index: number) => void,
  { signal, onProgress }: TaskOptions,
): Promise<void> {
  if (onProgress !== undefined && typeof onProgress !== "function")
    throw new Error(`onProgress must be a function, but is ${quote(onProgress)}`);
  if (signal !== undefined && typeof signal?.throwIfAborted !== "function")
    throw new Error(`signal must be an AbortSignal, but is ${quote(signal)}`);
  signal?.throwIfAborted();
  let sliceStart = Date.now();
  for (let index = 0; index < count; index++) {
    work(index);
    if (Date.now() - sliceStart < SLICE_MILLISECONDS || index === count - 1) continue;
    onProgress?.((index + 1) / count);
    await new Promise((resolve) => setTimeout(resolve));
    signal?.throwIfAborted();
    sliceStart = Date.now();
  }
  onProgress?.(1);
}
