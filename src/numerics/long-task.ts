import { quote } from "./checks.js";

export interface TaskOptions {
  /** Stops the work: the promise then rejects with the signal's reason. */
  signal?: AbortSignal;
  /** Called several times a second, and at the end, with the share that is done. */
  onProgress?: (share: number) => void;
}

export const TASK_KEYS: readonly string[] = ["signal", "onProgress"];
const SLICE_MILLISECONDS = 100;
/** Shared, so that a run of many short tasks also pauses. */
let sliceStart = 0;

/** A notebook's kernel puts the running cell's interrupt here, so that every task heeds it. */
export const ambient: { signal?: AbortSignal } = {};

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
  const signals = [signal, ambient.signal];
  signals.forEach((each) => each?.throwIfAborted());
  for (let index = 0; index < count; index++) {
    work(index);
    if (Date.now() - sliceStart < SLICE_MILLISECONDS || index === count - 1) continue;
    onProgress?.((index + 1) / count);
    await new Promise((resolve) => setTimeout(resolve));
    signals.forEach((each) => each?.throwIfAborted());
    sliceStart = Date.now();
  }
  onProgress?.(1);
}
