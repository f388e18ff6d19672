/**
 * The pattern of `records`. A record is known only with its own content and its ancestors' start tags, so a pattern that
 * looks anywhere else is refused.
 */
import type { Context } from "../../dynamic_context/context.ts";
import { Body } from "../../expressions/body.ts";
import { ContextItem } from "../../expressions/context_item.ts";
import type { Expression } from "../../expressions/expression.ts";
import { Literal } from "../../expressions/literal.ts";
import { AxisStep } from "../../expressions/paths/axis_step.ts";
import { isPositional } from "../../expressions/paths/filter.ts";
import { Path } from "../../expressions/paths/path.ts";
import { Root } from "../../expressions/paths/root.ts";
import type { StaticContext } from "../../expressions/static_context.ts";
import { Depends } from "../../expressions/traits.ts";
import { BuiltInCall } from "../../functions/built_in_call.ts";
import type { Matcher } from "../../instructions/rules/pattern.ts";
import { OverlapPattern, PathPattern, UnionPattern } from "../../instructions/rules/patterns/combinations.ts";
import { FilteredPattern } from "../../instructions/rules/patterns/filtered.ts";
import { RootPattern, StepPattern } from "../../instructions/rules/patterns/step.ts";
import { fail } from "../../model/error.ts";
import { KIND_MASK } from "../../model/tree/columns.ts";
import { XdmNode } from "../../model/tree/node.ts";
import type { Tree } from "../../model/tree/tree.ts";
import { Kinds } from "../../model/types/item_type.ts";
import { locatorOf } from "../../xpath/lexer.ts";
import { parsePattern } from "../../xpath/pattern_parser.ts";

/** The places where the nodes of a value may be, as bits: in the candidate record, above it, or among attributes. */
const INSIDE = 1;
const ABOVE = 2;
const ATTRIBUTES = 4;

export class RecordPattern {
  private readonly kinds: number;
  private readonly exact: Matcher;
  private readonly byStartTag: Matcher;

  constructor(text: string, site: StaticContext, private readonly context: Context) {
    const compile = (ignoresContent: boolean): [Matcher, kinds: number] => {
      const pattern = parsePattern(text, { ...site, takeCurrent: () => undefined }, locatorOf(text));
      const body = new Body(pattern, { isTyped: site.schema !== undefined }).check();
      if (pattern.itemType.overlaps(Kinds.DOCUMENT | Kinds.NAMESPACE) || !pattern.itemType.overlaps(Kinds.NODE)) {
        refuse("it can match what is not inside the document", pattern);
      }
      const readers = pattern.alternatives.flatMap((term) => contentFilters(term, INSIDE));
      for (const { predicate } of ignoresContent ? readers : []) predicate.expression = new Literal(true);
      return [pattern.standaloneMatcher(body), pattern.itemType.kinds];
    };
    [this.exact, this.kinds] = compile(false);
    [this.byStartTag] = compile(true);
  }

  /** Whether a node matches. All its content must be in the tree. */
  matches(tree: Tree, row: number): boolean {
    return (this.kinds >> (tree.tags[row] & KIND_MASK) & 1) !== 0 && this.exact(new XdmNode(tree, row), this.context);
  }

  /** Whether an element may match, as far as its start tag tells. */
  mayMatch(tree: Tree, row: number): boolean {
    return this.byStartTag(new XdmNode(tree, row), this.context);
  }
}

function refuse(reason: string, { location }: Expression): never {
  const advice = "Select more records, and choose among them as they come";
  return fail("XTSE3430", `The pattern cannot select records, since ${reason}. ${advice}`, location);
}

/**
 * Checks a part of a pattern, and returns its filters that read the content of the record.
 * @param place Where the nodes are that this part matches.
 */
function contentFilters(term: Expression, place: number): FilteredPattern[] {
  if (term instanceof StepPattern || term instanceof RootPattern) return [];
  if (term instanceof PathPattern) return [...contentFilters(term.left, ABOVE), ...contentFilters(term.right, place)];
  if (term instanceof UnionPattern || term instanceof OverlapPattern) {
    const [left, right] = [term.left, term.right].map((side) => contentFilters(side, place));
    // Ignoring a filter must only widen the pattern, which it would not do after `except`.
    if (term instanceof OverlapPattern && right.length > 0) refuse("its second operand reads content", term);
    return [...left, ...right];
  }
  if (!(term instanceof FilteredPattern)) return refuse("it is not made of steps and predicates", term);
  const { expression } = term.predicate;
  if (isPositional(expression)) refuse("a predicate may depend on the position", expression);
  if (expression.dependencies & Depends.WAITS) refuse("a predicate reads a resource", expression);
  const reach = new PredicateReach();
  reach.placesOf(expression, place);
  return [...contentFilters(term.base, place), ...reach.readsRecord ? [term] : []];
}

/** Follows the nodes that one predicate gets to. */
class PredicateReach {
  /** Whether the predicate reads more of the record than its start tag. */
  readsRecord = false;

  /** Where the nodes of an expression's value may be, given where its focus may be. */
  placesOf(expression: Expression, focus: number): number {
    const places = this.follow(expression, focus);
    const { item } = expression.type;
    if (places === 0 || item.within(Kinds.ATOMIC)) return 0;
    return item.within(Kinds.ATTRIBUTE | Kinds.NAMESPACE) ? ATTRIBUTES : places;
  }

  private follow(expression: Expression, focus: number): number {
    if (expression instanceof ContextItem) return focus;
    if (expression instanceof Root) return ABOVE;
    if (expression instanceof AxisStep) return this.along(expression, focus);
    if (expression instanceof Path) {
      return this.placesOf(expression.step.expression, this.placesOf(expression.start.expression, focus));
    }
    const calls = expression instanceof BuiltInCall ? expression.definition.local : undefined;
    let result = 0;
    let innerFocus = focus;
    for (const operand of expression.operands()) {
      const { role, usage } = operand;
      const places = this.placesOf(operand.expression, role.newFocus ? innerFocus : focus);
      if (role.setsFocus) innerFocus = places;
      // XSLT calls `has-children` an inspection, but a start tag does not answer it.
      if (usage === "absorption" || calls === "has-children") this.readContent(places, expression);
      else if (calls === "root") result |= ABOVE;
      else if (usage === "navigation" && places !== 0 && !role.setsFocus) {
        refuse(`${expression} may go anywhere`, expression);
      } else if (usage !== "inspection") result |= places;
    }
    return result;
  }

  private along(step: AxisStep, focus: number): number {
    const { axis } = step;
    if (focus === 0 || axis === "self" || axis === "attribute" || axis === "namespace") return focus;
    if (axis === "parent" || axis.startsWith("ancestor")) return ABOVE;
    if (axis !== "child" && !axis.startsWith("descendant")) refuse(`it uses the ${axis} axis`, step);
    this.readContent(focus, step);
    return focus;
  }

  private readContent(places: number, reader: Expression): void {
    if (places & ABOVE) refuse("it reads the content of an ancestor", reader);
    if (places & INSIDE) this.readsRecord = true;
  }
}
