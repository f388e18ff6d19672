/** Warns of what XSLT allows, but an author seldom means. */
import { ContextItem, ContextPosition, ContextSize } from "../expressions/context_item.ts";
import type { Expression } from "../expressions/expression.ts";
import { AxisStep } from "../expressions/paths/axis_step.ts";
import { Root } from "../expressions/paths/root.ts";
import { Depends } from "../expressions/traits.ts";
import { BuiltInCall } from "../functions/built_in_call.ts";
import type { Mode } from "../instructions/rules/mode.ts";
import { juteCode, XsltError } from "../model/error.ts";
import type { QName } from "../model/names/qname.ts";
import { UNNAMED_MODE } from "../model/names/reserved_names.ts";
import { didYouMean, nearest } from "../model/suggestion.ts";
import type { PackagePart, SourcePackage } from "./packages/source_package.ts";
import type { StyleElement } from "./style_element.ts";

/** For the key of each name, the name and the first element that uses it. */
type Uses = Map<string, readonly [QName, StyleElement]>;

/** Finds the modes and tunnel parameters whose names lead nowhere. */
export class LooseEnds implements PackagePart {
  private readonly appliedModes: Uses = new Map();
  private readonly sentInTunnel: Uses = new Map();
  private readonly receivedFromTunnel: Uses = new Map();
  private readonly receivedPlainly: Uses = new Map();

  constructor(private readonly owner: SourcePackage) {}

  noteAppliedMode(name: QName, element: StyleElement): void {
    if (name.key !== UNNAMED_MODE.key) note(this.appliedModes, name, element);
  }

  noteTunnelArgument(name: QName, element: StyleElement): void {
    note(this.sentInTunnel, name, element);
  }

  noteParameter(name: QName, element: StyleElement, isTunnel: boolean): void {
    note(isTunnel ? this.receivedFromTunnel : this.receivedPlainly, name, element);
  }

  finish(): void {
    const { owner } = this;
    for (const use of this.appliedModes.values()) this.checkMode(...use);
    // The receiver may be in another package, or in a template that has not been compiled yet.
    if (this.sentInTunnel.size === 0 || owner.isExplicit || owner.settings.lazy) return;
    if (owner.components.all().some(({ origin }) => origin)) return;
    for (const use of this.sentInTunnel.values()) this.checkTunnel(...use);
  }

  /**
   * DocBook and TEI leave many modes without rules, as hooks or to get at the text. So there must be a sign that another
   * mode was meant: a name that is near, or in a stylesheet of one module, rules that nothing applies.
   */
  private checkMode(name: QName, element: StyleElement): void {
    const { components } = this.owner;
    const rulesOf = (name: QName) => components.find<Mode>("mode", name)?.implementation.rules ?? [];
    const mode = components.find("mode", name);
    if (!mode || mode.origin || components.declarationOf(mode) || rulesOf(name).length > 0) return;
    const others = components.names("mode").filter((other) =>
      other.key !== UNNAMED_MODE.key && rulesOf(other).length > 0
    );
    // Names such as pass1 and pass2 are near on purpose.
    const digitsOf = (name: QName): string => name.local.replace(/\D/g, "");
    const near = nearest(String(name), others.filter((other) => digitsOf(other) === digitsOf(name)).map(String));
    // A module that others include may well have rules for them to apply.
    const isAlone = !this.owner.settings.lazy && this.owner.moduleCount === 1;
    const meant = near ?? others.find((other) => isAlone && !this.appliedModes.has(other.key));
    if (meant === undefined) return;
    const advice = `Did you mean "${meant}"? If not, declare it with xsl:mode`;
    element.warn(juteCode("mode"), `No template rule is written for the mode ${name}. ${advice}`);
  }

  private checkTunnel(name: QName, element: StyleElement): void {
    if (this.receivedFromTunnel.has(name.key)) return;
    const [, plain] = this.receivedPlainly.get(name.key) ?? [];
    const hint = plain
      ? `. The xsl:param on line ${plain.location.line} lacks tunnel="yes"`
      : didYouMean(String(name), Array.from(this.receivedFromTunnel.values(), ([name]) => String(name)));
    element.warn(juteCode("tunnel"), `No template receives $${name} as a tunnel parameter${hint}`);
  }
}

function note(uses: Uses, name: QName, element: StyleElement): void {
  if (!uses.has(name.key)) uses.set(name.key, [name, element]);
}

/** Warns of an expression in the body of a function that needs the focus, which is absent there (XSLT 10.3). */
export function warnOfAbsentFocus(element: StyleElement, body: Expression): void {
  const reader = readerOfFocus(body);
  if (!reader) return;
  const description = "A function has no context item, so this fails if it is reached. Start from a parameter";
  const location = reader.location ?? element.location;
  element.module.diagnostics.warn(new XsltError("XPDY0002", description, { location }));
}

/** Only XPath's constructs count, since an instruction may claim to depend on a focus that it can do without. */
function readerOfFocus(expression: Expression): Expression | undefined {
  const needs = Depends.FOCUS | Depends.ROOT;
  if (!(expression.dependencies & needs)) return undefined;
  if ([AxisStep, Root, ContextItem, ContextPosition, ContextSize].some((Class) => expression instanceof Class)) {
    return expression;
  }
  // A function that depends on the whole focus, such as function-lookup(), only passes it on.
  if (expression instanceof BuiltInCall && (expression.ownFlags & needs) === Depends.ROOT) return expression;
  for (const { expression: operand, role } of expression.operands()) {
    const reader = role.newFocus || role.errorBarrier ? undefined : readerOfFocus(operand);
    if (reader) return reader.at(expression.location);
  }
}
