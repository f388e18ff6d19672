import { assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import config from "../../deno.json" with { type: "json" };
import { readArguments } from "../../src/cli/arguments/arguments.ts";
import { CommandError } from "../../src/cli/command_error.ts";
import { FLAGS } from "../../src/cli/arguments/flags.ts";
import { VERSION } from "../../src/cli/arguments/help.ts";

/** The operands, and the flags that are set. */
function read(line: string): Record<string, unknown> {
  const { flags, operands } = readArguments(line.split(" "));
  return Object.fromEntries(
    Object.entries({ ...flags, operands }).filter(([, value]) => value && String(value) !== ""),
  );
}

Deno.test("a value is taken as it is, whatever it looks like", () => {
  assertEquals(read("007 -o -x -j2 --arg -1 --initial-function=f -p a=b=c --param Q{u=v}n= - -- --check"), {
    operands: ["007", "-", "--check"],
    output: "-x",
    jobs: "2",
    arg: ["-1"],
    "initial-function": "f",
    param: ["a=b=c", "Q{u=v}n="],
  });
});

Deno.test("Saxon's arguments are understood", () => {
  assertEquals(read("-s:a.xml -xsl:a.xsl -o:out -it -xi:on -t -versionmsg:off n=1 {u}m=2 ?x=1+1 !indent=yes"), {
    source: ["a.xml"],
    stylesheet: "a.xsl",
    output: "out",
    "initial-template": "Q{http://www.w3.org/1999/XSL/Transform}initial-template",
    xinclude: true,
    time: true,
    dialect: "saxon",
    param: ["n=1", "Q{u}m=2"],
    "xpath-param": ["x=1+1"],
    serialize: ["indent=yes"],
  });
});

Deno.test("xsltproc's arguments are understood", () => {
  assertEquals(
    read("--nonet --novalid -xinclude --stringparam a.b --x --param n 1=1 --maxdepth 9 --output o a.xsl a.xml"),
    {
      operands: ["a.xsl", "a.xml"],
      output: "o",
      xinclude: true,
      "no-dtd": true,
      "string-param": ["a.b=--x"],
      "xpath1-param": ["n=1=1"],
      dialect: "libxslt if 1.0",
    },
  );
});

Deno.test("a mistake is explained", () => {
  const expected = {
    "--ouptut x": "Unknown flag --ouptut. Did you mean --output?",
    "--stringparm a b": "Unknown flag --stringparm. Did you mean --string-param?",
    "-thread:2": "Unknown flag -thread:2. Did you mean -threads?",
    "--zzz": "Unknown flag --zzz",
    "--check=1": "--check takes no value",
    "-o": "-o needs a value: PATH",
    "-p x": 'Expected --param NAME=VALUE, but found "x"',
    "--jobs 0": 'Expected a positive whole number for --jobs, but found "0"',
    "-it:a -im:b": "Give only one of --initial-template and --initial-mode",
  };
  const messages = Object.keys(expected).map((line) => assertThrows(() => read(line), CommandError).message);
  assertEquals(messages, Object.values(expected));
});

Deno.test("the version is the package's, and the manual has every flag", () => {
  assertEquals(VERSION, config.version);
  const manual = Deno.readTextFileSync(new URL("../../docs/command.md", import.meta.url));
  for (const name of FLAGS.keys()) assertStringIncludes(manual, `--${name}`);
});

Deno.test("an empty value is a mistake, however it is written", () => {
  for (const line of ["-o:", "--output=", "-s:"]) assertThrows(() => read(line), CommandError, "needs a value");
});
