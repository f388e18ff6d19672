/** The public declarations of `mod.ts` and `./files`, one to a line, from what `deno doc --json` says. */
import { deno, LIBRARY_ENTRIES, ROOT } from "../packaging/build.ts";

// deno-lint-ignore no-explicit-any -- The format of `deno doc` has no published types.
type Doc = any;

export const SNAPSHOT = `${ROOT}/tools/contract/public.txt`;

/** Marked internal, but released before they were, so they must stay reachable. */
const KEPT = ["Context.run", "Context.frame", "Context.state"];

const list = (items: Doc[] | undefined, show: (item: Doc) => string, separator = ", ") =>
  (items ?? []).map(show).join(separator);
const angled = (items: Doc[] | undefined, show: (item: Doc) => string) => items?.length ? `<${list(items, show)}>` : "";
const typeParameters = ({ typeParams }: Doc) =>
  angled(typeParams, ({ name, constraint }) => constraint ? `${name} extends ${typeOf(constraint)}` : name);

function typeOf(type: Doc): string {
  const value = type?.value;
  switch (type?.kind) {
    case undefined:
      return "inferred";
    case "keyword":
      return value;
    case "this":
      return "this";
    case "literal":
      return JSON.stringify(value[value.kind]);
    case "typeRef":
      return value.typeName + angled(value.typeParams, typeOf);
    case "typeQuery":
      return `typeof ${value}`;
    case "typeOperator":
      return `${value.operator} ${typeOf(value.tsType)}`;
    case "array":
      return `${typeOf(value)}[]`;
    case "tuple":
      return `[${list(value, typeOf)}]`;
    case "parenthesized":
      return `(${typeOf(value)})`;
    case "union":
      return list(value, typeOf, " | ");
    case "intersection":
      return list(value, typeOf, " & ");
    case "conditional":
      return `${typeOf(value.checkType)} extends ${typeOf(value.extendsType)} ? ${typeOf(value.trueType)} : ${
        typeOf(value.falseType)
      }`;
    case "infer":
      return `infer ${value.typeParam.name}`;
    case "indexedAccess":
      return `${typeOf(value.objType)}[${typeOf(value.indexType)}]`;
    case "typeLiteral":
      return `{ ${list(membersOf(value), ([name, rest]) => name + rest, "; ")} }`;
    case "fnOrConstructor":
      return `${value.constructor ? "new " : ""}(${list(value.params, parameterOf)}) => ${typeOf(value.tsType)}`;
    default:
      throw new Error(`Teach tools/contract/declarations.ts to print a type of the kind ${type.kind}`);
  }
}

/** Without its name, which no caller can depend on. */
function parameterOf({ kind, left, optional, tsType }: Doc): string {
  if (kind === "assign") return `${typeOf(left.tsType)}?`;
  return `${kind === "rest" ? "..." : ""}${typeOf(tsType)}${optional ? "?" : ""}`;
}

const signatureOf = (def: Doc) => `${typeParameters(def)}(${list(def.params, parameterOf)}): ${typeOf(def.returnType)}`;

const isInternal = (jsDoc: Doc) => jsDoc?.tags?.some(({ kind }: Doc) => kind === "internal");

function membersOf(def: Doc, owner = ""): [name: string, rest: string][] {
  const isPublic = ({ accessibility, name, jsDoc }: Doc) =>
    accessibility !== "private" && !name.startsWith("#") &&
    (KEPT.includes(`${owner}.${name}`) || !isInternal(jsDoc));
  const described = (members: Doc[] | undefined, show: (member: Doc) => string) =>
    (members ?? []).filter(isPublic).map((member): [string, string] => {
      const { name, optional, accessibility, isStatic, isAbstract, readonly, kind } = member;
      const traits = [accessibility, isStatic && "static", isAbstract && "abstract", readonly && "readonly"]
        .concat(kind === "method" ? [] : kind).filter(Boolean);
      return [name, `${optional ? "?" : ""}${show(member)}${traits.length > 0 ? ` [${traits.join(" ")}]` : ""}`];
    });
  return [
    ...described(def.constructors, ({ params }) => `(${list(params, parameterOf)})`),
    ...described(def.properties, ({ tsType }) => `: ${typeOf(tsType)}`),
    ...described(def.methods, (method) => signatureOf(method.functionDef ?? method)),
  ];
}

function linesOf(name: string, { kind, def }: Doc): string[] {
  if (kind === "function") return [`${name}${signatureOf(def)}`];
  if (kind === "typeAlias") return [`${name}${typeParameters(def)} = ${typeOf(def.tsType)}`];
  if (kind === "variable") return [`${name}: ${typeOf(def.tsType)}`];
  const parents = kind === "class" ? def.extends : list(def.extends, typeOf);
  return [
    `${name}${typeParameters(def)} is ${def.isAbstract ? "an abstract" : kind === "class" ? "a" : "an"} ${kind}` +
    (parents ? ` that extends ${parents}` : ""),
    ...membersOf(def, name).map(([member, rest]) => `${name}.${member}${rest}`),
  ];
}

export function publicDeclarations(): string[] {
  const modules = Object.values<Doc>(JSON.parse(deno(ROOT, "doc", "--json", ...LIBRARY_ENTRIES)).nodes);
  const symbols = modules.flatMap((module) => module.symbols);
  return symbols.flatMap(({ name, declarations }: Doc) =>
    declarations.filter((it: Doc) => !(it.kind === "function" && isInternal(it.jsDoc))).flatMap((it: Doc) =>
      linesOf(name, it)
    )
  ).sort();
}
