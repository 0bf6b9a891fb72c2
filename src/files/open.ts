import { open } from "node:fs/promises";
import { ByteSink } from "../reading/bytes.js";
import { aboutFile, LIMITS, tooLarge } from "../reading/errors.js";
import { noteUse } from "./used-files.js";

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file",
  EISDIR: "it is a folder, not a file",
  EACCES: "there is no permission to read it",
};

/** The bytes of a file or a pipe, up to the reader's limit. */
export async function readBytes(path: string): Promise<Uint8Array> {
  try {
    const file = await open(path);
    try {
      const [{ size }, refusal] = [await file.stat(), tooLarge("it is", LIMITS.fileBytes)];
      if (size > LIMITS.fileBytes) throw refusal;
      // A pipe has no size until it has been read.
      const sink = new ByteSink(size, LIMITS.fileBytes, refusal);
      const chunk = new Uint8Array(1 << 18);
      for (let count; (count = (await file.read(chunk, 0, chunk.length)).bytesRead) > 0;)
        sink.write(chunk.subarray(0, count));
      noteUse("data", path, sink.bytes());
      return sink.bytes();
    } finally {
      await file.close();
    }
  } catch (error) {
    const cause = CAUSES[(error as NodeJS.ErrnoException).code ?? ""];
    throw aboutFile(path, cause ? new Error(cause, { cause: error }) : error);
  }
}
