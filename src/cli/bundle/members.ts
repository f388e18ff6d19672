/** The stylesheets, schemas and rule sets of a bundle, and the names under which its module exports them. */
import { shown, unescaped, uriOf } from "../../host/paths.ts";
import type { Flags } from "../arguments/flags.ts";
import { usageError } from "../command_error.ts";
import { isExport } from "../exports.ts";
import type { ResourceReader } from "../reading/reader.ts";
import { kindOf } from "../validate/schema_kind.ts";

export interface Member {
  readonly kind: "stylesheet" | "schema" | "rules";
  /** The name of its file, without the extension. */
  readonly name: string;
  /** Its file. Only a schema may have more than one. */
  readonly uris: readonly string[];
}

/** The export that has all members of a kind, by their names. The first is also exported under the name of its kind. */
const COLLECTIONS = { stylesheet: "stylesheets", schema: "schemas", rules: "ruleSets" } as const;

function member(kind: Member["kind"], uris: readonly string[]): Member {
  return { kind, name: unescaped(uris[0].replace(/^.*\//s, "").replace(/(?<=.)\.\w+$/, "")), uris };
}

async function memberAt(uri: string, reader: ResourceReader): Promise<Member> {
  const { content } = await reader.named(uri, "file");
  if (isExport(content)) usageError(`${shown(uri)} is an export. Bundle the source that it was made from`);
  const kind = kindOf(content, uri);
  if (kind === "dtd") {
    usageError(`${shown(uri)} is a DTD. A bundle takes stylesheets, XML Schemas and Schematron rules`);
  }
  if (kind === "relax ng") {
    usageError(`${shown(uri)} is a RELAX NG grammar. --rules FILE bundles only the Schematron rules in it`);
  }
  return member(kind === "xsd" ? "schema" : kind === "schematron" ? "rules" : "stylesheet", [uri]);
}

/** The members that a command line names. `--schema` is for the stylesheets, and makes a member if there are none. */
export async function membersOf(flags: Flags, operands: readonly string[], reader: ResourceReader): Promise<Member[]> {
  const members: Member[] = [];
  for (const uri of [...flags.stylesheet ? [flags.stylesheet] : [], ...operands].map(uriOf)) {
    members.push(await memberAt(uri, reader));
  }
  if (flags.schema.length > 0 && members.every(({ kind }) => kind !== "stylesheet")) {
    members.push(member("schema", flags.schema.map(uriOf)));
  }
  members.push(...flags.rules.map((path) => member("rules", [uriOf(path)])));
  if (members.length === 0) usageError("Expected jute bundle FILE... -o FILE");
  for (const each of members) {
    const first = members.find(({ kind, name }) => kind === each.kind && name === each.name);
    if (!first || first === each) continue;
    const both = `${shown(first.uris[0])} and ${shown(each.uris[0])}`;
    usageError(`${both} would both be ${COLLECTIONS[each.kind]}["${each.name}"]. Rename one, or make two bundles`);
  }
  return members;
}

/**
 * The exports of a module, each with its name and a JavaScript expression.
 * @param valueOf Gives the expression for the member at an index.
 * @param quoted Writes a string as JavaScript.
 */
export function exportsOf(
  members: readonly Member[],
  valueOf: (index: number) => string,
  quoted: (text: string) => string,
): [name: string, expression: string][] {
  return Object.entries(COLLECTIONS).flatMap(([kind, collection]): [string, string][] => {
    const indexes = [...members.keys()].filter((i) => members[i].kind === kind);
    if (indexes.length === 0) return [];
    const first: [string, string] = [kind, valueOf(indexes[0])];
    const entries = indexes.map((i) => `[${quoted(members[i].name)}]: ${valueOf(i)}`);
    return members.length === 1 ? [first] : [first, [collection, `{ ${entries.join(", ")} }`]];
  });
}
