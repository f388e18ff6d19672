import type { Arithmetic } from "../expressions/operators/arithmetic.ts";
import type { Operand } from "../expressions/operand.ts";
import type { Location } from "../model/error.ts";
import { intern, type QName } from "../model/names/qname.ts";
import { later, lazyProxy, madeBy } from "../model/recipe.ts";
import { decodeSpan } from "../model/utf8.ts";
import { BLOCK, CONSTANTS, Kind, ON_DEMAND, type Symbols, Tag } from "./graph_format.ts";

type Maker = (...args: unknown[]) => unknown;

const PAGE_BITS = 6;
const PAGE = 1 << PAGE_BITS;
const UNREAD: unknown[] = /* @__PURE__ */ Array.from({ length: PAGE });

/** The fields that are compared as a run goes, which is quick only between interned strings. */
const INTERNED: readonly string[] = ["key" satisfies keyof QName, "operator" satisfies keyof Arithmetic];

/**
 * How an object is filled. More than half of a stylesheet's objects are operands and locations, and to assign a field
 * by its name in the code is several times as fast as by a name in a variable. A `special` field needs `assign`.
 */
type Layout = "operand" | "location" | "plain" | "special";

const OPERAND_FIELDS = /* @__PURE__ */ String(["expression", "role"] satisfies (keyof Operand)[]);
const LOCATION_FIELDS = /* @__PURE__ */ String(["module", "line", "column"] satisfies (keyof Location)[]);

function layoutOf(fields: readonly string[]): Layout {
  const names = String(fields);
  if (names === OPERAND_FIELDS) return "operand";
  if (names === LOCATION_FIELDS) return "location";
  return fields.some((it) => INTERNED.includes(it) || it[0] === ON_DEMAND) ? "special" : "plain";
}

interface Shape {
  /**
   * Makes an object with no fields. Unlike `Object.create`, a constructor lets the engine learn how much room they
   * take.
   */
  readonly EmptyObject: new () => Record<string, unknown>;
  readonly fields: readonly string[];
  readonly layout: Layout;
}

/** The objects that a graph refers to but does not hold, such as those of a graph that was read before it. */
export interface Outside {
  /** The ids below this number belong to the outside, and `get` returns their values. */
  readonly size: number;
  get(id: number): unknown;
}

export interface ReaderOptions {
  readonly outside?: Outside;
  readonly attachments?: readonly unknown[];
  /** Is called with each object as it is made. */
  readonly onObject?: (value: object, id: number) => void;
}

/** Reads the records of a graph, each when it is first needed. */
export class GraphReader implements Outside {
  declare readonly size: number;
  declare private readonly firstId: number;
  declare private readonly view: DataView;
  declare private readonly offsetsAt: number;
  /** The values read so far, by the index of their record. They are in pages, since a run reads few of the records. */
  private readonly pages: unknown[][] = [];
  /** The records that the present call has made, some of which may not have all their fields yet. */
  private readonly recent: number[] = [];
  /** The offset of the next byte to read. */
  private at = 0;
  /** The id of the record that is being read. */
  private current = 0;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly symbols: Symbols,
    private readonly options: ReaderOptions = {},
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const count = this.view.getUint32(bytes.length - 4, true);
    this.offsetsAt = bytes.length - 4 * (Math.ceil(count / BLOCK) + 1);
    this.firstId = options.outside?.size ?? 0;
    this.size = this.firstId + count;
    for (let i = 0; i < count; i += PAGE) this.pages.push(UNREAD);
  }

  /** The value that the graph was written for. It is the last record. */
  root(): unknown {
    return (this.get(this.size - 1) as () => unknown)();
  }

  get(id: number): unknown {
    return this.atomically(() => this.record(id));
  }

  /** Reads all or nothing. The stack may overflow during a read, and a later run must not find half an object. */
  private atomically<T>(read: () => T): T {
    const { recent, at, current } = this;
    const start = recent.length;
    try {
      return read();
    } catch (error) {
      for (let i = start; i < recent.length; i++) this.keep(recent[i], undefined);
      throw error;
    } finally {
      recent.length = start;
      this.at = at;
      this.current = current;
    }
  }

  private known(index: number): unknown {
    return this.pages[index >> PAGE_BITS][index & PAGE - 1];
  }

  private keep<T>(index: number, value: T): T {
    const { pages } = this;
    const page = index >> PAGE_BITS;
    if (pages[page] === UNREAD) pages[page] = UNREAD.slice();
    return pages[page][index & PAGE - 1] = value;
  }

  private number(): number {
    const { bytes } = this;
    let byte = bytes[this.at++];
    let value = byte & 127;
    for (let shift = 7; byte > 127; shift += 7) {
      byte = bytes[this.at++];
      value |= (byte & 127) << shift;
    }
    return value;
  }

  private value(): unknown {
    const code = this.number();
    const operand = code >>> 2;
    switch (code & 3) {
      case Tag.REFERENCE:
        return this.record(operand);
      case Tag.NATURAL:
        return operand;
      case Tag.CONSTANT:
        return operand < CONSTANTS.length ? CONSTANTS[operand] : this.record(this.current + operand - CONSTANTS.length);
      default:
        return this.array(operand);
    }
  }

  /** Pushing to an empty array reserves room for many more, and most are short. */
  private array(length: number): unknown[] {
    if (length < 2) return length === 0 ? [] : [this.value()];
    const values = [this.value(), this.value()];
    for (let i = 2; i < length; i++) values.push(this.value());
    return values;
  }

  private record(id: number): unknown {
    const index = id - this.firstId;
    if (index < 0) return this.options.outside?.get(id);
    const known = this.known(index);
    if (known !== undefined) return known;
    const { at, current } = this;
    this.current = id;
    this.at = this.view.getUint32(this.offsetsAt + 4 * Math.floor(index / BLOCK), true);
    let length = this.number();
    for (let before = index % BLOCK; before > 0; before--) {
      this.at += length;
      length = this.number();
    }
    const end = this.at + length;
    this.recent.push(index);
    const kind = this.number();
    const value = kind >= Kind.OBJECT ? this.object(kind - Kind.OBJECT, index) : this.nonObject(kind, index, end);
    // The arguments of a call may lead back to it, and have made it already.
    const made = this.known(index) ?? this.keep(index, value);
    this.at = at;
    this.current = current;
    if (this.options.onObject && typeof made !== "string" && made === Object(made)) {
      this.options.onObject(made as object, id);
    }
    return made;
  }

  private object(shape: number, index: number): object {
    const { EmptyObject, fields, layout } = this.record(shape) as Shape;
    const object = new EmptyObject();
    this.keep(index, object);
    if (layout === "operand") {
      object.expression = this.value();
      object.role = this.value();
    } else if (layout === "location") {
      object.module = this.value();
      object.line = this.value();
      object.column = this.value();
    } else if (layout === "plain") {
      for (let i = 0; i < fields.length; i++) object[fields[i]] = this.value();
    } else {
      for (const field of fields) assign(object, field, this.value());
    }
    return object;
  }

  private nonObject(kind: number, index: number, end: number): unknown {
    switch (kind) {
      case Kind.STRING:
        return decodeSpan(this.bytes, this.at, end);
      case Kind.JSON:
        return JSON.parse(this.value() as string);
      case Kind.NUMBER:
        return Number(this.value());
      case Kind.BIGINT:
        return BigInt(this.value() as string);
      case Kind.SYMBOL:
        return Reflect.get(this.symbols, this.value() as string);
      case Kind.BYTES:
        return this.bytes.subarray(this.at, end);
      case Kind.ATTACHMENT:
        return this.options.attachments?.[this.number()];
      case Kind.MAP: {
        const map = this.keep(index, new Map());
        for (let left = this.number() >>> 2; left > 0; left -= 2) map.set(this.value(), this.value());
        return map;
      }
      case Kind.SET: {
        const set = this.keep(index, new Set());
        for (const member of this.value() as unknown[]) set.add(member);
        return set;
      }
      case Kind.LATER:
        return later(this.deferred(() => this.value()));
      case Kind.RECIPE:
        return this.recipe();
      case Kind.CALL:
        return (this.value() as Maker)(...this.value() as unknown[]);
      case Kind.NEW:
        return Reflect.construct(this.value() as Maker, this.value() as unknown[]);
      default: {
        const EmptyObject = function (): void {} as unknown as Shape["EmptyObject"];
        EmptyObject.prototype = (this.value() as Maker | undefined)?.prototype ?? Object.prototype;
        const fields = this.value() as string[];
        return { EmptyObject, fields, layout: layoutOf(fields) } satisfies Shape;
      }
    }
  }

  /** A function that reads the rest of this record when it is first called. */
  private deferred<T>(read: () => T): () => T {
    const { at, current } = this;
    let isRead = false;
    let value: T;
    return () => {
      if (isRead) return value;
      value = this.atomically(() => {
        this.at = at;
        this.current = current;
        return read();
      });
      isRead = true;
      return value;
    };
  }

  private recipe(): Maker {
    const made = this.deferred(() => madeBy(this.value() as () => Maker, ...this.value() as []));
    return lazyProxy(made);
  }
}

function assign(object: Record<string, unknown>, field: string, value: unknown): void {
  if (field[0] !== ON_DEMAND) {
    object[field] = INTERNED.includes(field) && typeof value === "string" ? intern(value) : value;
  } else Object.defineProperty(object, field.slice(1), { get: value as () => unknown, enumerable: true });
}
