/** Constructor functions (Functions and Operators section 18). */
import { Cast } from "../../expressions/conversion/cast.ts";
import type { FunctionDefinition, FunctionLibrary } from "../../expressions/static_context.ts";
import { XS_NAMESPACE } from "../../model/names/namespace_uris.ts";
import { QName } from "../../model/names/qname.ts";
import { AtomicType, XS_ANY_ATOMIC, XS_NOTATION } from "../../model/types/atomic_type.ts";
import { type CastTarget, ListType } from "../../model/types/list_type.ts";
import { ONE, OPTIONAL_ATOMIC, SequenceType, ZERO } from "../../model/types/sequence_type.ts";
import type { InScopeSchema } from "../../validation/xsd/typed_nodes/in_scope.ts";

function constructorOf(name: QName, type: AtomicType | CastTarget): FunctionDefinition {
  return {
    name,
    signature() {
      const { item, cardinality } = type instanceof AtomicType ? new SequenceType(type, ONE) : type.result;
      return { parameters: [OPTIONAL_ATOMIC], result: new SequenceType(item, cardinality | ZERO) };
    },
    call: ([argument], site) => new Cast(argument, type, true, site),
  };
}

/** The constructor function of the built-in type with this name, if there is one. Each takes one argument. */
export function constructorFunction(name: QName): FunctionDefinition | undefined {
  const type = name.uri === XS_NAMESPACE ? AtomicType.named(name.local) ?? ListType.named(name.local) : undefined;
  if (type === undefined || type === XS_ANY_ATOMIC || type === XS_NOTATION) return undefined;
  return constructorOf(new QName(XS_NAMESPACE, type.local, "xs"), type);
}

/** The constructor function of a type that a schema defines, if there is one. */
export function schemaConstructor(
  schema: InScopeSchema | undefined,
  name: QName,
  arity = 1,
): FunctionDefinition | undefined {
  const type = arity === 1 ? schema?.castTarget(name) : undefined;
  return type && constructorOf(name, type);
}

/** A library that looks among the constructor functions of a schema for any name that `library` lacks. */
export function withConstructors(library: FunctionLibrary, schema: InScopeSchema | undefined): FunctionLibrary {
  if (!schema) return library;
  return {
    find: (name, arity) => library.find(name, arity) ?? schemaConstructor(schema, name, arity),
    names: () => [...library.names(), ...schema.names("types")],
  };
}
