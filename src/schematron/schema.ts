import type { Phase, RuleBook, SchematronPattern } from "../instructions/schematron/rule_book.ts";
import { phaseNamed } from "../invocation/schematron/phases.ts";
import { groupedBy } from "../model/collections/grouped.ts";
import { didYouMean } from "../model/suggestion.ts";
import type { StyleElement } from "../stylesheet/style_element.ts";
import type { Notes } from "./assertion.ts";
import { SchematronElement } from "./element.ts";
import { PatternCompiler, titleOf } from "./pattern.ts";
import { PrefixViews } from "./prefixes.ts";
import { declaredPrefixes, type SchemaNode } from "./schema_node.ts";
import { GlobalScope, letsIn } from "./variables.ts";

const idOf = (element: SchemaNode): string => element.token("id") ?? "";

/**
 * `schema`, as the last declaration of a package whose others are the XSLT that is embedded in it. It declares all
 * variables first, so that those others can refer to them, and compiles its rules once they are prepared.
 */
export class SchemaElement extends SchematronElement {
  declare private readonly prefixes: RuleBook["prefixes"];
  declare private readonly schemaScope: GlobalScope;
  declare private readonly phaseScope: GlobalScope;
  private readonly patterns: PatternCompiler[] = [];

  /** @param phase The phase of a run that names none. */
  constructor(source: SchemaNode, root: StyleElement, private readonly phase: string) {
    const prefixes = declaredPrefixes(source.named("ns").map(({ node }) => node));
    super(source, root, { views: new PrefixViews(prefixes), module: root.module });
    this.prefixes = [...new Map(prefixes)];
    this.schemaScope = new GlobalScope(root.module);
    this.phaseScope = new GlobalScope(this.schemaScope.module);
  }

  override declare(): void {
    const { source, phaseScope } = this;
    this.schemaScope.declare(letsIn(source.named("let", "param"), this), true);
    phaseScope.declareForPhases(
      source.named("phase").flatMap((phase) =>
        letsIn(phase.named("let"), this).map((it) => [idOf(phase), it] as const)
      ),
    );
    for (const pattern of source.named("pattern", "group").filter(({ isAbstract }) => !isAbstract)) {
      this.module.diagnostics.attempt(
        this.inner(pattern).location,
        () => this.patterns.push(new PatternCompiler(pattern, this, phaseScope.module)),
      );
    }
  }

  override prepare(): void {}

  override install(): void {
    const { source } = this;
    this.schemaScope.compile();
    this.phaseScope.compile();
    const notes: Notes = {
      diagnostic: groupedBy(source.named("diagnostics").flatMap((it) => it.named("diagnostic")), idOf),
      property: groupedBy(source.named("properties").flatMap((it) => it.named("property")), idOf),
    };
    const abstractRules = source.named("rules").flatMap((it) => it.named("rule"));
    const foreignRules = source.named("pattern", "group").flatMap((it) => it.named("rule")).filter((it) =>
      it.isAbstract
    );
    const patterns = this.patterns.map((pattern) => pattern.compile({ abstractRules, foreignRules, notes }));
    if (source.named("pattern", "group").every(({ isAbstract }) => isAbstract)) {
      this.module.diagnostics.warn(source.error("The schema has no pattern to apply, so every document is valid"));
    }
    const phases = source.named("phase").map((phase) => this.compilePhase(phase, patterns));
    const declared = this.attribute("defaultPhase");
    const defaultPhase = phaseNamed(declared?.token() ?? "#ALL", { phases, defaultPhase: "#ALL" }, declared?.location);
    this.package.ruleBook = {
      title: titleOf(source),
      schemaVersion: source.token("schemaVersion"),
      prefixes: this.prefixes,
      phase: phaseNamed(this.phase, { phases, defaultPhase }),
      defaultPhase,
      phases,
      patterns,
    };
  }

  private compilePhase(source: SchemaNode, patterns: readonly SchematronPattern[]): Phase {
    const ids = patterns.flatMap(({ id }) => id ?? []);
    const active = source.named("active").map((element) => {
      const id = element.token("pattern") ?? "";
      if (!ids.includes(id)) {
        const description = `There is no pattern "${id}", so the phase ${idOf(source)} cannot be used`;
        this.module.diagnostics.warn(element.error(description + didYouMean(id, ids), "pattern"));
      }
      return id;
    });
    const phase = this.inner(source, { module: this.phaseScope.module });
    // The condition is tested before there is an active phase, so it cannot read the variables of one.
    const when = this.inner(source).bodyOf("when");
    return { id: idOf(source), location: phase.location, active, from: phase.bodyOf("from"), when };
  }
}
