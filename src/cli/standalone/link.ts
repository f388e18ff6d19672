/** Joins a stylesheet with the part of the engine that it uses. */
import { toBase64 } from "../base64.ts";
import { type Member, Program } from "./program.ts";
import { runtimeCode } from "./runtime_file.ts";

/** What is used here of `src/api/standalone.ts`. */
interface Runtime {
  partsOf(exported: Uint8Array): undefined | {
    readonly graph: Uint8Array;
    readonly symbols: ReadonlySet<string>;
    readonly functions: ReadonlySet<unknown> | undefined;
    readonly needsCompiler: boolean;
  };
  isBuiltIn(value: unknown): boolean;
  /** The values that each member of a top-level array came to. */
  readonly memberValues: readonly (readonly unknown[])[];
}

export interface Linked {
  /** The body of a function that returns an object. */
  readonly code: string;
  /** The keys of that object. */
  readonly names: readonly string[];
}

/** What a module exports of the runtime, besides its stylesheet. */
const PUBLIC = ["XsltError"];

/** Runs the runtime, so that it can say what the stylesheet needs, and which functions each list of them holds. */
function load(program: Program, members: readonly Member[]): Promise<Runtime> {
  const noting = members.map((
    member,
    i,
  ): [Member, string] => [member, `...memberValues[${i}]=[${program.textOf(member)}]`]);
  const code = `export const memberValues=[];${program.replacing(new Map(noting))}`;
  return import(`data:text/javascript;base64,${toBase64(new TextEncoder().encode(code))}`);
}

/** @param settings An expression for the resolver and the limits. */
export async function link(exported: Uint8Array, settings: string): Promise<Linked> {
  const whole = new Program(await runtimeCode()), nameOf = (name: string): string => whole.exports.get(name)!;
  const members = whole.declarations.flatMap((declaration) => whole.membersOf(declaration, "["));
  const runtime = await load(whole, members), parts = runtime.partsOf(exported), roots = PUBLIC.map(nameOf);
  const use = (name: string): string => {
    roots.push(nameOf(name));
    return nameOf(name);
  };
  const bytes = `${use("fromBase64")}("${toBase64(parts?.graph ?? exported)}")`;
  const stylesheet = parts
    ? `${use("open")}(${bytes},${use("SYMBOLS")},${parts.needsCompiler ? use("withCompiler") : ""}(${settings}))`
    : `${use("loadStylesheet")}(${bytes},${settings})`;
  const unused = new Set<Member>(), { symbols, functions } = parts ?? {};
  for (const property of whole.membersOf(whole.exported("SYMBOLS"), "{")) {
    if (symbols && !symbols.has(property[0].text)) unused.add(property);
  }
  members.forEach((member, i) => {
    const isUnused = (value: unknown): boolean => runtime.isBuiltIn(value) && functions?.has(value) === false;
    if (runtime.memberValues[i].length > 0 && runtime.memberValues[i].every(isUnused)) unused.add(member);
  });
  const code = new Program(whole.without(unused)).shaken(roots);
  const exports = [`stylesheet:${stylesheet}`, ...PUBLIC.map((name) => `${name}:${nameOf(name)}`)];
  return { code: `${code};return{${exports}}`, names: ["stylesheet", ...PUBLIC] };
}
