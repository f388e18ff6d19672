import type { Expression } from "../expressions/expression.ts";
import type { Operand, Role } from "../expressions/operand.ts";
import { isBytes } from "../model/built_in_objects.ts";
import { recipeOf } from "../model/recipe.ts";
import { CONSTANTS, Kind, ON_DEMAND, type Symbols, Tag } from "./graph_format.ts";
import { RecordList } from "./record_list.ts";

/** Something in a graph is not data, or is of a class that the table of symbols lacks. */
export class Unwritable extends Error {}

/** How the reader is to make an object again. */
export type ExportForm =
  /** It calls a function, or constructs a class, that is among the symbols. */
  & (
    | { readonly call: (...args: never[]) => unknown; readonly args: readonly unknown[] }
    | { readonly construct: new (...args: never[]) => unknown; readonly args: readonly unknown[] }
    /** Or it assigns the fields, without calling the constructor. A plain object has no class. */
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

/** The fields that hold plain objects of which there are many equal ones. */
const VALUE_FIELDS: readonly string[] = [
  "role" satisfies keyof Operand,
  "required" satisfies keyof Role,
  "location" satisfies keyof Expression,
];

interface Shape {
  readonly names: readonly string[];
  readonly id: number;
  /** Each field as `Class.field`, for error messages. */
  readonly places: readonly string[] | undefined;
}

/** Writes one value, with all that it leads to. */
export class GraphWriter {
  /** The id of each object and string that has a record. */
  readonly ids: Map<unknown, number> = new Map();
  /** The keys of the symbols that the graph needs. */
  readonly used: Set<string> = new Set();
  declare private readonly names: Map<unknown, string>;
  declare private readonly firstId: number;
  private readonly records = new RecordList();
  /** The ids of the records that equal values share, by their content. */
  private readonly byContent = new Map<string, number>();
  private readonly shapes = new Map<unknown, Shape[]>();
  /** The objects that have an id but no record yet. They are queued because a recursion could overflow the stack. */
  private readonly pending: [index: number, place: string, numbers: () => number[]][] = [];
  /** The field that is being written, for error messages. */
  private place = "the value";

  constructor(symbols: Symbols, private readonly options: WriterOptions) {
    this.names = namesBySymbols.get(symbols) ?? new Map(Object.entries(symbols).map(([name, value]) => [value, name]));
    namesBySymbols.set(symbols, this.names);
    this.firstId = options.outside?.size ?? 0;
  }

  /** The number of ids in use, with those outside. */
  get size(): number {
    return this.firstId + this.records.size;
  }

  /** Throws `Unwritable`. */
  write(root: unknown): Uint8Array<ArrayBuffer> {
    const last = this.record(Kind.LATER, [root]);
    for (let next = this.pending.pop(); next; next = this.pending.pop()) {
      const [index, place, numbers] = next;
      this.place = place;
      const firstNew = this.size;
      const codes = numbers();
      const shift = CONSTANTS.length - (this.firstId + index);
      for (let i = 1; i < codes.length; i++) {
        const id = codes[i] >>> 2;
        if ((codes[i] & 3) === Tag.REFERENCE && id >= firstNew) codes[i] = (id + shift) << 2 | Tag.CONSTANT;
      }
      this.records.fill(index, codes);
    }
    this.add(last);
    return this.records.finish();
  }

  private add(numbers: readonly number[], tail?: Uint8Array): number {
    const index = this.records.reserve();
    this.records.fill(index, numbers, tail);
    return this.firstId + index;
  }

  private shared(numbers: readonly number[]): number {
    const key = numbers.join();
    let id = this.byContent.get(key);
    if (id === undefined) {
      id = this.add(numbers);
      this.byContent.set(key, id);
    }
    return id;
  }

  private queued(numbers: () => number[]): number {
    const index = this.records.reserve();
    this.pending.push([index, this.place, numbers]);
    return this.firstId + index;
  }

  private record(kind: number, values: readonly unknown[], isValue = false): number[] {
    const numbers = [kind];
    for (const value of values) this.value(value, numbers, isValue);
    return numbers;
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
    if (typeof value === "bigint") return this.shared(this.record(Kind.BIGINT, [String(value)]));
    if (typeof value === "number") return this.shared(this.record(Kind.NUMBER, [value === 0 ? "-0" : String(value)]));
    // Each expression has a location object of its own, which computes its fields on demand. Equal ones share a record.
    if (typeof value === "object" && value !== null && "toJSON" in value) {
      return this.shared(this.recordOfForm({ Class: undefined, fields: (value.toJSON as () => object)() }));
    }
    let id = this.ids.get(value);
    if (id !== undefined) return id;
    id = typeof value === "string"
      ? this.string(value)
      : this.options.outside?.idOf(value as object) ?? this.object(value as object, isValue);
    this.ids.set(value, id);
    return id;
  }

  private string(content: string): number {
    if (content.isWellFormed()) return this.add([Kind.STRING], encoder.encode(content));
    return this.add(this.record(Kind.JSON, [JSON.stringify(content)]));
  }

  private object(value: object, isInValue: boolean): number {
    const name = this.names.get(value);
    if (name !== undefined) {
      this.used.add(name);
      return this.add(this.record(Kind.SYMBOL, [name]));
    }
    if (typeof value === "function") return this.closure(value);
    if (value instanceof Map) return this.queued(() => this.record(Kind.MAP, [[...value].flat()]));
    if (value instanceof Set) return this.queued(() => this.record(Kind.SET, [[...value]]));
    if (isBytes(value)) {
      const place = this.options.attach?.(value);
      return place === undefined ? this.add([Kind.BYTES], value) : this.add([Kind.ATTACHMENT, place]);
    }
    const isPlain = Object.getPrototypeOf(value) === Object.prototype;
    const form = this.options.formOf(value) ??
      { Class: isPlain ? undefined : value.constructor, fields: value, isValue: isPlain && isInValue };
    if (form.isValue) return this.shared(this.recordOfForm(form));
    return this.queued(() => this.recordOfForm(form));
  }

  private closure(value: object): number {
    const recipe = recipeOf(value) ?? this.refuse(`${this.place} holds a function that has no recipe`);
    const { factory, args } = recipe;
    return this.queued(() =>
      factory ? this.record(Kind.RECIPE, [factory, args]) : this.record(Kind.LATER, [(value as () => unknown)()])
    );
  }

  private recordOfForm(form: ExportForm): number[] {
    if ("call" in form) return this.record(Kind.CALL, [form.call, form.args], form.isValue);
    if ("construct" in form) return this.record(Kind.NEW, [form.construct, form.args], form.isValue);
    const { fields, onDemand, isValue = false } = form;
    const { place } = this;
    const { names, id, places } = this.shapeOf(form.Class, Object.keys(fields), onDemand);
    const numbers = [Kind.OBJECT + id];
    for (let i = 0; i < names.length; i++) {
      const name = names[i];
      const value = (fields as Record<string, unknown>)[name];
      this.place = places?.[i] ?? place;
      if (onDemand?.includes(name)) numbers.push(this.shared(this.record(Kind.LATER, [value])) << 2 | Tag.REFERENCE);
      else this.value(value, numbers, isValue || VALUE_FIELDS.includes(name));
    }
    this.place = place;
    return numbers;
  }

  private shapeOf(Class: object | undefined, names: readonly string[], onDemand?: readonly string[]): Shape {
    const known = this.shapes.get(Class) ?? [];
    const isSame = (shape: Shape): boolean =>
      shape.names.length === names.length && shape.names.every((it, i) => it === names[i]);
    const found = onDemand ? undefined : known.find(isSame);
    if (found) return found;
    const owner = (Class as (() => void) | undefined)?.name;
    if (Class && !this.names.has(Class)) this.refuse(`${this.place} holds a ${owner}`);
    const id = this.shared(
      this.record(Kind.SHAPE, [Class, names.map((it) => onDemand?.includes(it) ? ON_DEMAND + it : it)]),
    );
    const shape = { names, id, places: owner === undefined ? undefined : names.map((name) => `${owner}.${name}`) };
    if (!onDemand) this.shapes.set(Class, [...known, shape]);
    return shape;
  }

  private refuse(reason: string): never {
    throw new Unwritable(reason);
  }
}
