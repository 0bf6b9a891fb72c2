/** Which proxy the environment names for an address, by the conventions of curl. */
import { BlockList, isIP } from "node:net";

type Environment = Record<string, string | undefined>;

/** Whether an entry of NO_PROXY covers the address: its host, a domain above it, or a range of numbers; with any port. */
function covers(entry: string, { hostname, port, protocol }: URL): boolean {
  const host = hostname.replace(/^\[|[\].]$/g, "");
  const range = /^(.+)\/(\d+)$/.exec(entry);
  if (range) {
    const [family, bits] = [isIP(host) === 4 ? "ipv4" : "ipv6", Number(range[2])] as const;
    if (!isIP(host) || isIP(range[1]) !== isIP(host) || bits > (family === "ipv4" ? 32 : 128)) return false;
    const list = new BlockList();
    list.addSubnet(range[1], bits, family);
    return list.check(host, family);
  }
  const [, name = entry, onlyPort] = (isIP(entry) ? null : /^\[?(.*?)\]?(?::(\d+))?$/.exec(entry)) ?? [];
  if (onlyPort && onlyPort !== (port || (protocol === "https:" ? "443" : "80"))) return false;
  const domain = name.replace(/^\*?\.|\.$/g, "");
  return name === "*" || host === domain || (!isIP(host) && host.endsWith(`.${domain}`));
}

/** Undefined where the request should go directly. Lower-case names come before upper-case ones. */
export function proxyFor(address: URL, environment: Environment = process.env): URL | undefined {
  const setting = (name: string): string | undefined =>
    environment[name]?.trim() || environment[name.toUpperCase()]?.trim();
  const exceptions = (setting("no_proxy") ?? "")
    .toLowerCase()
    .split(/[\s,]+/)
    .filter(Boolean);
  if (exceptions.some((entry) => covers(entry, address))) return undefined;
  const name = (address.protocol === "https:" ? ["https_proxy", "http_proxy"] : ["http_proxy"]).find(setting);
  if (!name) return undefined;
  const value = (setting(name) ?? "").replace(/^(?!\w+:\/\/)/, "http://");
  // The value is not quoted, as it may hold a password.
  if (!/^https?:/i.test(value) || !URL.canParse(value))
    throw new Error(`${name.toUpperCase()} must be an address such as http://proxy.example:8080`);
  return new URL(value);
}
