/** The constructor functions of the built-in types (Functions and Operators section 18). */
import { Cast } from "../expressions/conversion/cast.ts";
import type { FunctionDefinition } from "../expressions/static_context.ts";
import { XS_NAMESPACE } from "../model/names/namespace_uris.ts";
import { QName } from "../model/names/qname.ts";
import { AtomicType, XS_ANY_ATOMIC, XS_NOTATION } from "../model/types/atomic_type.ts";
import { ListType } from "../model/types/list_type.ts";
import { OPTIONAL, OPTIONAL_ATOMIC, SequenceType, ZERO_OR_MORE } from "../model/types/sequence_type.ts";

/** The constructor function with this name, if there is one. Each takes one argument. */
export function constructorFunction(name: QName): FunctionDefinition | undefined {
  const type = name.uri === XS_NAMESPACE ? AtomicType.named(name.local) ?? ListType.named(name.local) : undefined;
  if (type === undefined || type === XS_ANY_ATOMIC || type === XS_NOTATION) return undefined;
  return {
    name: new QName(XS_NAMESPACE, type.local, "xs"),
    signature: () => ({
      parameters: [OPTIONAL_ATOMIC],
      result: type instanceof ListType ? new SequenceType(type.member, ZERO_OR_MORE) : new SequenceType(type, OPTIONAL),
    }),
    call: ([argument], site) => new Cast(argument, type, true, site),
  };
}
