import { recipeOf } from "../model/recipe.ts";
import { NO_BYTES } from "../model/tree/tree.ts";
import { BLOCK, CONSTANTS, Kind, ON_DEMAND, type Symbols, Tag } from "./graph_format.ts";

/** Something in a graph is not data, or is of a class that the table of symbols lacks. */
export class Unwritable extends Error {}

/** How an object is to be made again. */
export type ExportForm =
  /** By a function or class among the symbols. */
  & (
    | { readonly call: (...args: never[]) => unknown; readonly args: readonly unknown[] }
    | { readonly construct: new (...args: never[]) => unknown; readonly args: readonly unknown[] }
    /** From its fields, without its constructor. A plain object has no class. */
    | { readonly Class: object | undefined; readonly fields: object; readonly onDemand?: readonly string[] }
  )
  & {
    /** Whether only its content matters, so that equal ones can share a record. The plain objects in it can too. */
    readonly isValue?: boolean;
  };

export interface WriterOptions {
  readonly formOf: (value: object) => ExportForm | undefined;
  /** The objects that the reader has already, with ids below `size`. */
  readonly outside?: { readonly size: number; idOf(value: object): number | undefined };
  /** Takes a typed array that is to travel beside the bytes, and returns its place; undefined to have it written. */
  readonly attach?: (array: Uint8Array) => number | undefined;
}

/** A value leaves two bits of a 32-bit integer to its tag. */
const LARGEST_NATURAL = 2 ** 29 - 1;

const encoder = new TextEncoder();

const namesBySymbols = new WeakMap<Symbols, Map<unknown, string>>();

/** A record: its numbers, and for some kinds the bytes or text that follow them. */
interface Entry {
  readonly numbers: number[];
  readonly content?: Uint8Array | string;
}

/** Writes one value, with all that it leads to. */
export class GraphWriter {
  /** The id of each object and string that has a record. */
  readonly ids: Map<unknown, number> = new Map();
  /** The names of the symbols that the graph needs. */
  readonly used: Set<string> = new Set();
  private readonly names: Map<unknown, string>;
  private readonly firstId: number;
  private readonly entries: Entry[] = [];
  /** The ids of the records that are known by their content. */
  private readonly byContent = new Map<string, number>();
  /** The objects that have an id and no record yet. A queue, since a chain of objects may be longer than the stack. */
  private readonly pending: [id: number, write: () => Entry][] = [];
  /** For messages, the field that is being written. */
  private place = "the value";

  constructor(symbols: Symbols, private readonly options: WriterOptions) {
    if (!namesBySymbols.has(symbols)) {
      namesBySymbols.set(symbols, new Map(Object.entries(symbols).map(([name, value]) => [value, name])));
    }
    this.names = namesBySymbols.get(symbols)!;
    this.firstId = options.outside?.size ?? 0;
  }

  /** The number of ids in use, with those outside. */
  get size(): number {
    return this.firstId + this.entries.length;
  }

  /** Throws `Unwritable`. */
  write(root: unknown): Uint8Array<ArrayBuffer> {
    const last = this.entry(Kind.LATER, [root]);
    for (const [id, write] of this.pending) this.entries[id - this.firstId] = write();
    this.pending.length = 0;
    this.add(last);
    return bytesOf(this.entries);
  }

  private add(entry: Entry): number {
    return this.firstId + this.entries.push(entry) - 1;
  }

  private shared(entry: Entry): number {
    const key = entry.numbers.join();
    let id = this.byContent.get(key);
    if (id === undefined) {
      id = this.add(entry);
      this.byContent.set(key, id);
    }
    return id;
  }

  private queued(write: () => Entry): number {
    const id = this.add({ numbers: [] }), { place } = this;
    this.pending.push([id, () => {
      this.place = place;
      return write();
    }]);
    return id;
  }

  private entry(kind: number, values: readonly unknown[], isValue = false): Entry {
    const numbers = [kind];
    for (const value of values) this.value(value, numbers, isValue);
    return { numbers };
  }

  private value(value: unknown, numbers: number[], isValue: boolean): void {
    if (typeof value === "number" && value >>> 0 === value && value <= LARGEST_NATURAL && !Object.is(value, -0)) {
      numbers.push(value << 2 | Tag.NATURAL);
    } else if (Array.isArray(value)) {
      numbers.push(value.length << 2 | Tag.ARRAY);
      for (let i = 0; i < value.length; i++) this.value(value[i], numbers, isValue);
    } else {
      const constant = CONSTANTS.indexOf(value);
      numbers.push(constant < 0 ? this.idOf(value, isValue) << 2 | Tag.REFERENCE : constant << 2 | Tag.CONSTANT);
    }
  }

  private idOf(value: unknown, isValue: boolean): number {
    if (typeof value === "bigint") return this.shared(this.entry(Kind.BIGINT, [String(value)]));
    if (typeof value === "number") return this.shared(this.entry(Kind.NUMBER, [value === 0 ? "-0" : String(value)]));
    let id = this.ids.get(value);
    if (id !== undefined) return id;
    id = typeof value === "string"
      ? this.string(value)
      : this.options.outside?.idOf(value as object) ?? this.object(value as object, isValue);
    this.ids.set(value, id);
    return id;
  }

  private string(content: string): number {
    if (content.isWellFormed()) return this.add({ numbers: [Kind.STRING], content });
    return this.add(this.entry(Kind.JSON, [JSON.stringify(content)]));
  }

  private object(value: object, isInValue: boolean): number {
    const name = this.names.get(value);
    if (name !== undefined) {
      this.used.add(name);
      return this.add(this.entry(Kind.SYMBOL, [name]));
    }
    if (typeof value === "function") return this.closure(value);
    if (value instanceof Map) return this.queued(() => this.entry(Kind.MAP, [[...value].flat()]));
    if (value instanceof Set) return this.queued(() => this.entry(Kind.SET, [[...value]]));
    if (value instanceof Uint8Array) {
      const place = this.options.attach?.(value);
      return this.add(
        place === undefined ? { numbers: [Kind.BYTES], content: value } : { numbers: [Kind.ATTACHMENT, place] },
      );
    }
    const isPlain = Object.getPrototypeOf(value) === Object.prototype;
    const form = this.options.formOf(value) ??
      { Class: isPlain ? undefined : value.constructor, fields: value, isValue: isPlain && isInValue };
    if (form.isValue) return this.shared(this.formed(form));
    return this.queued(() => this.formed(form));
  }

  private closure(value: object): number {
    const recipe = recipeOf(value) ?? this.refuse(`${this.place} holds a function that has no recipe`);
    const { factory, args } = recipe;
    return this.queued(() =>
      factory ? this.entry(Kind.RECIPE, [factory, args]) : this.entry(Kind.LATER, [(value as () => unknown)()])
    );
  }

  private formed(form: ExportForm): Entry {
    if ("call" in form) return this.entry(Kind.CALL, [form.call, form.args], form.isValue);
    if ("construct" in form) return this.entry(Kind.NEW, [form.construct, form.args], form.isValue);
    const { Class, fields, onDemand, isValue = false } = form, { place } = this;
    const owner = Class && (this.names.get(Class) ?? this.refuse(`${place} holds a ${(Class as () => void).name}`));
    const names = Object.keys(fields), isLate = (name: string): boolean => onDemand?.includes(name) ?? false;
    const shape = this.shared(this.entry(Kind.SHAPE, [Class, names.map((it) => isLate(it) ? ON_DEMAND + it : it)]));
    const numbers = [Kind.OBJECT + shape];
    for (const name of names) {
      const value = (fields as Record<string, unknown>)[name];
      if (owner) this.place = `${owner}.${name}`;
      if (isLate(name)) numbers.push(this.shared(this.entry(Kind.LATER, [value])) << 2 | Tag.REFERENCE);
      else this.value(value, numbers, isValue || VALUE_FIELDS.includes(name));
    }
    this.place = place;
    return { numbers };
  }

  private refuse(reason: string): never {
    throw new Unwritable(reason);
  }
}

/** The fields that hold plain objects of which there are many equal ones. */
const VALUE_FIELDS = ["role", "required", "location"];

function bytesOf(entries: readonly Entry[]): Uint8Array<ArrayBuffer> {
  let bytes = new Uint8Array(1024), at = 0;
  const reserve = (room: number): void => {
    if (at + room <= bytes.length) return;
    const larger = new Uint8Array(Math.max(2 * bytes.length, at + room));
    larger.set(bytes);
    bytes = larger;
  };
  const put = (number: number): void => {
    for (; number > 127; number >>>= 7) bytes[at++] = number & 127 | 128;
    bytes[at++] = number;
  };
  const offsets: number[] = [];
  entries.forEach(({ numbers, content = NO_BYTES }, i) => {
    if (i % BLOCK === 0) offsets.push(at);
    const tail = typeof content === "string" ? encoder.encode(content) : content;
    let length = tail.length;
    for (const number of numbers) length += Math.ceil((32 - Math.clz32(number | 1)) / 7);
    reserve(5 + length);
    put(length);
    for (const number of numbers) put(number);
    if (tail.length > 0) bytes.set(tail, at);
    at += tail.length;
  });
  reserve(4 * offsets.length + 4);
  const view = new DataView(bytes.buffer, at);
  [...offsets, entries.length].forEach((offset, i) => view.setUint32(4 * i, offset, true));
  return bytes.slice(0, at + 4 * offsets.length + 4);
}
