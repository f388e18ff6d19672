import type { GlobalVariable } from "../instructions/components/global_variable.ts";
import type { Package } from "../instructions/components/package.ts";
import type { Component } from "../dynamic_context/component.ts";

/**
 * The facts that a run needs about all the components of a package. An export stores them, so that a run need not load
 * every component.
 */
export interface Summary {
  readonly abstract: Component | undefined;
  readonly requiredParameters: readonly GlobalVariable[];
  /** The keys of the names for which a caller may supply a value. */
  readonly parameters: readonly string[];
  /** The keys of the names of the static parameters. */
  readonly staticParameters: readonly string[];
}

export function summaryOf(compiled: Package): Summary {
  const components = compiled.components.all();
  const globals = components.filter(({ kind }) => kind === "variable").map((it) => it.implementation as GlobalVariable);
  return {
    abstract: components.find(({ visibility }) => visibility === "abstract"),
    requiredParameters: globals.filter((it) => it.missingCode === "XTDE0050" && it.staticValue === undefined),
    parameters: [
      ...globals.filter((it) => it.isParameter).map(({ name }) => name.key),
      ...compiled.undeclaredVariables,
    ],
    staticParameters: globals.filter((it) => it.isParameter && it.staticValue !== undefined).map(({ name }) =>
      name.key
    ),
  };
}
