import { assert, assertEquals, assertThrows } from "@std/assert";
import { XsltError } from "../../src/model/error.ts";
import { Namespaces } from "../../src/model/names/namespaces.ts";
import { QName } from "../../src/model/names/qname.ts";
import { outputParameters } from "../../src/serialize/parameters/parameters.ts";
import { openSerializer } from "../../src/serialize/serialize.ts";
import type { Serializer } from "../../src/serialize/serializer.ts";
import { seeded } from "../xml/segment_support.ts";

type Event = (out: Serializer) => void;
const start = (name: string): Event => (out) => out.startElement(new QName("", name), Namespaces.NONE);
const TEXTS = ["text", " ", "\n", "e", "\u0301", "é€", "😀", "<&", "]]", ">"];
const CHOICES = {
  method: [undefined, "xml", "html", "xhtml", "text"],
  encoding: [undefined, "UTF-16", "UTF-16LE", "UTF-32", "ISO-8859-1"],
  indent: [undefined, "yes"],
  "byte-order-mark": [undefined, undefined, "yes", "no"],
  "normalization-form": [undefined, undefined, "NFC", "NFD"],
  "cdata-section-elements": [undefined, "p"],
  "doctype-system": [undefined, "d.dtd"],
  "omit-xml-declaration": ["yes", "no"],
};

function randomElement(random: (bound: number) => number, name: string, depth: number): Event[] {
  const events = [start(name)];
  const pick = (list: string[]) => list[random(list.length)];
  const value = pick(["Content-Type", "é"]);
  if (random(2)) events.push((out) => out.attribute(new QName("", "http-equiv"), value, 0));
  for (let count = random(6); count > 0; count--) {
    const text = pick(TEXTS);
    const bytes = new TextEncoder().encode(text);
    const kind = random(depth > 0 ? 6 : 3);
    if (kind === 0) events.push((out) => out.textSpan(bytes, 0, bytes.length));
    else if (kind < 3) events.push((out) => out.text(text));
    else events.push(...randomElement(random, pick(["head", "meta", "p", "br", "script"]), depth - 1));
  }
  return [...events, (out) => out.endElement()];
}

function written(values: object, events: Event[], drains: () => boolean) {
  const out = openSerializer(outputParameters(values));
  const parts: number[] = [];
  try {
    for (const event of events) {
      event(out);
      if (drains()) parts.push(...out.drain());
    }
    const rest = out.finish();
    return { outcome: [[...parts, ...rest.bytes()].join(), rest.size], drained: parts.length };
  } catch (error) {
    if (!(error instanceof XsltError)) throw error;
    return { outcome: error.code, drained: 0 };
  }
}

Deno.test("what is drained and what is left make up the undrained result", () => {
  const random = seeded(5);
  let drainedCases = 0;
  for (let i = 0; i < 1000; i++) {
    const chosen = Object.entries(CHOICES).map(([name, list]) => [name, list[random(list.length)]]);
    const values = Object.fromEntries(chosen.filter(([, value]) => value !== undefined));
    const prolog: Event[] = [(out) => out.comment("c"), (out) => out.text("\n")];
    const events = [...prolog.slice(0, random(3)), ...randomElement(random, random(2) ? "html" : "p", 3)];
    const { outcome, drained } = written(values, events, () => random(3) > 0);
    assertEquals(outcome, written(values, events, () => false).outcome, JSON.stringify(values));
    if (drained > 0) drainedCases++;
  }
  assert(drainedCases > 700);
});

Deno.test("the output limit counts what has been drained", () => {
  const out = openSerializer(outputParameters({ method: "text" }), 10);
  out.text("123456");
  assertEquals(out.drain().length, 6);
  out.text("123456");
  assertThrows(() => out.drain(), XsltError, "longer than 10 bytes");
});

Deno.test("draining throws a serialization error", () => {
  const out = openSerializer(outputParameters({ "doctype-system": "d.dtd" }));
  out.text("stray");
  assertThrows(() => out.drain(), XsltError, "SEPM0004");
});
