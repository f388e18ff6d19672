import { DomCopies } from "../../dom/copy_in.ts";
import { addressOf, type DomNode, isDomNode } from "../../dom/shape.ts";
import type { Package } from "../../instructions/components/package.ts";
import { fail, type XsltError } from "../../model/error.ts";
import { Diagnostics } from "../../stylesheet/diagnostics.ts";
import { compileExecutable } from "../../stylesheet/loading/compile_executable.ts";
import { fetchModule, type ModuleSource } from "../../stylesheet/loading/module_source.ts";
import type { PackageSource } from "../../stylesheet/packages/catalog.ts";
import type { CompilationSettings } from "../../stylesheet/settings.ts";
import { copyChunk, isChunk } from "../../xml/chunks/joining.ts";
import { exportOf } from "../exports/export.ts";
import { compileAgain } from "../exports/compile_again.ts";
import { settingsFrom } from "./compile_settings.ts";
import type { CompileOptions } from "../options.ts";
import { OriginRecorder } from "../exports/origin.ts";
import { adviceOnWaiting } from "../input/source.ts";
import { Stylesheet } from "../running/stylesheet.ts";
import { atBoundary } from "../values/to_javascript.ts";
import { XmlNode } from "../values/xml_node.ts";

/** A stylesheet module: its text, its bytes, or its document or outermost element, parsed or in a DOM. */
export type StylesheetSource = string | Uint8Array | XmlNode | DomNode;

/**
 * The compilation of one package, which keeps every error and warning that it finds. {@linkcode compile} is the short
 * way to one.
 *
 * @example
 * ```ts
 * import { Compilation } from "@jute/xslt";
 * import { assertEquals } from "@std/assert";
 *
 * const compilation = new Compilation();
 * const sheet = compilation.tryCompile(`<out xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xsl:version="3.0">
 *   <xsl:value-of select="$a"/><xsl:value-of select="1 +"/></out>`);
 * assertEquals(sheet, undefined);
 * assertEquals(compilation.errors.map(({ code }) => code), ["XPST0008", "XPST0003"]);
 * ```
 */
export class Compilation {
  #diagnostics = new Diagnostics();
  readonly #options: CompileOptions;

  /** Makes a compilation with these options. */
  constructor(options: CompileOptions = {}) {
    this.#options = options;
  }

  /** The static errors of the last package compiled. */
  get errors(): readonly XsltError[] {
    return this.#diagnostics.errors;
  }

  /** The warnings of the last package compiled. */
  get warnings(): readonly XsltError[] {
    return this.#diagnostics.warnings;
  }

  /** Compiles a stylesheet or a library package. Throws its first error, whose `errors` lists them all. */
  compile(xslt: StylesheetSource): Stylesheet {
    return this.tryCompile(xslt) ?? atBoundary(() => this.#diagnostics.throwErrors() as never);
  }

  /**
   * Compiles as {@linkcode Compilation.compile} does, but returns undefined if there are {@linkcode
   * Compilation.errors}.
   */
  tryCompile(xslt: StylesheetSource): Stylesheet | undefined {
    const options = this.#options;
    const diagnostics = this.#diagnostics = new Diagnostics(options.onWarning);
    let sheet: Stylesheet | undefined;
    diagnostics.attempt(undefined, () => {
      const [source, uri] = moduleFrom(xslt, options.baseUri?.toString());
      const recorder = new OriginRecorder(options);
      const settings = recorder.watching(settingsFrom(options));
      const { packages = [] } = options;
      const libraries = packages.map((library) => libraryFrom(library, settings));
      const executable = compileExecutable(source, uri, settings, libraries, diagnostics);
      const origin = recorder.finish(
        source,
        uri,
        packages.map((it) => it instanceof Stylesheet ? it.provenance.origin : `${it}`),
      );
      sheet = new Stylesheet(executable, {
        origin,
        staticNames: [...recorder.staticNames],
        isRepeatable: recorder.isRepeatable,
        export: () => exportOf(executable, origin()),
        typed: () => compileAgain(compile, origin(), { ...options, resolver: settings.resolver }, true),
      });
    });
    return sheet;
  }
}

function moduleFrom(xslt: StylesheetSource, uri: string | undefined): [ModuleSource, uri: string | undefined] {
  if (isChunk(xslt)) return [copyChunk(xslt), uri];
  if (xslt instanceof XmlNode) return [xslt.node, uri ?? xslt.node.tree.documentUri];
  if (isDomNode(xslt)) return [new DomCopies().nodeFor(xslt, uri?.split("#")[0]), uri ?? addressOf(xslt)];
  const found = Object.prototype.toString.call(xslt).slice("[object ".length, -1);
  return fail(
    "XTSE0165",
    `Expected the stylesheet as a string, a Uint8Array, an XmlNode or a DOM node, but found ${found}${
      adviceOnWaiting(xslt, "compileAsync")
    }`,
  );
}

function libraryFrom(library: string | URL | Stylesheet, settings: CompilationSettings): Package | PackageSource {
  if (library instanceof Stylesheet) return library.executable.compiled;
  return { uri: String(library), outermost: fetchModule(String(library), settings) };
}

/**
 * Compiles a stylesheet, or a library package for the `packages` option.
 *
 * @example
 * ```ts
 * import { compile } from "@jute/xslt";
 * import { assertEquals } from "@std/assert";
 *
 * const sheet = compile(`<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
 *   <xsl:output method="text"/>
 *   <xsl:template match="/"><xsl:value-of select="sum(//n)"/></xsl:template>
 * </xsl:stylesheet>`);
 * assertEquals(sheet.transform("<r><n>1</n><n>2</n></r>").output, "3");
 * ```
 */
export function compile(xslt: StylesheetSource, options?: CompileOptions): Stylesheet {
  return new Compilation(options).compile(xslt);
}
