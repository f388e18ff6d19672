import type { Expression } from "../../expressions/expression.ts";
import type {
  FunctionDefinition,
  FunctionLibrary,
  StaticContext,
  Surroundings,
} from "../../expressions/static_context.ts";
import { type DecimalFormat, DEFAULT_DECIMAL_FORMAT } from "../../model/decimal_format.ts";
import type { Package } from "../../instructions/components/package.ts";
import { CurrentItem } from "../../instructions/control/current_item.ts";
import type { Dialect } from "../../model/dialect.ts";
import type { Namespaces } from "../../model/names/namespaces.ts";
import type { QName } from "../../model/names/qname.ts";
import { CURRENT, ORIGINAL } from "../../model/names/reserved_names.ts";
import type { ItemType } from "../../model/types/item_type.ts";
import { ANY_ITEM, ONE, SequenceType } from "../../model/types/sequence_type.ts";
import type { Implementation } from "../../dynamic_context/component.ts";
import type { InScopeSchema } from "../../validation/xsd/typed_nodes/in_scope.ts";
import { PackageFunctions } from "./function_scope.ts";

/** What a package knows of an `xsl:item-type` declaration. */
export interface ItemTypeDefinition extends Implementation {
  resolve(): ItemType;
}

/** The static context of an expression in a stylesheet (XSLT 5.3.1), as far as a run needs it and an export holds it. */
export class PackageSite implements StaticContext, FunctionLibrary {
  declare readonly namespaces: Namespaces;
  declare readonly defaultElementNamespace: string;
  declare readonly baseUri: string | undefined;
  declare readonly defaultCollation: string;
  declare readonly backwardsCompatible: boolean;
  declare readonly dialect: Dialect;
  declare readonly version4: boolean;
  declare readonly package: Package;
  declare readonly expressions: StaticContext["expressions"];
  declare readonly limits: StaticContext["limits"];
  declare protected knownSurroundings: Surroundings | undefined;

  get surroundings(): Surroundings {
    return this.knownSurroundings!;
  }

  get schema(): InScopeSchema | undefined {
    return this.package.schema;
  }

  get functions(): FunctionLibrary {
    return this;
  }

  /** Finds no variable, since every reference has been bound before a run starts. */
  variable(_name: QName): Expression | undefined {
    return undefined;
  }

  variableNames(): Iterable<QName> {
    return this.package.components.names("variable");
  }

  decimalFormat(key: string): DecimalFormat | undefined {
    return this.package.decimalFormats.get(key) ?? (key === "" ? DEFAULT_DECIMAL_FORMAT : undefined);
  }

  itemType(name: QName): ItemType | undefined {
    return this.package.components.find<ItemTypeDefinition>("item-type", name)?.implementation.resolve();
  }

  /** The function that a computed name means. */
  find(name: QName, arity?: number): FunctionDefinition | undefined {
    if (name.key === CURRENT.key && !arity) return currentFunction(() => CurrentItem.absent());
    return name.key === ORIGINAL.key ? undefined : new PackageFunctions(this.package).find(name, arity, true);
  }

  names(): Iterable<QName> {
    return [CURRENT, ...new PackageFunctions(this.package).names()];
  }
}

/** `fn:current`, whose call is what `call` makes. A dynamic call sees no current item (section 20.4.1). */
export function currentFunction(call: () => Expression): FunctionDefinition {
  return {
    name: CURRENT,
    signature: () => ({ parameters: [], result: new SequenceType(ANY_ITEM, ONE) }),
    call: (_args, _site, isReferenced) => isReferenced ? CurrentItem.absent() : call(),
  };
}
