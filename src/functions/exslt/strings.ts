/** EXSLT's Strings module. */
import { Depends } from "../../expressions/traits.ts";
import { effectiveBoolean, stringValue } from "../../model/accessors.ts";
import { rethrowExhaustion } from "../../model/error.ts";
import { QName } from "../../model/names/qname.ts";
import { type Sequence, toArray } from "../../model/sequence.ts";
import { TEXT } from "../../model/tree/columns.ts";
import type { XdmNode } from "../../model/tree/node.ts";
import { NODE_OF_KIND } from "../../model/types/node_type.ts";
import { ONE, ONE_STRING, SequenceType } from "../../model/types/sequence_type.ts";
import type { BuiltIn } from "../built_in.ts";
import { advance, codePointLength } from "../strings/code_points.ts";
import { literal } from "../regex/character_sets.ts";
import { percentEncode } from "../atomic/uris.ts";
import { toNode } from "./common.ts";
import { defineExslt, siblingElements, SIBLINGS } from "./define.ts";

const TOKEN = new QName("", "token");
/** As in libexslt, a padding is cut off at this length. */
const LONGEST_PADDING = 100_000;

/** A `token` element for each string that is not empty. */
function tokenElements(texts: readonly string[]): XdmNode[] {
  return siblingElements(TOKEN, texts.filter((text) => text !== ""));
}

function tokenize(text: string, delimiters = " \t\n\r"): XdmNode[] {
  if (delimiters === "") return tokenElements([...text]);
  return tokenElements(text.split(new RegExp(`[${Array.from(delimiters, literal).join("")}]`, "u")));
}

function padding(length: number, unit: string | undefined): string {
  const count = Math.min(Math.floor(length), LONGEST_PADDING);
  const filler = unit || " ";
  if (!(count > 0)) return "";
  const text = filler.repeat(Math.ceil(count / codePointLength(filler)));
  return text.slice(0, advance(text, 0, count));
}

function align(text: string, background: string, alignment: string | undefined): string {
  const characters = [...background];
  const inserted = [...text].slice(0, characters.length);
  const room = characters.length - inserted.length;
  const start = alignment === "right" ? room : alignment === "center" ? room >> 1 : 0;
  return [...characters.slice(0, start), ...inserted, ...characters.slice(start + inserted.length)].join("");
}

/** At each place the longest search string that is there is replaced. An empty one stands between characters. */
function replace(text: string, search: Sequence, replacement: Sequence): string {
  const searched = toArray(search).map(stringValue);
  const replacements = toArray(replacement).map(stringValue);
  if (searched.length === 0) return text;
  const alternatives = searched.toSorted((a, b) => b.length - a.length)
    .map((each) => Array.from(each, literal).join("") || "(?<=[^])(?=[^])");
  return text.replace(new RegExp(alternatives.join("|"), "gu"), (found) => replacements[searched.indexOf(found)] ?? "");
}

/** EXSLT requires only UTF-8, and an empty result for any encoding that is not supported. */
function isUtf8(encoding = "UTF-8"): boolean {
  return encoding.toUpperCase() === "UTF-8";
}

function encodeUri(text: string, escapesReserved: boolean, encoding: string | undefined): string {
  const unsafe = escapesReserved ? /[^\w.!~*'()-]+/g : /[^\w.!~*'();/?:@&=+$,[\]-]+/g;
  return isUtf8(encoding) ? percentEncode(text, unsafe) : "";
}

function decodeUri(text: string, encoding: string | undefined): string {
  try {
    return isUtf8(encoding) ? text.replace(/(?:%[\dA-Fa-f]{2})+/g, decodeURIComponent) : "";
  } catch (error) {
    rethrowExhaustion(error);
    // The escaped octets are not UTF-8.
    return "";
  }
}

export const STRING_FUNCTIONS: readonly BuiltIn[] = [
  defineExslt("str:tokenize($string as xs:string, $delimiters? as xs:string) as element()*", tokenize, SIBLINGS),
  defineExslt(
    "str:split($string as xs:string, $pattern? as xs:string) as element()*",
    (text, pattern = " ") => tokenElements(pattern === "" ? [...text] : text.split(pattern)),
    SIBLINGS,
  ),
  defineExslt("str:concat($nodes as item()*) as xs:string", (nodes) => toArray(nodes).map(stringValue).join(""), {
    usage: "A",
  }),
  defineExslt("str:padding($length as xs:double, $characters? as xs:string) as xs:string", padding),
  defineExslt("str:align($string as xs:string, $padding as xs:string, $alignment? as xs:string) as xs:string", align),
  defineExslt(
    "str:replace($string as xs:string, $search as item()*, $replace as item()*) as item()",
    (text, search, replacement, _, { dialect }) => {
      const replaced = replace(text, search, replacement);
      return dialect.xslt1Values ? toNode(replaced) : replaced;
    },
    {
      usage: "AAA",
      depends: ({ site }) => site.dialect.xslt1Values ? Depends.NEW_NODES : 0,
      type: ({ site }) => site.dialect.xslt1Values ? new SequenceType(NODE_OF_KIND[TEXT], ONE) : ONE_STRING,
    },
  ),
  defineExslt(
    "str:encode-uri($uri as xs:string, $escape-reserved as item()*, $encoding? as xs:string) as xs:string",
    (text, escapesReserved, encoding) => encodeUri(text, effectiveBoolean(escapesReserved), encoding),
  ),
  defineExslt("str:decode-uri($uri as xs:string, $encoding? as xs:string) as xs:string", decodeUri),
];
