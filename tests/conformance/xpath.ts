/** Evaluating the XPath in a catalog: cases, parameters and assertions. */
import { XPATH_FUNCTIONS } from "../../src/functions/library.ts";
import type { Namespaces } from "../../src/model/names/namespaces.ts";
import { QName } from "../../src/model/names/qname.ts";
import type { Item, Sequence } from "../../src/model/sequence.ts";
import { Run } from "../../src/dynamic_context/run.ts";
import { compileXPath } from "../../src/xpath/standalone.ts";
import { namespacesOf } from "../namespaces.ts";
import { STANDARD_PREFIXES } from "../prefixes.ts";

type CompileOptions = Partial<Parameters<typeof compileXPath>[1]>;

export interface Scope extends Omit<CompileOptions, "variables"> {
  readonly run?: Run;
  readonly item?: Item;
  /** By the key of their name. */
  readonly variables?: Readonly<Record<string, Sequence>>;
}

const STANDARD_NAMESPACES = namespacesOf(STANDARD_PREFIXES);

/** The standard prefixes, and these on top of them. */
export function withStandardPrefixes(namespaces: Namespaces): Namespaces {
  return namespaces.with("", "").over(STANDARD_NAMESPACES);
}

export function evaluate(expression: string, { run = new Run(), item, variables = {}, ...options }: Scope): Sequence {
  const compiled = compileXPath(expression, {
    namespaces: STANDARD_NAMESPACES,
    functions: XPATH_FUNCTIONS,
    ...options,
    variables: Object.keys(variables).map(QName.fromKey),
  });
  return compiled(run, item, Object.values(variables));
}
