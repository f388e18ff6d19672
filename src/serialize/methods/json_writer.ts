/** The JSON output method (Serialization 3.1 section 9). */
import { describe } from "../../model/accessors.ts";
import type { Atomic, AtomicValue } from "../../model/atomic/atomic_value.ts";
import { Double } from "../../model/atomic/floating.ts";
import { XdmArray } from "../../model/collections/array.ts";
import { XdmMap } from "../../model/collections/map.ts";
import { fail, quote } from "../../model/error.ts";
import { FunctionItem } from "../../model/function_item.ts";
import { count, head, type Sequence } from "../../model/sequence.ts";
import { XdmNode } from "../../model/tree/node.ts";
import { Kinds } from "../../model/types/item_type.ts";
import { Escaper } from "../escaper.ts";
import { lineBreak } from "../markup/indenter.ts";
import { JSON_STRING } from "./json_escapes.ts";
import type { OutputBuffer } from "../output_buffer.ts";
import { OutputFormat } from "../parameters/output_format.ts";
import type { OutputParameters } from "../parameters/parameters.ts";

const QUOTE = 0x22;
const COMMA = 0x2C;
const COLON = 0x3A;
const SPACE = 0x20;
const OPEN_ARRAY = 0x5B;
const CLOSE_ARRAY = 0x5D;
const OPEN_OBJECT = 0x7B;
const CLOSE_OBJECT = 0x7D;

/** The rules of the JSON output method under some parameters. */
export class JsonFormat extends OutputFormat {
  declare readonly string: Escaper;
  /** The parameters for the nodes in a value. */
  declare readonly forNodes: OutputParameters;

  constructor(parameters: OutputParameters) {
    super(parameters, "application/json");
    this.string = new Escaper(JSON_STRING, this.encoding, parameters);
    this.forNodes = { method: parameters.jsonNodeOutputMethod ?? "xml", omitXmlDeclaration: true, indent: false };
  }
}

export class JsonWriter {
  declare private readonly indents: boolean;

  constructor(
    private readonly format: JsonFormat,
    private readonly out: OutputBuffer,
    private readonly serializeNode: (node: XdmNode) => string,
  ) {
    this.indents = format.parameters.indent ?? false;
  }

  write(value: Sequence, level = 0): void {
    if (typeof value === "string") this.writeString(value);
    else if (typeof value !== "object") this.out.text(String(value));
    else if (value instanceof Double) this.writeNumber(value);
    else if (value instanceof XdmMap) this.writeObject(value, level);
    else if (value instanceof XdmArray) this.writeArray(value.members, level);
    else this.writeOther(value, level);
  }

  private writeOther(value: Sequence, level: number): void {
    const item = head(value);
    if (item === undefined) return this.out.text("null");
    if (count(value) > 1) fail("SERE0023", `JSON has no form for ${describe(value)}. Put the items in an array`);
    if (item !== value) return this.write(item, level);
    if (item instanceof XdmNode) return this.writeString(this.serializeNode(item));
    if (item instanceof FunctionItem) fail("SERE0021", `JSON has no form for ${describe(item)}`);
    if ((item as AtomicValue).type.within(Kinds.NUMERIC)) this.writeNumber(item);
    else this.writeString(String(item));
  }

  private writeNumber(value: Atomic): void {
    const text = value.toString();
    if (text === "NaN" || text === "INF" || text === "-INF") {
      fail("SERE0020", `JSON has no form for the number ${text}`);
    }
    const isPlain = this.format.parameters.dialect?.plainJsonNumbers && text.includes("E");
    this.out.text(isPlain ? String(Number(text)) : text);
  }

  private writeString(text: string): void {
    this.out.byte(QUOTE);
    this.format.string.write(this.out, text);
    this.out.byte(QUOTE);
  }

  private writeArray(members: readonly Sequence[], level: number): void {
    this.out.byte(OPEN_ARRAY);
    for (let i = 0; i < members.length; i++) {
      this.startMember(i, level + 1);
      this.write(members[i], level + 1);
    }
    this.close(CLOSE_ARRAY, members.length, level);
  }

  private writeObject(map: XdmMap, level: number): void {
    const keys = map.keys();
    const values = map.values();
    let isChecked = this.format.parameters.allowDuplicateNames;
    this.out.byte(OPEN_OBJECT);
    for (let i = 0; i < keys.length; i++) {
      const key = keys[i];
      // Keys that are all strings give distinct names, so only a key of another type calls for the check.
      if (typeof key !== "string") isChecked ||= checkNames(keys);
      this.startMember(i, level + 1);
      this.writeString(typeof key === "string" ? key : String(key));
      this.out.byte(COLON);
      if (this.indents) this.out.byte(SPACE);
      this.write(values[i], level + 1);
    }
    this.close(CLOSE_OBJECT, keys.length, level);
  }

  private startMember(index: number, level: number): void {
    if (index > 0) this.out.byte(COMMA);
    if (this.indents) this.out.text(lineBreak(level, this.format.parameters.indentSpaces ?? 2));
  }

  private close(bracket: number, memberCount: number, level: number): void {
    if (this.indents && memberCount > 0) this.out.text(lineBreak(level, this.format.parameters.indentSpaces ?? 2));
    this.out.byte(bracket);
  }
}

function checkNames(keys: readonly Atomic[]): true {
  const names = new Set<string>();
  for (const name of keys.map(String)) {
    if (names.has(name)) {
      fail("SERE0022", `Two keys of a map give the JSON name ${quote(name)}, and allow-duplicate-names is not set`);
    }
    names.add(name);
  }
  return true;
}
