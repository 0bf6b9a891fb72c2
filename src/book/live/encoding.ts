/** JSON that also carries what a dataset may hold: bytes, NaN, the infinities and negative zero. */

export function toBase64(bytes: Uint8Array): string {
  let text = "";
  for (let start = 0; start < bytes.length; start += 8192)
    text += String.fromCharCode(...bytes.subarray(start, start + 8192));
  return btoa(text);
}

export function encode(content: unknown): string {
  return JSON.stringify(content, function (this: Record<string, unknown>, key, value) {
    // From the holder, since a Buffer has already turned itself into an object.
    if (this[key] instanceof Uint8Array) return { $bytes: toBase64(this[key]) };
    if (Object.is(value, -0)) return { $number: "-0" };
    return typeof value === "number" && !Number.isFinite(value) ? { $number: String(value) } : value;
  });
}

export function decode<Content>(text: string): Content {
  return JSON.parse(text, (_, value) => {
    if (typeof value?.$bytes === "string") return Uint8Array.from(atob(value.$bytes), (mark) => mark.charCodeAt(0));
    return typeof value?.$number === "string" ? Number(value.$number) : value;
  });
}
