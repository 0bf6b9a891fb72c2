import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex, utf8ToBytes } from "@noble/hashes/utils.js";

/**
 * The SHA-256 checksum of a text or of bytes. Unlike a browser's own, it also works on a page served without https.
 * @example checksum("abc").slice(0, 8) // "ba7816bf"
 */
export function checksum(content: string | Uint8Array): string {
  return bytesToHex(sha256(typeof content === "string" ? utf8ToBytes(content) : content));
}
