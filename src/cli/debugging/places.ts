/** Words for the places and items that reports name. */
import { type Location, type RuleChoice, type TracedRule, XmlNode } from "../../../mod.ts";
import { shown } from "../../host/paths.ts";

/** Replaces control characters, so that text from a file cannot control the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\t\n]/gu, "\uFFFD");
}

/** A place as `file:line:column`, as far as it is known. */
export function placeOf({ module, line, column }: Location): string {
  if (module === undefined) return "";
  return [printable(shown(module)), line, column].filter((part) => part !== undefined).join(":");
}

/** The place of a node in its file, or else words that say that it is in none. */
export function placeOfNode({ node, line, column }: XmlNode): string {
  const { module = node.tree.documentUri } = node.tree.details?.locate?.(node.row - node.tree.root) ?? {};
  return placeOf({ module, line, column }) || "(temporary tree)";
}

/** A construct with the line where it starts, such as `template match="a" (main.xsl:12)`. */
export function nameAndPlace({ name, module, line }: Pick<TracedRule, "name" | "module" | "line">): string {
  return `${printable(name)} (${placeOf({ module, line }) || `line ${line}`})`;
}

/** The rule that has won a choice. */
export function winnerOf({ rule, onNoMatch }: RuleChoice): string {
  return rule ? nameAndPlace(rule) : `the built-in rule (${onNoMatch})`;
}

/** An item in a few words, such as `order`, `@id` or `text "Tea"`. */
export function shortly(item: unknown): string {
  const start = (text: string): string => JSON.stringify(text.length > 30 ? `${text.slice(0, 27)}...` : text);
  if (!(item instanceof XmlNode)) return start(String(item));
  const { kind, name } = item;
  if (kind === "element") return name;
  if (kind === "text") return `text ${start(item.stringValue.trim())}`;
  return kind === "attribute" ? `@${name}` : kind === "document-node" ? "/" : `${kind}(${name})`;
}
