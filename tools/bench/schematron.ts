/** Public Schematron rules against the XSLT that SchXslt2 1.9 makes of them, run on Saxon-HE 12.5. */
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { compileSchematron, evaluate, type Schematron, XsltError } from "../../mod.ts";
import { damaged, randomBelow } from "../../tests/validation/xsd/damage.ts";
import { DRIVERS, PROJECT, saxon12 } from "./engines.ts";
import { HERE, run, SCRATCH, scratchFile } from "./tools.ts";
import { bestOfTurns, checkedOut, measureRow, row, type Settings, summaryRows } from "./workloads.ts";

interface RuleSet {
  /** The repository, as `OWNER/NAME`. The paths are relative to it. */
  readonly repo: string;
  readonly rules: string;
  /** The publisher's form of the rules without abstract patterns, for SchXslt2, which takes minutes to expand them. */
  readonly expanded?: string;
  /** A folder, and which of the files under it are examples. */
  readonly examples: readonly [folder: string, pattern: RegExp];
}

export const EN16931 = "ConnectingEurope/eInvoicing-EN16931";
const PEPPOL = "OpenPEPPOL/peppol-bis-invoice-3";

export const RULE_SETS = {
  ubl: {
    repo: EN16931,
    rules: "ubl/schematron/EN16931-UBL-validation.sch",
    expanded: "ubl/schematron/preprocessed/EN16931-UBL-validation-preprocessed.sch",
    examples: ["ubl/examples", /^(?!FT )/],
  },
  cii: {
    repo: EN16931,
    rules: "cii/schematron/EN16931-CII-validation.sch",
    expanded: "cii/schematron/preprocessed/EN16931-CII-validation-preprocessed.sch",
    examples: ["cii/examples", /\.xml$/],
  },
  peppol: { repo: PEPPOL, rules: "rules/sch/PEPPOL-EN16931-UBL.sch", examples: ["rules", /examples\/.*\.xml$/] },
  elife: {
    repo: "elifesciences/eLife-JATS-schematron",
    rules: "src/final-JATS-schematron.sch",
    examples: ["test/tests/gen", /fail\.xml$/],
  },
  scap: {
    repo: "OpenSCAP/openscap",
    rules: "schemas/sds/1.3/source-data-stream-1.3.sch",
    examples: ["tests/nist", /datastream\.xml$/],
  },
  metaschema: {
    repo: "usnistgov/metaschema-xslt",
    rules: "src/validate/metaschema-composition-check.sch",
    examples: ["src", /metaschema\.xml$/],
  },
} satisfies Record<string, RuleSet>;

const MOST_EXAMPLES = 150;
const DAMAGED_COPIES = 120;

function saxon(...args: string[]): string[] {
  const { jar, bin } = saxon12();
  return [`${bin}/java`, "-Xss64m", "-XX:TieredStopAtLevel=1", "-cp", jar, "net.sf.saxon.Transform", ...args];
}

/**
 * The stylesheet that SchXslt2 makes of some rules. It puts a dynamic error into its report, and has the base URI of the
 * rules, so that it reads the same files.
 */
function transpiled({ repo, rules, expanded = rules }: RuleSet, settings: Settings): string {
  // SchXslt2's releases are not on GitHub, but eLife keeps one beside its rules.
  const transpiler = checkedOut(settings, RULE_SETS.elife.repo, "schxslt/transpile--v1.9.xsl");
  const sch = checkedOut(settings, repo, expanded);
  const goesOn = "?{http://dmaus.name/ns/2023/schxslt}terminate-validation-on-error=false()";
  const xslt = run(saxon(`-xsl:${transpiler}`, `-s:${sch}`, goesOn));
  return scratchFile("rules.xsl", xslt.replace(/<(\w+:)?stylesheet /, `$& xml:base="${pathToFileURL(sch)}" `));
}

function compiled(rules: string): Schematron {
  const resolver = (uri: string) => existsSync(new URL(uri)) ? readFileSync(new URL(uri)) : undefined;
  return compileSchematron(readFileSync(rules), { baseUri: pathToFileURL(rules), resolver });
}

/** Each finding of a report as a line, or "error". A message loses its whitespace, and has Saxon's spelling of URIs. */
function findingsIn(svrl: string): string[] {
  const lines = `if (/*/*:error) then "error" else /*/(*:failed-assert | *:successful-report)
    ! string-join((local-name(), @id, @flag, @role, @location, replace(*:text, "\\s", "")), " ")`;
  return (evaluate(lines, svrl) as string[]).map((line) => line.replaceAll("file:///", "file:/")).sort();
}

/** The findings of a report that Saxon may have broken off. */
function findingsInFile(report: string): string[] {
  const svrl = existsSync(report) ? readFileSync(report, "utf8") : "";
  return /schematron-output>\s*$/.test(svrl) ? findingsIn(svrl) : ["error"];
}

function findingsOf(rules: Schematron, file: string): string[] {
  try {
    return findingsIn(rules.validate(readFileSync(file), { baseUri: pathToFileURL(file) }).svrl());
  } catch (error) {
    if (error instanceof XsltError) return ["error"];
    throw error;
  }
}

/** Writes evenly spread examples, and copies of them with up to three faults, into a folder. Returns their names. */
function writeDocuments({ repo, examples: [path, pattern] }: RuleSet, folder: string, settings: Settings): string[] {
  const from = checkedOut(settings, repo, path);
  const all = readdirSync(from, { recursive: true, encoding: "utf8" }).filter((file) => pattern.test(file)).sort();
  const stride = Math.ceil(all.length / MOST_EXAMPLES);
  const examples = all.filter((_, i) => i % stride === 0).map((file) => readFileSync(`${from}/${file}`, "utf8"));
  const below = randomBelow(1);
  const copies = Array.from({ length: DAMAGED_COPIES * settings.scale }, (_, i) => {
    let text = examples[i % examples.length].replace(/<!--.*?-->/gs, "");
    for (let faults = 1 + below(3); faults > 0; faults--) text = damaged(text, below);
    return text;
  });
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(`${folder}/reports`, { recursive: true });
  mkdirSync(`${folder}/documents`);
  return [...examples, ...copies].filter(isWellFormed).map((text, i) => {
    writeFileSync(`${folder}/documents/${i}.xml`, text);
    return `${i}.xml`;
  });
}

function isWellFormed(xml: string): boolean {
  try {
    return evaluate("exists(*)", xml)[0] === true && !xml.includes("<!DOCTYPE");
  } catch {
    return false;
  }
}

/** Whether the findings on examples and on damaged copies are those of SchXslt2, and how long a new process takes to compile. */
export function schematronFindings(settings: Settings): void {
  row("", "compile ms", "documents", "findings", "both fail", "one fails", "differ");
  for (const [name, set] of Object.entries(RULE_SETS)) {
    measureRow(name, settings, () => {
      const sch = checkedOut(settings, set.repo, set.rules);
      const folder = `${SCRATCH}/rules-${name}`;
      const files = writeDocuments(set, folder, settings);
      const command = saxon(`-xsl:${transpiled(set, settings)}`, `-s:${folder}/documents`, `-o:${folder}/reports`);
      try {
        run(command);
      } catch (error) {
        // An error in a global variable cannot be caught. Saxon then goes on with the next document.
        if (!/\d+ transformations? failed/.test(String(error))) throw error;
      }
      const rules = compiled(sch);
      const counts = { findings: 0, bothFail: 0, oneFails: 0, differ: 0 };
      for (const file of files) {
        const expected = findingsInFile(`${folder}/reports/${file}`);
        const actual = findingsOf(rules, `${folder}/documents/${file}`);
        const failures = [expected, actual].filter(([first]) => first === "error").length;
        // XPath leaves it open whether an error is raised where the value can be known without it.
        const outcome = ["differ", "oneFails", "bothFail"][failures] as keyof typeof counts;
        if (failures === 0 && String(actual) === String(expected)) counts.findings += actual.length;
        else counts[outcome]++;
        if (String(actual) !== String(expected)) console.log(`The results differ on ${folder}/documents/${file}`);
      }
      if (counts.differ > 0 || counts.findings === 0) Deno.exitCode = 1;
      return [Number(run(juteDriver(sch))), ...[files.length, ...Object.values(counts)].map(String)];
    });
  }
}

function juteDriver(...args: string[]): string[] {
  return [
    Deno.execPath(),
    "run",
    "--allow-all",
    "--no-config",
    `${HERE}/drivers/rules.mjs`,
    `${PROJECT}/mod.ts`,
    ...args,
  ];
}

/** An invoice with its lines repeated. */
function withMoreLines(invoice: string, line: string, times: number): string {
  const start = invoice.indexOf(`<${line}>`);
  const end = invoice.lastIndexOf(`</${line}>`) + `</${line}>`.length;
  return invoice.slice(0, start) + invoice.slice(start, end).repeat(times) + invoice.slice(end);
}

/** For each syntax of EN 16931: a short invoice, one with 20 lines, and the name of a line. */
const INVOICES = {
  ubl: ["ubl-tc434-example4.xml", "ubl-tc434-example1.xml", "cac:InvoiceLine"],
  cii: ["CII_example4.xml", "CII_example1.xml", "ram:IncludedSupplyChainTradeLineItem"],
} as const;

/** EN 16931 warm, from the bytes of an invoice to the text of its SVRL; and how the time grows with the lines. */
export function schematronSpeed(settings: Settings): void {
  const ratios: number[] = [];
  row("", "schxslt2 ms", "jute ms", "schxslt2/jute", "jute's growth");
  for (const syntax of ["ubl", "cii"] as const) {
    const [short, long, line] = INVOICES[syntax];
    const sch = checkedOut(settings, EN16931, RULE_SETS[syntax].rules);
    const read = (name: string) => readFileSync(checkedOut(settings, EN16931, `${syntax}/examples/${name}`), "utf8");
    const sizes = [1, 10, 100].map((times) => [`${20 * times}`, withMoreLines(read(long), line, times)]);
    const times = new Map<string, number>();
    let stylesheet: string | undefined;
    for (const [size, invoice] of [["short", read(short)], ...sizes]) {
      measureRow(`${syntax}-${size}`, settings, () => {
        stylesheet ??= transpiled(RULE_SETS[syntax], settings);
        const sides = [[...DRIVERS.saxon12(), stylesheet], juteDriver(sch)];
        const source = scratchFile("invoice.xml", invoice);
        const report = (i: number) => `${SCRATCH}/report${i}.svrl`;
        const measure = (side: string[], i: number) => Number(run([...side, source, `${settings.seconds}`, report(i)]));
        const [peer, own] = bestOfTurns(sides, settings, measure);
        const [expected, actual] = sides.map((_, i) => String(findingsIn(readFileSync(report(i), "utf8"))));
        if (expected !== actual) throw new Error(`${report(1)} has other findings than ${report(0)}`);
        const tenth = times.set(size, own).get(`${Number(size) / 10}`);
        ratios.push(peer / own);
        return [peer, own, peer / own, tenth && own / tenth];
      });
    }
  }
  summaryRows(ratios);
}
