/** Compares Jute with xsltproc on random input. `JUTE_ROUNDS=100` tries more than the first seed. */
import { assertEquals } from "@std/assert";
import { spawnSync } from "node:child_process";
import { compile, parseXml } from "../../mod.ts";
import { seeded } from "../xml/segment_support.ts";
import { escaped, Generator, SOURCE, stylesheetOf } from "./random.ts";

const ROUNDS = Number(Deno.env.get("JUTE_ROUNDS") ?? 1);
/** CI installs xsltproc, and so must not skip this. */
const ignore = spawnSync("xsltproc", ["--version"]).status !== 0 && !Deno.env.get("JUTE_NEEDS_XSLTPROC");

function xsltproc(stylesheet: string): string {
  const file = Deno.makeTempFileSync();
  try {
    Deno.writeTextFileSync(file, stylesheet);
    const { status, stdout, stderr } = spawnSync("xsltproc", [file, "-"], {
      input: SOURCE,
      encoding: "utf8",
      maxBuffer: 1 << 28,
    });
    assertEquals(status, 0, stderr);
    return stdout;
  } finally {
    Deno.removeSync(file);
  }
}

const results = (xml: string) => parseXml(xml).children[0].children.map(String);

/** The shortest few of the bodies on which the two differ. */
function differences(count: number, make: (generator: Generator) => string) {
  return Array.from({ length: ROUNDS }, (_, round) => {
    const generator = new Generator(seeded(round + 1));
    const bodies = Array.from({ length: count }, () => make(generator));
    const stylesheet = stylesheetOf(bodies);
    const expected = results(xsltproc(stylesheet));
    const actual = results(compile(stylesheet, { dialect: "libxslt" }).transform(SOURCE).output);
    assertEquals([actual.length, expected.length], [count, count]);
    return bodies.map((body, i) => ({ body, jute: actual[i], xsltproc: expected[i] }));
  }).flat().filter(({ jute, xsltproc }) => jute !== xsltproc).sort((a, b) => a.body.length - b.body.length).slice(
    0,
    12,
  );
}

Deno.test("random XPath 1.0 expressions have the values that xsltproc gives", { ignore }, () => {
  assertEquals(differences(1000, (generator) => `<xsl:value-of select="${escaped(generator.any(3))}"/>`), []);
});

Deno.test("random XSLT 1.0 instructions have the results that xsltproc gives", { ignore }, () => {
  assertEquals(differences(200, (generator) => generator.instructions(2)), []);
});
