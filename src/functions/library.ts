import type { FunctionDefinition, FunctionLibrary } from "../expressions/static_context.ts";
import { XS_NAMESPACE } from "../model/names/namespace_uris.ts";
import { QName } from "../model/names/qname.ts";
import { AtomicType } from "../model/types/atomic_type.ts";
import { ACCESSOR_FUNCTIONS } from "./nodes/accessors.ts";
import { AGGREGATE_FUNCTIONS } from "./sequences/aggregates.ts";
import { ARRAY_FUNCTIONS } from "./maps_and_arrays/arrays.ts";
import { BOOLEAN_FUNCTIONS } from "./atomic/booleans.ts";
import type { BuiltIn } from "./built_in.ts";
import { COLLATING_FUNCTIONS } from "./strings/collating.ts";
import { constructorFunction } from "./atomic/constructors.ts";
import { CONTEXT_FUNCTIONS } from "./context.ts";
import { DATE_FUNCTIONS } from "./atomic/dates.ts";
import { DIAGNOSTIC_FUNCTIONS } from "./diagnostics.ts";
import { FORMAT_FUNCTIONS } from "./formatting/formatting.ts";
import { HIGHER_ORDER_FUNCTIONS } from "./sequences/higher_order.ts";
import { ID_FUNCTIONS } from "./nodes/ids.ts";
import { JSON_FUNCTIONS } from "./json/json.ts";
import { MAP_FUNCTIONS } from "./maps_and_arrays/maps.ts";
import { MATH_FUNCTIONS } from "./atomic/math.ts";
import { NODE_FUNCTIONS } from "./nodes/nodes.ts";
import { NUMERIC_FUNCTIONS } from "./atomic/numbers.ts";
import { QNAME_FUNCTIONS } from "./atomic/qnames.ts";
import { REGEX_FUNCTIONS } from "./regex/regular_expressions.ts";
import { RESOURCE_FUNCTIONS } from "./resources/resources.ts";
import { SEQUENCE_FUNCTIONS } from "./sequences/sequences.ts";
import { SERIALIZE_FUNCTIONS } from "./resources/serialize.ts";
import { STRING_FUNCTIONS } from "./strings/strings.ts";
import { URI_FUNCTIONS } from "./atomic/uris.ts";

/** A library of built-in functions, which are searched before those of a parent library. */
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
