/**
 * Runs a case as a standalone bundle. A bundle is another engine, whose nodes the assertions cannot read, so all that its
 * caller can observe is held against what the library gives.
 */
import { compile, compileSchema, evaluateValue, type Stylesheet, type TransformOptions, XsltError } from "../../mod.ts";
import { Linker } from "../../src/cli/standalone/linker.ts";
import { runtimeCode } from "../../src/cli/standalone/runtime_file.ts";
import type { CatalogCase, Entry } from "./catalog.ts";
import { contentOf, settingsFor, validationOf } from "./environment.ts";
import { NOW } from "./transformation.ts";

const isSecondary = (entry: Entry) => entry.get("role") === "secondary";

/** The cases of one stylesheet mostly follow each other, and linking takes far longer than they do. */
let last: { key: string; alone: Stylesheet } | undefined;
let linker: Linker | undefined;

export class StandaloneRun {
  private readonly test: Entry;
  private readonly module: URL | undefined;

  constructor(private readonly testCase: CatalogCase, private readonly xslt40: boolean) {
    this.test = testCase.entry.first("test")!;
    this.module = [...this.all("stylesheet"), ...this.all("package")].find((it) => !isSecondary(it))?.file;
  }

  /** Whether the stylesheet is among the one in `rate` that are picked by their file's name. */
  isPicked(rate: number): boolean {
    const name = this.module?.pathname.split("/").at(-1);
    return name !== undefined && [...name].reduce((sum, char) => sum + char.charCodeAt(0), 0) % rate === 0;
  }

  /** What the library and the bundle give; undefined if the stylesheet does not compile. */
  async outcomes(): Promise<[library: string, alone: string] | undefined> {
    let sheet: Stylesheet;
    let exported: Uint8Array;
    try {
      sheet = this.compile();
      exported = sheet.export();
    } catch (error) {
      if (error instanceof XsltError) return undefined;
      throw error;
    }
    const key = JSON.stringify([this.module, this.expressions(true), this.files("schema"), this.files("package")]);
    if (last?.key !== key) {
      linker ??= await Linker.of(await runtimeCode());
      const { code } = linker.link(exported, "{}", []);
      last = { key, alone: new Function(`"use strict";${code}`)().stylesheet };
    }
    return [this.observe(sheet), this.observe(last.alone)];
  }

  private all(kind: string): Entry[] {
    return [...this.test.all(kind), ...this.testCase.environment?.all(kind) ?? []];
  }

  private files(kind: string, isWanted = (_: Entry) => true): string[] {
    return this.all(kind).filter(isWanted).flatMap(({ file }) => file?.href ?? []);
  }

  private expressions(isStatic: boolean): [name: string, xpath: string][] {
    return this.all("param").filter((param) => (param.flag("static") ?? false) === isStatic)
      .map((param) => [param.qname!.key, param.get("select")!]);
  }

  private compile(): Stylesheet {
    const { resolver } = settingsFor(this.testCase.environment);
    const schemas = this.files("schema", (it) => !isSecondary(it));
    return compile(Deno.readFileSync(this.module!), {
      baseUri: this.module,
      resolver,
      xslt40: this.xslt40,
      staticParams: Object.fromEntries(this.expressions(true).map(([name, xpath]) => [name, evaluateValue(xpath)])),
      schemas: schemas.length > 0 ? [compileSchema(schemas, { resolver })] : undefined,
      packages: this.files("package", isSecondary),
    });
  }

  /** A value of one engine means nothing to the other, so an expression stands for its own text. */
  private get invocation(): TransformOptions {
    const [template, mode, called] = ["template", "mode", "function"].map((it) => this.test.first(`initial-${it}`));
    const unquoted = (xpath: string) => xpath.replace(/^(['"])(.*)\1$/s, "$2");
    return {
      params: Object.fromEntries(this.expressions(false).map(([name, xpath]) => [name, unquoted(xpath)])),
      initialTemplate: template?.qname?.key,
      initialMode: mode?.get("name")?.startsWith("#") ? mode.get("name") : mode?.qname?.key,
      initialFunction: called &&
        { name: called.qname!.key, args: called.all("param").map((param) => unquoted(param.get("select")!)) },
    };
  }

  /** The messages, warnings and traces, and then the results or the error. */
  private observe(sheet: Stylesheet): string {
    const { resolver, collections } = settingsFor(this.testCase.environment);
    const seen: unknown[] = [];
    const source = this.all("source").find((it) => it.get("role") === "." && (it.file || it.first("content")));
    try {
      const result = sheet.transform(source && contentOf(source), {
        ...this.invocation,
        resolver,
        collections,
        externalEntities: true,
        baseUri: source?.file,
        baseOutputUri: "file:///results/principal",
        validation: validationOf(source),
        now: new Date(NOW),
        onMessage: ({ content }) => seen.push(String(content)),
        onWarning: ({ message }) => seen.push(message),
        onTrace: (items, label) => seen.push(items.length, label),
      });
      for (const [uri, each] of [["", result] as const, ...result.documents]) {
        seen.push(uri, each.output, each.bytes().length);
      }
    } catch (error) {
      seen.push(String(error));
    }
    return seen.join("\n");
  }
}
