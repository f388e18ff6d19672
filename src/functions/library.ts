import type { FunctionDefinition, FunctionLibrary } from "../expressions/static_context.ts";
import { XS_NAMESPACE } from "../model/names/namespace_uris.ts";
import { QName } from "../model/names/qname.ts";
import { AtomicType } from "../model/types/atomic_type.ts";
import { ACCESSOR_FUNCTIONS } from "./accessors.ts";
import { AGGREGATE_FUNCTIONS } from "./aggregates.ts";
import { ARRAY_FUNCTIONS } from "./arrays.ts";
import { BOOLEAN_FUNCTIONS } from "./booleans.ts";
import type { BuiltIn } from "./built_in.ts";
import { COLLATING_FUNCTIONS } from "./collating.ts";
import { constructorFunction } from "./constructors.ts";
import { CONTEXT_FUNCTIONS } from "./context.ts";
import { DATE_FUNCTIONS } from "./dates.ts";
import { DIAGNOSTIC_FUNCTIONS } from "./diagnostics.ts";
import { FORMAT_FUNCTIONS } from "./formatting.ts";
import { HIGHER_ORDER_FUNCTIONS } from "./higher_order.ts";
import { ID_FUNCTIONS } from "./ids.ts";
import { JSON_FUNCTIONS } from "./json.ts";
import { MAP_FUNCTIONS } from "./maps.ts";
import { MATH_FUNCTIONS } from "./math.ts";
import { NODE_FUNCTIONS } from "./nodes.ts";
import { NUMERIC_FUNCTIONS } from "./numbers.ts";
import { QNAME_FUNCTIONS } from "./qnames.ts";
import { REGEX_FUNCTIONS } from "./regular_expressions.ts";
import { RESOURCE_FUNCTIONS } from "./resources.ts";
import { SEQUENCE_FUNCTIONS } from "./sequences.ts";
import { SERIALIZE_FUNCTIONS } from "./serialize.ts";
import { STRING_FUNCTIONS } from "./strings.ts";
import { URI_FUNCTIONS } from "./uris.ts";

/** Some built-in functions, in front of those of another library. */
export class Library implements FunctionLibrary {
  private readonly byLocalName = new Map<string, BuiltIn[]>();

  constructor(private readonly builtIns: readonly BuiltIn[], private readonly parent?: FunctionLibrary) {
    for (const builtIn of builtIns) {
      this.byLocalName.set(builtIn.local, [...this.byLocalName.get(builtIn.local) ?? [], builtIn]);
    }
  }

  find(name: QName, arity?: number): FunctionDefinition | undefined {
    const fits = (builtIn: BuiltIn): boolean =>
      builtIn.uri === name.uri && (arity === undefined || builtIn.hasArity(arity));
    return this.byLocalName.get(name.local)?.find(fits) ?? this.parent?.find(name, arity);
  }

  names(): QName[] {
    return [...this.builtIns.map(({ name }) => name), ...this.parent?.names() ?? []];
  }
}

const CONSTRUCTORS: FunctionLibrary = {
  find: (name, arity = 1) => arity === 1 ? constructorFunction(name) : undefined,
  names: () =>
    [...AtomicType.all()].map(({ local }) => new QName(XS_NAMESPACE, local, "xs")).filter(constructorFunction),
};

/** Every function of Functions and Operators 3.1, in the order of its chapters. */
export const XPATH_FUNCTIONS: FunctionLibrary = new Library([
  ...ACCESSOR_FUNCTIONS,
  ...DIAGNOSTIC_FUNCTIONS,
  ...NUMERIC_FUNCTIONS,
  ...FORMAT_FUNCTIONS,
  ...MATH_FUNCTIONS,
  ...STRING_FUNCTIONS,
  ...COLLATING_FUNCTIONS,
  ...REGEX_FUNCTIONS,
  ...URI_FUNCTIONS,
  ...BOOLEAN_FUNCTIONS,
  ...DATE_FUNCTIONS,
  ...QNAME_FUNCTIONS,
  ...NODE_FUNCTIONS,
  ...SEQUENCE_FUNCTIONS,
  ...AGGREGATE_FUNCTIONS,
  ...ID_FUNCTIONS,
  ...RESOURCE_FUNCTIONS,
  ...SERIALIZE_FUNCTIONS,
  ...CONTEXT_FUNCTIONS,
  ...HIGHER_ORDER_FUNCTIONS,
  ...MAP_FUNCTIONS,
  ...ARRAY_FUNCTIONS,
  ...JSON_FUNCTIONS,
], CONSTRUCTORS);
