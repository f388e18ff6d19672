/** The runtime both as code and running, so that a value which the running one names can be found in the code. */
import type { AnyNode } from "acorn";
import type * as RuntimeExports from "../../api/standalone/runtime.ts";
import { toBase64 } from "../bundle/base64.ts";
import { entriesOf, Script, type TopLevelDeclaration } from "./script.ts";

export type RuntimeExport = keyof typeof RuntimeExports;

/** What is added to the runtime before it runs. */
interface Probes {
  /** The value of each top-level name. */
  readonly topLevelValues: Readonly<Record<string, unknown>>;
  /** The values of each element of a top-level array. An element that is spread may have any number. */
  readonly elementValues: readonly (readonly unknown[])[];
}

function isArray({ node }: TopLevelDeclaration): boolean {
  return node.type === "VariableDeclarator" && node.init?.type === "ArrayExpression";
}

export class LoadedRuntime {
  private readonly namesByValue = new Map<unknown, string>();

  private constructor(
    readonly script: Script,
    readonly exports: typeof RuntimeExports & Probes,
    private readonly elements: readonly AnyNode[],
  ) {
    // If several variables hold one value, the others are aliases of the first.
    for (const name of script.declarations.flatMap(({ names }) => names).reverse()) {
      this.namesByValue.set(exports.topLevelValues[name], name);
    }
  }

  static async of(code: string): Promise<LoadedRuntime> {
    const script = new Script(code);
    const elements = script.declarations.filter(isArray).flatMap(entriesOf);
    const probes = new Map(elements.map((node, i) => [node, `...elementValues[${i}]=[${script.textOf(node)}]`]));
    const names = script.declarations.flatMap(({ names }) => names);
    const probed = `export const elementValues=[];${script.replacing(probes)}\n;export const topLevelValues={${names}}`;
    const exports = await import(`data:text/javascript;base64,${toBase64(new TextEncoder().encode(probed))}`);
    return new LoadedRuntime(script, exports, elements);
  }

  /** The top-level name of a function, a class or a table of the running runtime. */
  nameOf(value: unknown): string {
    const name = this.namesByValue.get(value);
    if (name === undefined) throw new Error(`The runtime has no top-level declaration for ${value}`);
    return name;
  }

  /** The elements of top-level arrays that have values, all of which pass a test. */
  elementsWhere(test: (value: unknown) => boolean): AnyNode[] {
    const { elementValues } = this.exports;
    return this.elements.filter((_, i) => elementValues[i].length > 0 && elementValues[i].every(test));
  }

  /** The properties or elements of the literal that a table is declared by. */
  entriesOf(table: object): readonly AnyNode[] {
    return this.script.named(this.nameOf(table)).flatMap(entriesOf);
  }
}
