/** The script file in real browsers. Chromium runs every case twice: with its own XSLT, and with that turned off. */
import { assert, assertEquals, assertMatch } from "@std/assert";
import { CHROMIUM, FIREFOX } from "../../tools/browser/browsers.ts";
import { scriptFile } from "../../tools/browser/examples.ts";
import { originOf, reportFrom, serve } from "../../tools/browser/site.ts";
import { PAGES } from "./pages.js";
import { SCENARIOS } from "./scenarios.js";
import { OTHER_SITE, testSite } from "./site.ts";
import { STYLESHEETS } from "./stylesheets.js";

let script;

async function reportOf(browser, hasXslt) {
  const other = serve(OTHER_SITE);
  try {
    const report = await reportFrom(testSite(script ??= scriptFile(), originOf(other)), browser, hasXslt);
    assertEquals(report.isJute, !hasXslt, "The script defines XSLTProcessor if, and only if, the browser has none");
    return report;
  } finally {
    await other.shutdown();
  }
}

/** A test that is skipped, saying so, where the browser is not installed. In CI it has to be. */
function browserTest(program, browser, name, fn) {
  const ignore = browser.program === undefined && !Deno.env.get("JUTE_NEEDS_BROWSERS");
  Deno.test({ name: ignore ? `${name} (skipped: ${program} is not installed)` : name, ignore, fn });
}

/** What the pages and the cases of `jute_only.js` must give in any browser. */
function assertStatedValues(report) {
  const { body: _, ...feed } = report["page: the feed of the examples"];
  assertEquals(feed, {
    title: "Notes from the allotment",
    mode: "CSS1Compat",
    headings: ["Sacks for the potato harvest", "Tying in the tomatoes", "A frame for the runner beans"],
  });
  const html = report["page: HTML, whose scripts run in order before the load events"];
  assertEquals(html.events, ["first", "slow", "inline", "function", "deferred", "DOMContentLoaded", "onload", "load"]);
  assertMatch(html.page, /^text\/html BackCompat .*"é & 😀".*I>"written"/);
  const xhtml = report["page: XHTML, whose scripts run in order before the load events"];
  assertEquals(xhtml.events, ["first", "deferred", "slow", "inline", "DOMContentLoaded", "onload", "load"]);
  const withoutInline = ["first", "slow", "deferred", "DOMContentLoaded", "load"];
  assertEquals(report["page: under a Content Security Policy"], [withoutInline, "é & 😀"]);
  assertEquals(report["page: scripts are read in the encoding of the result"], ["Straße", "Straße"]);
  assertEquals(report.log[0], null);
  assertMatch(report.log[1], /^XPST0003: .* \(at \/:3:26\)\n<xsl:value-of select="1 \+"\/>.*\n {25}\^$/);
  assertEquals(report.options, "1 2 3 urn:a");
  assertEquals(report.itself, "xsl:stylesheet");
  assertEquals(report.documents, "dätäxsl:stylesheetdätä");
  assertEquals(report.otherOrigin, ["0", "0"]);
  assertEquals(report.alternate, "é & 😀");
  assertEquals(report.library, [true, `<ul n="7" a="U000040a"></ul>`]);
  assertEquals(report.brokenPage, ["a", "block"]);
  assertEquals(report.playground, ["<dd>Jute twine: 4.10</dd>", "stylesheet:9:38", `curent-group()"/>`]);
}

browserTest("chromium", CHROMIUM, "the script gives the DOMs that Chromium's own XSLT does", async (test) => {
  const own = await reportOf(CHROMIUM, true);
  const jute = await reportOf(CHROMIUM, false);
  for (const name of Object.keys({ ...STYLESHEETS, ...SCENARIOS, ...PAGES })) {
    await test.step(name, () => {
      assert(!String(own[name]).startsWith("threw"), own[name]);
      if (name in STYLESHEETS) assertEquals(own[name].document === "null", name.startsWith("failure"));
      assertEquals(jute[name], own[name]);
    });
  }
  await test.step("the stated values", () => assertStatedValues(jute));
});

browserTest("firefox-esr", FIREFOX, "the script works in Firefox with its XSLT turned off", async () => {
  const report = await reportOf(FIREFOX, false);
  assertStatedValues(report);
  const failed = Object.keys(STYLESHEETS).filter((name) => (report[name].document ?? "null") === "null");
  assertEquals(failed, Object.keys(STYLESHEETS).filter((name) => name.startsWith("failure")));
});
