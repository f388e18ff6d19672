import { Mode, type ModeProperties, type TemplateRule } from "../../instructions/rules/mode.ts";
import { fail, type XsltError } from "../../model/error.ts";
import type { QName } from "../../model/names/qname.ts";
import { UNNAMED_MODE } from "../../model/names/reserved_names.ts";
import { didYouMean } from "../../model/suggestion.ts";
import { Component } from "../../dynamic_context/component.ts";
import type { Attribute } from "../attributes/attribute.ts";
import type { Declaration } from "../declaration.ts";
import type { StyleElement } from "../style_element.ts";
import type { PackagePart, SourcePackage } from "./source_package.ts";

/** The value that an attribute of a mode has so far. */
interface Setting {
  readonly value: string;
  readonly precedence: number;
  /** The error for two declarations that disagree. It is raised unless one of higher precedence sets the attribute. */
  readonly conflict: XsltError | undefined;
}

function labelOf(name: QName): string {
  return name.key === UNNAMED_MODE.key ? "unnamed mode" : `mode ${name}`;
}

/** The mode that `#default`, or the absence of a `mode` attribute, means on an element. */
export function defaultModeOf(element: StyleElement): QName {
  return element.standard.defaultMode ?? UNNAMED_MODE;
}

/** The mode that a token of a `mode` attribute names, unless it is `#all` or `#current`. */
export function modeNamed(
  token: string,
  attribute: Attribute,
  element: StyleElement,
  code?: string,
): QName {
  if (token === "#default") return defaultModeOf(element);
  if (token === "#unnamed") return UNNAMED_MODE;
  attribute.qname(token, "", code);
  return attribute.declaredName(token);
}

/** The modes of a package, and their template rules. */
export class Modes implements PackagePart {
  /** The rules for `#all` modes. */
  readonly commonRules: TemplateRule[] = [];
  /** The modes that `default-mode` attributes name, which are read before any mode is declared. */
  readonly defaults: Map<StyleElement, QName> = new Map();
  private readonly settings = new Map<string, Setting>();
  private rulesDeclared = 0;

  constructor(private readonly owner: SourcePackage) {}

  /** The mode of this name, which is made if the package has none. */
  get(name: QName): Component<Mode> {
    let component = this.owner.components.find<Mode>("mode", name);
    if (!component) {
      component = this.create(name);
      this.owner.components.add(component);
    }
    return component;
  }

  /** The mode that an element refers to. It fails if the mode must be declared and is not (XSLT 3.5.4.1). */
  use(name: QName, element: StyleElement): Component<Mode> {
    this.checkDeclared(name, element);
    return this.get(name);
  }

  /** The mode that a template adds its rules to. Inside `xsl:override`, that is a layer over a used package's mode. */
  forRules(name: QName, template: Declaration): Mode {
    if (template.isOverride) return this.overriding(name, template);
    const { origin, implementation } = this.use(name, template);
    if (!origin && !implementation.overridden) return implementation;
    throw template.error("XTSE3050", `A rule for the ${labelOf(name)} of a used package must be inside xsl:override`);
  }

  /** The modes that the rules for `#all` modes are in. */
  own(): Mode[] {
    const own = this.owner.components.names("mode").map((name) => this.get(name).implementation);
    return own.filter(({ commonRules }) => commonRules === this.commonRules);
  }

  /** The next place in declaration order. */
  nextOrder(): number {
    return this.rulesDeclared++;
  }

  /**
   * Records an attribute of an `xsl:mode` declaration. Declarations come in ascending precedence.
   * @param value The same text for attributes that mean the same.
   */
  set(name: QName, attribute: Attribute, value: string, precedence: number, change: Partial<ModeProperties>): void {
    const key = `${attribute.name.key} ${name.key}`;
    const earlier = this.settings.get(key);
    const description = `Another declaration of the ${labelOf(name)} gives a different ${attribute.name}`;
    const conflict = earlier?.precedence !== precedence
      ? undefined
      : earlier.conflict ?? (earlier.value === value ? undefined : attribute.error("XTSE0545", description));
    this.settings.set(key, { value, precedence, conflict });
    const mode = this.get(name).implementation;
    // After a conflict over `streamable` the mode is not analysed, so that the conflict is reported and not some fault
    // in its rules.
    mode.properties = {
      ...mode.properties,
      ...conflict && change.streamable !== undefined ? { streamable: false } : change,
    };
  }

  finish(): void {
    for (const { conflict } of this.settings.values()) if (conflict) throw conflict;
    for (const [element, name] of this.defaults) this.checkDeclared(name, element);
    this.listInitialModes();
    const typing = this.owner.schema?.preservation;
    const initial = [...this.owner.initialModes.values()];
    for (
      const mode of typing ? [...this.own(), ...initial.map((it) => it?.origin ? undefined : it?.implementation)] : []
    ) {
      if (mode) mode.properties = { ...mode.properties, typing };
    }
  }

  /** Lists the modes that a transformation may start in (XSLT 2.3.3). */
  private listInitialModes(): void {
    const { components, declaredModes, defaultMode, initialModes } = this.owner;
    for (const name of components.names("mode")) {
      const mode = this.get(name);
      const { origin, visibility } = mode;
      const declaration = components.declarationOf(mode);
      const hasRules = mode.implementation.rules.length > 0;
      if (!hasRules && !declaration && !origin) continue;
      const isImplicit = hasRules && !declaredModes && !origin && !declaration?.declaredVisibility;
      initialModes.set(name.key, visibility === "public" || visibility === "final" || isImplicit ? mode : undefined);
    }
    for (const name of [UNNAMED_MODE, defaultMode ?? UNNAMED_MODE]) {
      initialModes.set(name.key, components.find<Mode>("mode", name) ?? this.create(name));
    }
  }

  private create(name: QName): Component<Mode> {
    const mode = new Mode(labelOf(name), this.commonRules);
    const { settings, dialect: { warnsOfTies } } = this.owner;
    mode.properties = { ...mode.properties, warnsOfTies, isTraced: Boolean(settings.tracing) };
    return new Component("mode", name, undefined, mode, "private");
  }

  private checkDeclared(name: QName, element: StyleElement): void {
    const { components, declaredModes } = this.owner;
    if (!declaredModes) return;
    const mode = components.find<Mode>("mode", name);
    if (mode && (mode.origin || mode.implementation.overridden || components.declarationOf(mode))) return;
    const hint = didYouMean(String(name), components.names("mode").map(String));
    fail("XTSE3085", `The ${labelOf(name)} needs an xsl:mode declaration in this package${hint}`, element.location);
  }

  private overriding(name: QName, template: Declaration): Mode {
    if (name.key === UNNAMED_MODE.key) {
      throw template.error("XTSE3440", "A template rule in xsl:override cannot be in the unnamed mode");
    }
    const { components } = this.owner;
    const listed = components.find<Mode>("mode", name);
    const accepted = listed?.origin ? listed : listed?.implementation.overridden;
    const use = template.overriddenUse!;
    if (accepted?.origin?.use !== use || accepted.origin.component.visibility !== "public") {
      throw template.error("XTSE3060", `The used package has no public ${labelOf(name)} to add rules to`);
    }
    if (listed && listed !== accepted) return listed.implementation;
    const mode = new Mode(labelOf(name), [], accepted);
    const overriding = new Component("mode", name, undefined, mode, accepted.visibility);
    use.successors.set(accepted.origin.component, overriding);
    components.replace(accepted, overriding);
    return mode;
  }
}
