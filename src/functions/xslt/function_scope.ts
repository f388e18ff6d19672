import type { FunctionDefinition, FunctionLibrary } from "../../expressions/static_context.ts";
import type { Package } from "../../instructions/components/package.ts";
import type { UserFunction } from "../../instructions/components/user_function.ts";
import { UserFunctionCall } from "../../instructions/components/user_function_call.ts";
import type { QName } from "../../model/names/qname.ts";
import type { Component } from "../../dynamic_context/component.ts";
import { schemaConstructor } from "../atomic/constructors.ts";
import { EXSLT_FUNCTIONS } from "../exslt/exslt.ts";
import { Library, XPATH_FUNCTIONS } from "../library.ts";
import { SAXON_FUNCTIONS } from "../saxon/saxon.ts";
import { STATIC_FUNCTIONS, XSLT_FUNCTIONS } from "./xslt_functions.ts";

let inStylesheets: FunctionLibrary | undefined;
let inStaticExpressions: FunctionLibrary | undefined;

/** The built-in functions that the expressions of a stylesheet can call. */
export function builtInFunctions(): FunctionLibrary {
  return inStylesheets ??= new Library([...XSLT_FUNCTIONS, ...EXSLT_FUNCTIONS, ...SAXON_FUNCTIONS], XPATH_FUNCTIONS);
}

export function definitionOf(component: Component<UserFunction>): FunctionDefinition {
  return {
    name: component.name,
    signature(arity) {
      const { parameters, result } = component.implementation.signature;
      return { parameters: parameters.slice(0, arity), result };
    },
    call: (args, site) => new UserFunctionCall(component, args, site.backwardsCompatible),
  };
}

/** The functions that a static expression can call: none of the stylesheet's own (XSLT 9.7). */
export class StaticFunctions implements FunctionLibrary {
  constructor(protected readonly owner: Package) {}

  protected get builtIn(): FunctionLibrary {
    return inStaticExpressions ??= new Library(
      [...STATIC_FUNCTIONS, ...EXSLT_FUNCTIONS, ...SAXON_FUNCTIONS],
      XPATH_FUNCTIONS,
    );
  }

  find(name: QName, arity?: number): FunctionDefinition | undefined {
    return this.owner.settings.extensionFunctions?.find(name, arity) ?? this.builtIn.find(name, arity);
  }

  names(): Iterable<QName> {
    return [...this.builtIn.names(), ...this.owner.settings.extensionFunctions?.names() ?? []];
  }
}

/** The functions that the other expressions of a package can call. */
export class PackageFunctions extends StaticFunctions {
  protected override get builtIn(): FunctionLibrary {
    return builtInFunctions();
  }

  /** @param isDynamic Whether the name is computed. It then sees no abstract function and no later override (3.5.3). */
  override find(name: QName, arity?: number, isDynamic = false): FunctionDefinition | undefined {
    let own = this.owner.components.find<UserFunction>("function", name, arity);
    if (isDynamic) own = own?.isAbstract ? undefined : own?.fixed;
    if (own?.implementation.traits.overridesExtension) return definitionOf(own);
    return super.find(name, arity) ?? (own ? definitionOf(own) : schemaConstructor(this.owner.schema, name, arity));
  }

  override names(): Iterable<QName> {
    return [...super.names(), ...this.owner.components.names("function")];
  }
}
