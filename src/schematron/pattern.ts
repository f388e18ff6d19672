/** `pattern` and `group`, and the instances of abstract ones. */
import type { SchematronPattern, SchematronRule } from "../instructions/schematron/rule_book.ts";
import { didYouMean } from "../model/suggestion.ts";
import type { XdmNode } from "../model/tree/node.ts";
import { collapse } from "../model/whitespace.ts";
import type { StylesheetModule } from "../stylesheet/module.ts";
import type { SchematronElement } from "./element.ts";
import { compileRule, type RuleReferents } from "./rule.ts";
import type { SchemaNode } from "./schema_node.ts";
import type { PatternArguments } from "./substitution.ts";
import { GlobalScope, letsIn } from "./variables.ts";

export function titleOf(element: SchemaNode): string | undefined {
  return element.named("title").map(({ node }) => collapse(node.stringValue)).at(0);
}

function abstractPatternFor(instance: SchemaNode, schema: SchemaNode): SchemaNode | undefined {
  const id = instance.token("is-a");
  if (id === undefined) return undefined;
  const abstract = schema.named("pattern", "group").filter(({ isAbstract }) => isAbstract);
  const found = abstract.find((pattern) => pattern.token("id") === id);
  if (found?.token("is-a") !== undefined) throw found.error("An abstract pattern cannot be an instance", "is-a");
  if (found) return found;
  const advice = didYouMean(id, abstract.map((pattern) => pattern.token("id") ?? ""));
  throw instance.error(`There is no pattern with abstract="true" and the id "${id}"${advice}`, "is-a");
}

/** The values of the parameters. An abstract pattern need not declare its own; if it does, they must be the ones given. */
function argumentsOf(instance: SchemaNode, abstract: SchemaNode): PatternArguments {
  const declared = abstract.named("param");
  const given = instance.named("param");
  const nameOf = (parameter: SchemaNode): string => parameter.token("name") ?? "";
  const args = new Map<string, XdmNode>();
  for (const parameter of [...declared, ...given]) {
    const value = parameter.node.attributes().find(({ name }) => name.key === "value");
    if (value) args.set(nameOf(parameter), value);
    else if (given.includes(parameter)) {
      throw parameter.error(`${parameter.node.name.lexical} needs the attribute value`);
    }
  }
  const names = declared.map(nameOf);
  const missing = names.find((name) => !args.has(name));
  if (missing !== undefined) throw instance.error(`The pattern needs a param named ${missing}`);
  const unknown = names.length > 0 ? given.find((parameter) => !names.includes(nameOf(parameter))) : undefined;
  if (!unknown) return args;
  const name = nameOf(unknown);
  throw unknown.error(`The abstract pattern has no parameter ${name}${didYouMean(name, names)}`, "name");
}

/** A pattern that is not abstract. Its variables are declared at once, and `compile` does the rest. */
export class PatternCompiler {
  declare private readonly element: SchematronElement;
  /** The abstract pattern, if this is an instance of one, and then the pattern itself. */
  declare private readonly sources: readonly SchemaNode[];
  declare private readonly scope: GlobalScope;

  /** @param outer The module that has the variables of the schema and of its phases. */
  constructor(source: SchemaNode, schema: SchematronElement, outer: StylesheetModule) {
    const abstract = abstractPatternFor(source, schema.source);
    this.sources = abstract ? [abstract, source] : [source];
    this.scope = new GlobalScope(outer);
    this.element = schema.inner(source, { module: this.scope.module, args: abstract && argumentsOf(source, abstract) });
    this.scope.declare(letsIn(this.named("let"), this.element));
  }

  compile(referents: RuleReferents): SchematronPattern {
    const { element, sources } = this;
    const { source } = element;
    const written = this.named("rule");
    const abstractRules = [...written.filter(({ isAbstract }) => isAbstract), ...referents.abstractRules];
    const rules: SchematronRule[] = [];
    this.scope.compile();
    for (const rule of written.filter(({ isAbstract }) => !isAbstract).map((rule) => element.inner(rule))) {
      element.module.diagnostics.attempt(
        rule.location,
        () => rules.push(compileRule(rule, { ...referents, abstractRules })),
      );
    }
    const withDocuments = sources.findLast((it) => it.token("documents") !== undefined);
    return {
      id: source.token("id"),
      title: titleOf(source) ?? titleOf(sources[0]),
      role: source.token("role"),
      isGroup: source.kind === "group",
      documents: withDocuments && element.inner(withDocuments).bodyOf("documents"),
      rules,
    };
  }

  private named(kind: string): SchemaNode[] {
    return this.sources.flatMap((source) => source.named(kind));
  }
}
