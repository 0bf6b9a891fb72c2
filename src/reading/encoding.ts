function markedEncoding(bytes: Buffer): string | undefined {
  const head = bytes.subarray(0, 4).toString("hex");
  if (head === "fffe0000" || head === "0000feff") return "utf-32";
  if (head.startsWith("fffe")) return "utf-16le";
  if (head.startsWith("feff")) return "utf-16be";
  // Without a mark, UTF-16 shows as a zero byte beside every digit.
  const sample = bytes.subarray(0, 2000);
  const [even, odd] = [0, 1].map((side) => sample.filter((byte, index) => byte === 0 && index % 2 === side).length);
  if (Math.max(even, odd) > sample.length / 4) return odd > even ? "utf-16le" : "utf-16be";
  return undefined;
}

/** The file's text, with every line ending as \n. */
export async function decode(
  bytes: Buffer,
  notes: string[],
  encoding: string | undefined = markedEncoding(bytes),
): Promise<string> {
  let text = encoding ? undefined : bytes.toString("utf8");
  if (text === undefined || text.includes("\uFFFD")) {
    const { default: iconv } = await import("iconv-lite");
    if (encoding && !iconv.encodingExists(encoding))
      throw new Error(`the encoding "${String(encoding)}" is unknown; try utf-8, windows-1251 or shift_jis`);
    const guessed = !encoding && !Buffer.from(text ?? "").equals(bytes);
    if (guessed)
      notes.push("The file is not Unicode, so it was read as Windows-1252; if names look wrong, give --encoding.");
    text = iconv.decode(bytes, encoding ?? (guessed ? "windows-1252" : "utf-8"));
  }
  if (text.slice(0, 2000).replace(/\0+$/, "").includes("\0") || text.startsWith("%PDF")) {
    throw new Error("it is not a table: expected CSV, TSV, a workbook or R data, but found other binary data");
  }
  return text.replace(/^\uFEFF+/, "").replace(/\r\r?\n?/g, "\n");
}
