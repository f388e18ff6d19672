/** The harness, on small catalogs made here: it must fail what is wrong. */
import { assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { pathToFileURL } from "node:url";
import { judge } from "./assertions.ts";
import { canonicalXml } from "./canonical_xml.ts";
import { casesOfSet } from "./catalog.ts";
import { unmet } from "./claims.ts";
import qt3 from "./qt3.ts";

/** Calls `action` with a folder that holds a qt3 suite of these cases, each an expression and an assertion. */
function withSuite<T>(cases: readonly [string, string, ...unknown[]][], action: (folder: string) => T): T {
  const folder = Deno.makeTempDirSync();
  const entries = cases.map(([test, result], i) =>
    `<test-case name="case-${i}"><test><![CDATA[${test}]]></test><result>${result}</result></test-case>`
  );
  Deno.mkdirSync(`${folder}/qt3`);
  Deno.writeTextFileSync(`${folder}/qt3/catalog.xml`, `<catalog><test-set name="set" file="set.xml"/></catalog>`);
  Deno.writeTextFileSync(`${folder}/qt3/set.xml`, `<test-set>${entries.join("")}</test-set>`);
  try {
    return action(folder);
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
}

const runAll = (folder: string) =>
  qt3.cases(pathToFileURL(`${folder}/qt3/`), "set").map((testCase) => testCase.run({ optimize: true }));

Deno.test("each assertion holds of a right result and not of a wrong one", () => {
  const table: [assertion: string, right: string, wrong: string][] = [
    [`<assert-eq>2</assert-eq>`, "2e0", "2, 2"],
    [`<assert-true/>`, "true()", "1"],
    [`<assert-false/>`, "false()", "()"],
    [`<assert-empty/>`, "()", "''"],
    [`<assert-count>2</assert-count>`, "1, 2", "[1, 2]"],
    [`<assert-type>xs:integer</assert-type>`, "1", "1.0"],
    [`<assert-deep-eq>1, 2</assert-deep-eq>`, "1, 2", "2, 1"],
    [`<assert-permutation>1, 1, 2</assert-permutation>`, "2, 1, 1", "1, 2, 2"],
    [`<assert-string-value>a b</assert-string-value>`, "'a', 'b'", "'a  b'"],
    [`<assert>$result gt 1</assert>`, "2", "1"],
    [`<assert-xml>&lt;a>&lt;/a></assert-xml>`, "parse-xml('<a/>')", "parse-xml('<a><!----></a>')"],
    [`<serialization-matches>^a+$</serialization-matches>`, "'aa'", "'ab'"],
    [`<assert-serialization-error code="SENR0001"/>`, "map {}", "1"],
    [`<error code="FOAR0001"/>`, "1 div 0", "error()"],
    [`<not><assert-eq>1</assert-eq></not>`, "2", "error()"],
    [`<any-of><error code="FOAR0001"/><assert-eq>1</assert-eq></any-of>`, "1", "error()"],
    [`<all-of><assert-count>1</assert-count><assert-eq>1</assert-eq></all-of>`, "1", "2"],
  ];
  for (const [assertion, right, wrong] of table) {
    const passes = withSuite([[right, assertion], [wrong, assertion]], runAll).map((failure) => failure === undefined);
    assertEquals(passes, [true, false], assertion);
  }
});

Deno.test("assert-serialization judges the text, not the tree that it stands for", () => {
  const holds = (expected: string, output: string) => {
    const assertion = `<assert-serialization>${
      expected.replace(/[&<>]/g, (it) => `&#${it.charCodeAt(0)};`)
    }</assert-serialization>`;
    return withSuite([["1", assertion]], (folder) => {
      const [{ entry }] = casesOfSet(pathToFileURL(`${folder}/qt3/`), "set");
      return judge(entry.first("result"), { serialized: () => output }, {}) === undefined;
    });
  };
  const table: [expected: string, wrong: string][] = [
    ["<script></script>", "<script/>"],
    ["<br />", "<br/>"],
    [`<?xml version="1.0"?><a/>`, "<a/>"],
    ["<a/>", `<?xml version="1.0"?><a/>`],
    [`<?xml version="1.0" standalone="yes"?><a/>`, `<?xml version="1.0"?><a/>`],
    ["<a><![CDATA[b]]></a>", "<a>b</a>"],
    ["<a>&#160;</a>", "<a>\u00A0</a>"],
    ["<!DOCTYPE a><a/>", "<a/>"],
  ];
  for (const [expected, wrong] of table) {
    assertEquals([holds(expected, expected), holds(expected, wrong)], [true, false], expected);
  }
});

Deno.test("a run that lacks a suite fails, and says where to get it", () => {
  const run = (folder: string, ...args: string[]) =>
    new Deno.Command(Deno.execPath(), {
      args: ["run", "--allow-all", `${import.meta.dirname}/main.ts`, ...args],
      env: { JUTE_W3C: folder },
    }).outputSync();
  const runs = withSuite(
    [["true()", "<assert-true/>"]],
    (folder) => [run(`${folder}/none`), run(folder), run(folder, "xslt30")],
  );
  for (const { code, stdout, stderr } of runs) {
    assertEquals([code, stdout.length], [2, 0]);
    assertStringIncludes(new TextDecoder().decode(stderr), "https://github.com/w3c/xslt30-test, or set JUTE_W3C");
  }
});

Deno.test("an assertion that cannot be judged is no pass", () => {
  assertThrows(() => withSuite([["1", "<assert-prime/>"]], runAll), Error, "Cannot judge");
});

Deno.test("a case that hangs is stopped and fails, and the next one runs", () => {
  const endless = "let $f := function($f) { every $i in 1 to 1000000000 satisfies $f($i) } return " +
    "$f(function($i) { every $j in 1 to 1000000000 satisfies $i + $j gt 0 })";
  const { code, stdout } = withSuite([[endless, "<assert-true/>"], ["true()", "<assert-true/>"]], (folder) => {
    const args = ["run", "--allow-all", `${import.meta.dirname}/main.ts`, "qt3", "set", "--show", "--timeout", "2"];
    return new Deno.Command(Deno.execPath(), { args, env: { JUTE_W3C: folder } }).outputSync();
  });
  assertStringIncludes(new TextDecoder().decode(stdout), "stopped after 2 seconds");
  assertStringIncludes(new TextDecoder().decode(stdout), "conformance: 1 passed, 1 failed");
  assertEquals(code, 1);
});

Deno.test("a case applies only where the claims agree with its dependencies", () => {
  const reasons = (type: string, value: string, satisfied = true) => unmet([{ type, value, satisfied }]);
  assertEquals(reasons("spec", "XP30+ XQ30+"), []);
  assertEquals(reasons("spec", "XQ10+"), ["XQuery only"]);
  assertEquals(reasons("feature", "staticTyping"), ["needs staticTyping"]);
  assertEquals(reasons("feature", "staticTyping", false), []);
  assertThrows(() => reasons("feature", "telepathy"), Error, "says nothing");
});

Deno.test("canonical form ignores the order of attributes, but not prefixes or namespaces", () => {
  assertEquals(canonicalXml(`<?xml version="1.0"?>\n<a c='2' b="1"></a>\n`), `<a b="1" c="2"/>`);
  assertEquals(canonicalXml(`<p:a xmlns:p="urn:p" xmlns:q="urn:q"/> t`), `<p:a xmlns:p="urn:p" xmlns:q="urn:q"/> t`);
  assertEquals(canonicalXml(`<p:a xmlns:p="urn:p"/>`, true), "<Q{urn:p}a/>");
});
