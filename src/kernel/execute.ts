import { dirname } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { joined, readNotebook, type Notebook, type Output } from "./ipynb.js";
import { KernelClient, type Message } from "./kernel-client.js";

export interface ExecuteOptions {
  env: NodeJS.ProcessEnv;
  /** For each cell. */
  timeoutSeconds: number;
  onProgress?(status: string): void;
}

/** Gathers a cell's messages into its outputs. `displays` lets a later cell update an earlier one's. */
function collect(outputs: Output[], displays: Map<unknown, Output>, { type, content }: Message): void {
  const id = (content.transient as { display_id?: string } | undefined)?.display_id;
  const shown = { data: content.data, metadata: content.metadata ?? {} } as Pick<Output, "data" | "metadata">;
  const last = outputs.at(-1);
  if (type === "stream") {
    if (last && last.name === content.name) last.text += String(content.text);
    else outputs.push({ output_type: "stream", name: String(content.name), text: String(content.text) });
  } else if (type === "display_data") {
    const output = { output_type: type, ...shown };
    displays.set(id, output);
    // A finished bar says nothing on a page.
    if (!shown.metadata?.garchlab?.progress) outputs.push(output);
  } else if (type === "update_display_data") {
    Object.assign(displays.get(id) ?? {}, shown);
  }
}

/** tslab reports an error only as text, with a stack trace that a reader has no use for. */
function complaintOf(outputs: Output[]): string {
  const text = stripVTControlCharacters(
    outputs
      .filter(({ name }) => name === "stderr")
      .map((output) => joined(output.text))
      .join(""),
  );
  return (
    text
      .split(/\n\s+at /)[0]
      .trim()
      .split("\n")
      .slice(-8)
      .join("\n") || "it gave no message"
  );
}

/** Runs every cell in a fresh kernel, and returns the notebook with its outputs. */
export async function executeNotebook(
  path: string,
  { env, timeoutSeconds, onProgress }: ExecuteOptions,
): Promise<Notebook> {
  const notebook = readNotebook(path);
  const cells = notebook.cells.filter((cell) => cell.cell_type === "code");
  const displays = new Map<unknown, Output>();
  const kernel = await KernelClient.start(dirname(path), env);
  try {
    for (const [index, cell] of cells.entries()) {
      const place = `cell ${index + 1} of ${cells.length}`;
      const source = joined(cell.source);
      const outputs: Output[] = [];
      Object.assign(cell, { outputs, execution_count: index + 1 });
      onProgress?.(place);
      try {
        const succeeded = await kernel.execute(source, timeoutSeconds, (message) => {
          collect(outputs, displays, message);
          const { data, metadata } = message.content as Partial<Output>;
          if (metadata?.garchlab?.progress) onProgress?.(`${place}, ${data?.["text/plain"]}`);
        });
        if (!succeeded) throw new Error(complaintOf(outputs));
      } catch (error) {
        throw new Error(
          `code ${place} (${source.trim().split("\n")[0].slice(0, 60)}) failed: ${(error as Error).message}`,
          { cause: error },
        );
      }
    }
    return notebook;
  } finally {
    kernel.stop();
  }
}
