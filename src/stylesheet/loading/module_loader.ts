import { quote } from "../../model/error.ts";
import { resolveReference } from "../../model/names/uri.ts";
import type { XdmNode } from "../../model/tree/node.ts";
import { baseUriOf } from "../../model/tree/node_properties.ts";
import { isWhitespace } from "../../model/whitespace.ts";
import { Declaration } from "../declaration.ts";
import type { Diagnostics } from "../diagnostics.ts";
import { GlobalVariableElement } from "../elements/declarations/global_variable.ts";
import { IncludeElement } from "../elements/modules/include.ts";
import { StylesheetElement } from "../elements/modules/stylesheet.ts";
import { StylesheetLevel } from "../module.ts";
import type { SourcePackage } from "../packages/source_package.ts";
import type { StyleElement } from "../style_element.ts";
import { buildChildren, buildElement, contentOf } from "./element_builder.ts";
import { fetchModule } from "./module_source.ts";
import { expandSimplified, isSimplified } from "./simplified.ts";

/** A module that is being loaded, and whether `xsl:import` led to it. */
interface Visit {
  readonly uri: string | undefined;
  readonly imported: boolean;
}

/**
 * The declarations of a principal module that is written in another language, such as Schematron: those that are XSLT
 * as nodes, which may come from several files, and the others as elements.
 */
export type TopLevel = (root: StyleElement) => readonly (XdmNode | Declaration)[];

/** Loads the modules of one package in stylesheet tree order, which is the order that static variables need. */
export class ModuleLoader {
  /** The outermost element of each module, the principal one first. */
  readonly roots: StylesheetElement[] = [];
  /** Every top-level element, in stylesheet tree order. */
  readonly declarations: Declaration[] = [];
  private readonly path: Visit[] = [];
  private precedences = 0;

  constructor(
    private readonly owner: SourcePackage,
    private readonly diagnostics: Diagnostics,
    private readonly topLevel?: TopLevel,
  ) {}

  /** Loads a module and those that it includes as a stylesheet level, and the levels that they import. */
  loadLevel(outermost: XdmNode, uri: string | undefined): void {
    const level = new StylesheetLevel(this.precedences, this.path.length === 0);
    try {
      this.loadModule(outermost, { uri, imported: true }, level);
    } finally {
      level.precedence = this.precedences++;
    }
  }

  private loadModule(outermost: XdmNode, visit: Visit, level: StylesheetLevel): void {
    const module = { uri: visit.uri, level, package: this.owner, diagnostics: this.diagnostics };
    const root = buildElement(isSimplified(outermost) ? expandSimplified(outermost) : outermost, undefined, module);
    if (!root) return;
    if (!(root instanceof StylesheetElement) || (root.isXslt("package") && this.path.length > 0)) {
      const code = this.path.length > 0 ? "XTSE0165" : root.isXslt() ? "XTSE0010" : "XTSE0150";
      throw root.error(code, `${root.name} cannot be the outermost element of this stylesheet module`);
    }
    root.isPrincipal = this.roots.push(root) === 1;
    this.path.push(visit);
    const children: StyleElement[] = root.children = [];
    for (const part of contentOf(root)) {
      if (!("text" in part)) this.diagnostics.attempt(root.location, () => this.loadDeclaration(part, root, children));
      else if (!isWhitespace(part.text)) {
        root.report(root.error("XTSE0120", `${root.name} cannot contain the text ${quote(part.text.trim())}`));
      }
    }
    if (root.isPrincipal && this.topLevel) this.loadTopLevel(this.topLevel(root), root, children);
    this.path.pop();
  }

  private loadTopLevel(parts: ReturnType<TopLevel>, root: StyleElement, siblings: StyleElement[]): void {
    for (const part of parts) {
      if (part instanceof Declaration) this.declarations.push(part);
      else {
        root.standard = { ...root.standard, baseUri: baseUriOf(part) };
        this.diagnostics.attempt(root.location, () => this.loadDeclaration(part, root, siblings));
      }
    }
  }

  private loadDeclaration(node: XdmNode, root: StyleElement, siblings: StyleElement[]): void {
    const element = buildElement(node, root, root.module);
    if (!element) return;
    buildChildren(element);
    if (!(element instanceof Declaration)) {
      throw element.error("XTSE0010", `${element.name} is not allowed at the top level`);
    }
    siblings.push(element);
    this.declarations.push(element);
    this.diagnostics.attempt(element.location, () => {
      if (element instanceof IncludeElement) this.follow(element);
      else if (element instanceof GlobalVariableElement) element.evaluateIfStatic();
    });
  }

  private follow(element: IncludeElement): void {
    const href = element.href();
    const imported = element.isXslt("import");
    const uri = resolveReference(href, element.standard.baseUri);
    const start = this.path.findIndex((visit) => visit.uri === uri);
    if (start >= 0) {
      const cycle = [...this.path.slice(start + 1), { uri, imported }];
      const imports = cycle.some((visit) => visit.imported);
      const path = [uri, ...cycle.map((visit) => visit.uri)].join(" -> ");
      throw element.error(
        imports ? "XTSE0210" : "XTSE0180",
        `A module ${imports ? "imports" : "includes"} itself: ${path}`,
      );
    }
    const outermost = fetchModule(uri, this.owner.settings);
    if (imported) this.loadLevel(outermost, uri);
    else this.loadModule(outermost, { uri, imported }, element.module.level);
  }
}
