import { XS_NAMESPACE } from "../../../model/names/namespace_uris.ts";
import type { QName } from "../../../model/names/qname.ts";
import { builtInType, simpleType } from "../../../validation/xsd/components/built_ins.ts";
import { Schema } from "../../../validation/xsd/components/schema.ts";
import type { SchemaType } from "../../../validation/xsd/components/schema_type.ts";
import { SimpleType } from "../../../validation/xsd/components/simple_type.ts";
import type { Definitions, Space } from "../documents/definitions.ts";
import type { SchemaOptions } from "../documents/loader.ts";
import type { XsdElement } from "../documents/xsd_element.ts";

/**
 * Components refer to each other in circles, so work that needs other components to be complete waits for a later
 * phase. "bodies" reads the bodies of complex types, "links" does what depends on types, and "checks" does what also
 * depends on substitution groups.
 */
export type BuildPhase = "bodies" | "links" | "checks";

/**
 * The state shared by the functions that turn elements into components. After an error they continue with a
 * placeholder.
 */
export class Builder {
  readonly schema = new Schema();
  private readonly tasks: Record<BuildPhase, (() => void)[]> = { bodies: [], links: [], checks: [] };
  private readonly made = new Map<XsdElement, unknown>();
  private readonly making = new Set<XsdElement>();

  /** @param typeOf The type that an `xs:simpleType` or `xs:complexType` defines. */
  constructor(
    readonly definitions: Definitions,
    readonly options: SchemaOptions,
    readonly typeOf: (element: XsdElement, builder: Builder) => SchemaType | undefined,
  ) {}

  later(phase: BuildPhase, task: () => void): void {
    this.tasks[phase].push(task);
  }

  /** Runs the tasks of a phase, and those that they add to it. */
  run(phase: BuildPhase): void {
    for (const task of this.tasks[phase]) task();
  }

  /**
   * Makes the component of an element once, and returns the same one afterwards. A circular definition is reported with
   * this code.
   */
  once<T>(element: XsdElement, code: string, make: () => T): T | undefined {
    if (this.made.has(element)) return this.made.get(element) as T;
    if (this.making.has(element)) {
      return element.report(code, `The definition of ${element.get("name") ?? `this ${element}`} depends on itself`);
    }
    this.making.add(element);
    const component = make();
    this.making.delete(element);
    this.made.set(element, component);
    return component;
  }

  /** The component that a name in an attribute refers to: one that is defined here, or else `other`. */
  reference<T>(
    space: Space,
    name: QName,
    from: XsdElement,
    attribute: string,
    make: (definition: XsdElement, builder: Builder) => T | undefined,
    other: T | undefined,
  ): T | undefined {
    const { definitions } = this;
    if (!definitions.isVisible(name, from, attribute)) return undefined;
    const definition = definitions.find(space, name, from);
    return definition ? make(definition, this) : other ?? definitions.reportMissing(space, name, from, attribute);
  }

  typeNamed(name: QName, from: XsdElement, attribute: string): SchemaType | undefined {
    const other = (name.uri === XS_NAMESPACE ? builtInType(name.local) : undefined) ?? this.options.known?.type(name);
    return this.reference("type", name, from, attribute, this.typeOf, other);
  }

  /** The type that an element names in an attribute, or else defines in a child. It may not do both. */
  declaredType(element: XsdElement, attribute: string, code: string, isRequired = false): SchemaType | undefined {
    const [name] = element.names(attribute);
    const child = element.child("simpleType", "complexType");
    if (name && child) {
      element.report(code, `${element} cannot have both the attribute ${attribute} and an ${child}`, attribute);
    }
    if (!name && !child && isRequired) {
      element.report(code, `${element} needs the attribute ${attribute}, or a type in it`);
    }
    return name ? this.typeNamed(name, element, attribute) : child && this.typeOf(child, this);
  }

  /** Requires a simple type. After an error, it returns `xs:string` as a placeholder. */
  simple(type: SchemaType | undefined, from: XsdElement, attribute: string): SimpleType {
    if (type instanceof SimpleType) return type;
    if (type) from.report("src-resolve", `${type} is a complex type; ${from} needs a simple one`, attribute);
    return simpleType("string");
  }
}
