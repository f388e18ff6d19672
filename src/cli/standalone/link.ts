/** Joins a stylesheet with the part of the engine that it uses. */
import { toBase64 } from "../bundle/base64.ts";
import { usageError } from "../command_error.ts";
import { type Member, RuntimeModule } from "./program.ts";
import { withShortMethodNames } from "./renaming.ts";
import { runtimeCode } from "./runtime_file.ts";
import { type Cut, type Cuts, Shaker } from "./shaker.ts";
import { splitAtCommas } from "./tokens.ts";

/** As `src/api/standalone/parts.ts` has it. */
interface Parts {
  readonly graph: Uint8Array;
  readonly features: ReadonlySet<string>;
  readonly tables: ReadonlyMap<string, ReadonlySet<string>>;
  readonly functions: ReadonlySet<unknown> | undefined;
  readonly addition: string | undefined;
  readonly inherited: object;
  readonly strings: readonly string[];
}

/** What is called here of `src/api/standalone/runtime.ts`. */
interface Runtime {
  readonly OPTIONAL: object;
  partsOf(exported: Uint8Array, kept: readonly string[]): Parts | undefined;
  isBuiltIn(value: unknown): boolean;
  /** The values that each member of a top-level array came to. */
  readonly memberValues: readonly (readonly unknown[])[];
}

/** The runtime as text, the members of its top-level arrays, and the same running. */
interface Engine {
  readonly whole: RuntimeModule;
  readonly members: readonly Member[];
  readonly runtime: Runtime;
}

let engine: Promise<Engine> | undefined;

export interface Linked {
  /** The body of a function that returns an object. */
  readonly code: string;
  /** The keys of that object. */
  readonly names: readonly string[];
}

const PUBLIC_CLASSES = [
  "Stylesheet",
  "ResultDocument",
  "TransformResult",
  "XmlNode",
  "XdmValue",
  "XsltError",
  "ValidationError",
];

const keyOf = ([{ text }]: Member): string => text.replace(/^"(.*)"$/, "$1");

/**
 * @param settings An expression for the resolver and the limits.
 * @param kept The optional features to keep although the stylesheet does not call for them.
 */
export async function link(exported: Uint8Array, settings: string, kept: readonly string[]): Promise<Linked> {
  const { whole, members, runtime } = await (engine ??= loadEngine());
  const roots: string[] = [];
  const use = (name: string): string => roots[roots.push(whole.exports.get(name)!) - 1];
  const features = Object.keys(runtime.OPTIONAL);
  const unknown = kept.find((name) => name !== "all" && !features.includes(name));
  if (unknown) usageError(`Expected --keep ${features.join(", ")} or all, but found "${unknown}"`);
  const parts = runtime.partsOf(exported, kept.includes("all") ? features : kept);
  const bytes = bytesExpression(parts?.graph ?? exported, use);
  const allSettings = parts?.addition
    ? `${use(parts.addition)}({...${JSON.stringify(parts.inherited)},...${settings}})`
    : settings;
  const stylesheet = parts
    ? `${use("open")}(${bytes},${use("SYMBOLS")},${allSettings})`
    : `${use("loadStylesheet")}(${bytes},${settings})`;
  const names = [
    "XsltError",
    "ValidationError",
    ...!parts || parts.features.has("async") ? ["transformAsync", "transformStream"] : [],
  ];
  const exports = [`stylesheet:${stylesheet}`, ...names.map((name) => `${name}:${use(name)}`)];
  const publicClasses = PUBLIC_CLASSES.map(use);
  const isUnused = (value: unknown): boolean => runtime.isBuiltIn(value) && parts?.functions?.has(value) === false;
  const unused = [
    ...members.filter((_, i) => runtime.memberValues[i].length > 0 && runtime.memberValues[i].every(isUnused)),
    ...[...parts?.tables ?? []].flatMap(([name, keys]) => entriesOf(whole, name).filter((it) => !keys.has(keyOf(it)))),
  ];
  const cuts = cutsFor(whole, parts?.features ?? new Set(features), use);
  const code = new Shaker(new RuntimeModule(whole.without(unused)), cuts).shake(roots);
  // The objects of a DOM have methods that cannot be listed here.
  const short = !parts || parts.features.has("dom") ? code : withShortMethodNames(code, publicClasses, parts.strings);
  return { code: `${short};return{${exports}}`, names: ["stylesheet", ...names] };
}

/** Up to this size, bytes are written as text, whose words compress well beside the code. Base 64 is quicker to read. */
const MOST_AS_TEXT = 1 << 16;

function bytesExpression(bytes: Uint8Array, use: (name: string) => string): string {
  if (bytes.length > MOST_AS_TEXT) return `${use("fromBase64")}("${toBase64(bytes)}")`;
  const escape = (character: string): string => `\\x${character.charCodeAt(0).toString(16).padStart(2, "0")}`;
  return `${use("fromLatin1")}("${String.fromCharCode(...bytes).replace(/[^ -~]|["<\\]/g, escape)}")`;
}

/** Runs the runtime, so that it can say what the stylesheet needs, and which functions each list of them holds. */
async function loadEngine(): Promise<Engine> {
  const whole = new RuntimeModule(await runtimeCode());
  const members = whole.declarations.flatMap((declaration) => whole.membersOf(declaration, "["));
  const noting = members.map((member, i) => [member, `...memberValues[${i}]=[${whole.textOf(member)}]`] as const);
  const code = `export const memberValues=[];${whole.replacing(new Map(noting))}`;
  const runtime = await import(`data:text/javascript;base64,${toBase64(new TextEncoder().encode(code))}`);
  return { whole, members, runtime };
}

/** The properties of an object that the runtime exports. */
function entriesOf(program: RuntimeModule, name: string): Member[] {
  return program.membersOf(program.named(program.exports.get(name)!)[0], "{");
}

function cutsFor(program: RuntimeModule, features: ReadonlySet<string>, use: (name: string) => string): Cuts {
  const declarations = new Map<string, Cut>();
  const methods = new Map<string, Cut>();
  const familyMethods = new Set<string>();
  const entries = [
    ...entriesOf(program, "OPTIONAL").map((entry) =>
      [entry, { body: `${use("leftOut")}("${keyOf(entry)}")`, value: `${use("absent")}("${keyOf(entry)}")` }] as const
    ),
    ...entriesOf(program, "DECLINING").map((entry) => [entry, { body: "", value: "()=>{}" }] as const),
  ];
  for (const [entry, cut] of entries.filter(([entry]) => !features.has(keyOf(entry)))) {
    for (const way of splitAtCommas(entry.slice(3, -1), 2)) {
      const name = keyOf(way);
      if (name.startsWith("Expression.")) familyMethods.add(name.slice("Expression.".length));
      else (way[0].text.startsWith('"') ? methods : declarations).set(name, cut);
    }
  }
  return { declarations, methods, family: program.exports.get("Expression")!, familyMethods };
}
