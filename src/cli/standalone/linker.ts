/**
 * Joins stylesheets, schemas and rules with the part of the engine that they use. This file is also the entry of a bundle of its own, so
 * it must share no class with the rest of the command.
 */
import type { AnyNode } from "acorn";
import type { Parts } from "../../api/standalone/runtime.ts";
import { toBase64 } from "../bundle/base64.ts";
import { LoadedRuntime, type RuntimeExport } from "./loaded_runtime.ts";
import { withShortMethodNames } from "./renaming.ts";
import { type Cuts, Shaker, type Stub } from "./shaker.ts";
import { keyOf } from "./syntax.ts";

export interface Linked {
  /** The body of a function that returns an object. */
  readonly code: string;
  /** The keys of that object. */
  readonly names: readonly string[];
}

/** Returns the minified name of an export of the runtime, and has the shaker keep that export. */
type Use = (name: RuntimeExport) => string;

/** For each kind of export, the functions of the runtime that open its graph, and the whole of it. */
const OPENERS = {
  stylesheet: { graph: "open", whole: "loadStylesheet" },
  schema: { graph: "openSchema", whole: "loadSchema" },
  schematron: { graph: "openSchematron", whole: "loadSchematron" },
} as const;

export class Linker {
  /** The names of the optional features. */
  readonly features: readonly string[];

  private constructor(private readonly runtime: LoadedRuntime) {
    this.features = Object.keys(runtime.exports.FEATURES);
  }

  /** @param runtimeCode `src/api/standalone/runtime.ts` as one minified module. */
  static async of(runtimeCode: string): Promise<Linker> {
    return new Linker(await LoadedRuntime.of(runtimeCode));
  }

  /** The same as `linkAll`, for one stylesheet. */
  link(exported: Uint8Array, settings: string, kept: readonly string[]): Linked {
    return this.linkAll([exported], [["stylesheet", "members[0]"]], settings, kept);
  }

  /**
   * @param exported The exports of stylesheets, schemas and rules.
   * @param bindings The names to return, each with a JavaScript expression in which those are the array `members`.
   * @param settings A JavaScript expression for the resolver and the limits.
   * @param kept The optional features to keep although no member calls for them.
   */
  linkAll(
    exported: readonly Uint8Array[],
    bindings: readonly (readonly [name: string, expression: string])[],
    settings: string,
    kept: readonly string[],
  ): Linked {
    const { runtime } = this;
    const kinds = exported.map(runtime.exports.kindOfExport);
    const publicClasses = runtime.exports.publicClassesOf(kinds).map((Class) => runtime.nameOf(Class));
    const roots = [...publicClasses];
    const use: Use = (exportName) => {
      const name = runtime.nameOf(runtime.exports[exportName]);
      roots.push(name);
      return name;
    };
    const parts = runtime.exports.partsOf(exported, kept);
    const names: RuntimeExport[] = ["XsltError", "ValidationError"];
    if (kinds.includes("stylesheet") && (!parts || parts.features.has("async"))) {
      names.push("transformAsync", "transformStream");
    }
    const members = exported.map((bytes, i) =>
      parts
        ? openingExpression(OPENERS[kinds[i]].graph, parts.members[i], settings, use)
        : `${use(OPENERS[kinds[i]].whole)}(${bytesExpression(bytes, use)},${settings})`
    );
    const exports = [...bindings, ...names.map((name) => [name, use(name)])];
    const cuts = parts && this.cutsFor(parts, use);
    const shaken = new Shaker(runtime.script, cuts).shake(roots);
    // The objects of a DOM have methods that are not known here, and a method of the engine may share a name with one.
    const canRename = parts && !parts.features.has("dom");
    const code = canRename ? withShortMethodNames(shaken, publicClasses, parts.strings) : shaken;
    const returned = exports.map((binding) => binding.join(":"));
    return { code: `${code};const members=[${members}];return{${returned}}`, names: exports.map(([name]) => name) };
  }

  private cutsFor(parts: Parts, use: Use): Cuts {
    const { runtime } = this;
    const declarations = new Map<string, Stub>();
    const methods = new Map<string, Stub>();
    const droppedOverrides = new Set<string>();
    for (const [name, feature] of Object.entries(runtime.exports.FEATURES)) {
      if (parts.features.has(name)) continue;
      const failing = { body: `${use("leftOut")}("${name}")`, value: `${use("absent")}("${name}")` };
      for (const value of feature.declarations ?? []) declarations.set(runtime.nameOf(value), failing);
      for (const value of feature.probes ?? []) declarations.set(runtime.nameOf(value), { body: "", value: "()=>{}" });
      for (const method of feature.methods ?? []) methods.set(method, failing);
      for (const method of feature.expressionMethods ?? []) droppedOverrides.add(method);
    }
    const { Expression, SYMBOLS } = runtime.exports;
    const dataClasses = { base: runtime.nameOf(Expression), table: runtime.nameOf(SYMBOLS), droppedOverrides };
    return { declarations, methods, entries: this.unusedEntries(parts), dataClasses };
  }

  /** The built-in functions that the stylesheet cannot call, and the entries of tables that it cannot look up. */
  private unusedEntries({ functions, tables }: Parts): Set<AnyNode> {
    const { runtime } = this;
    const isUnused = (value: unknown): boolean => runtime.exports.isBuiltIn(value) && functions?.has(value) === false;
    const unused = new Set(runtime.elementsWhere(isUnused));
    for (const [table, keys] of tables) {
      runtime.entriesOf(table).forEach((entry, position) => {
        const key = Array.isArray(table) ? String(position) : keyOf(entry);
        if (key !== undefined && !keys.has(key)) unused.add(entry);
      });
    }
    return unused;
  }
}

/** The expression that makes a member from its graph. */
function openingExpression(
  opener: RuntimeExport,
  { graph, addition, inherited }: Parts["members"][number],
  settings: string,
  use: Use,
): string {
  const allSettings = addition ? `${use(addition)}({...${JSON.stringify(inherited)},...${settings}})` : settings;
  return `${use(opener)}(${bytesExpression(graph, use)},${use("SYMBOLS")},${allSettings})`;
}

/**
 * Up to this size, bytes are written as text, whose words compress well beside the code. Base 64 is quicker to read.
 */
const MAX_TEXT_BYTES = 1 << 16;

function bytesExpression(bytes: Uint8Array, use: Use): string {
  if (bytes.length > MAX_TEXT_BYTES) return `${use("fromBase64")}("${toBase64(bytes)}")`;
  const escape = (character: string): string => `\\x${character.charCodeAt(0).toString(16).padStart(2, "0")}`;
  return `${use("fromLatin1")}("${String.fromCharCode(...bytes).replace(/[^ -~]|["<\\]/g, escape)}")`;
}
