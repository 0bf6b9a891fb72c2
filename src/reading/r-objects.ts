/** Reads R's serialisation (XDR, versions 2 and 3), as far as tables need it. See "R Internals", section 1.8. */
import { latin1, utf8, viewOf } from "./bytes.js";
import { checkSize } from "./errors.js";

export interface RObject {
  values: (number | string | RObject | undefined)[];
  /** The tags of a pairlist. */
  tags?: string[];
  attributes: Map<string, RObject>;
}

const Type = {
  symbol: 1,
  pairlist: 2,
  string: 9,
  logical: 10,
  integer: 13,
  real: 14,
  strings: 16,
  list: 19,
  pointer: 22,
  compact: 238,
  nil: 254,
  reference: 255,
};
const [HAS_ATTRIBUTES, HAS_TAG, LATIN_1] = [1 << 9, 1 << 10, 1 << 14];
const MISSING_INTEGER = -0x80000000;
const MOST_DEPTH = 50;

const objectOf = (values: RObject["values"]): RObject => ({ values, attributes: new Map() });
const damaged = (cause: string): Error => new Error(`its R data is damaged or unsupported: ${cause}`);

function entriesOf({ tags = [], values }: RObject): [string, RObject][] {
  return tags.map((tag, index) => [tag, values[index] as RObject]);
}

class Reader {
  private offset: number = 0;
  private cells: number = 0;
  private readonly references: RObject[] = [];

  constructor(private readonly bytes: Uint8Array) {}

  /** Moves past `length` bytes, and returns where they begin. */
  take(length: number): number {
    if (length < 0 || this.offset + length > this.bytes.length) throw damaged("it ends too early");
    return (this.offset += length) - length;
  }

  integer(): number {
    return viewOf(this.bytes).getInt32(this.take(4));
  }

  private vector(length: number, width: number, element: (index: number) => RObject["values"][number]): RObject {
    if (!(length >= 0) || this.offset + length * width > this.bytes.length)
      throw damaged("a vector is longer than the file");
    checkSize(0, (this.cells += length));
    const values: RObject["values"] = [];
    for (let index = 0; index < length; index++) values.push(element(index));
    return objectOf(values);
  }

  private remember(object: RObject): RObject {
    this.references.push(object);
    return object;
  }

  item(depth: number = 0, flags: number = this.integer()): RObject {
    if (depth > MOST_DEPTH) throw damaged("its objects nest too deeply");
    const type = flags & 0xff;
    if (type === Type.nil) return objectOf([]);
    if (type === Type.symbol) return this.remember(this.item(depth + 1));
    if (type === Type.pairlist) return this.pairlist(depth, flags);
    if (type === Type.reference) {
      const target = this.references[(flags >>> 8 || this.integer()) - 1];
      if (!target) throw damaged("a reference leads nowhere");
      return target;
    }
    const object = this.body(type, flags, depth + 1);
    if (flags & HAS_ATTRIBUTES || type === Type.compact) object.attributes = new Map(entriesOf(this.item(depth + 1)));
    return object;
  }

  private body(type: number, flags: number, depth: number): RObject {
    if (type === Type.compact) return this.compact(this.item(depth), this.item(depth));
    if (type === Type.pointer) {
      // A data.table carries one, which holds no data.
      const pointer = this.remember(objectOf([]));
      this.item(depth);
      this.item(depth);
      return pointer;
    }
    const length = this.integer();
    switch (type) {
      case Type.string:
        return objectOf([
          length === -1 ? undefined : (flags & LATIN_1 ? latin1 : utf8)(this.bytes, this.take(length), this.offset),
        ]);
      case Type.logical:
      case Type.integer:
        return this.vector(length, 4, () => {
          const value = this.integer();
          return value === MISSING_INTEGER ? NaN : value;
        });
      case Type.real:
        return this.vector(length, 8, () => viewOf(this.bytes).getFloat64(this.take(8)));
      case Type.strings:
        return this.vector(length, 4, () => this.item(depth).values[0]);
      case Type.list:
        return this.vector(length, 4, () => this.item(depth));
      default:
        throw damaged(`it holds an object of type ${type}, which is no table`);
    }
  }

  private pairlist(depth: number, first: number): RObject {
    const list = { ...objectOf([]), tags: [] as string[] };
    let flags = first;
    for (; (flags & 0xff) === Type.pairlist; flags = this.integer()) {
      if (flags & HAS_ATTRIBUTES) this.item(depth + 1);
      list.tags.push(flags & HAS_TAG ? String(this.item(depth + 1).values[0]) : "");
      list.values.push(this.item(depth + 1));
    }
    if ((flags & 0xff) !== Type.nil) {
      list.values.push(this.item(depth + 1, flags));
    }
    return list;
  }

  /** Version 3 stores sequences by their ends, and may wrap a vector. */
  private compact(description: RObject, state: RObject): RObject {
    const kind = String((description.values[0] as RObject | undefined)?.values?.[0]);
    const [first, start, step] = state.values;
    if (kind.startsWith("compact_"))
      return this.vector(Number(first), 0, (index) => Number(start) + index * Number(step));
    if (typeof first === "object" && (kind.startsWith("wrap_") || kind === "deferred_string"))
      return objectOf(first.values);
    throw damaged(`it holds a vector of the class ${kind}`);
  }
}

export function isRData(bytes: Uint8Array): boolean {
  const head = latin1(bytes, 0, 5);
  return /^RD[XAB][23]\n/.test(head) || head === "X\n\0\0\0";
}

/** The objects of an .rda file by name, or the one object of an .rds file. */
export function readRObjects(bytes: Uint8Array): [string, RObject][] {
  const reader = new Reader(bytes);
  const named = bytes[0] === 0x52;
  reader.take(named ? 5 : 0);
  if (bytes[reader.take(2)] !== 0x58) throw damaged("it was saved with ascii = TRUE");
  const version = reader.integer();
  if (version !== 2 && version !== 3) throw damaged(`its version is ${version}`);
  reader.take(8);
  if (version === 3) reader.take(reader.integer());
  const top = reader.item();
  return named ? entriesOf(top) : [["", top]];
}
