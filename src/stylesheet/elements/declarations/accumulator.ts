import type { Expression } from "../../../expressions/expression.ts";
import { Variable } from "../../../expressions/variable.ts";
import { Accumulator, type AccumulatorPhase, type Applicable } from "../../../instructions/components/accumulator.ts";
import type { Pattern } from "../../../instructions/rules/pattern.ts";
import { QName } from "../../../model/names/qname.ts";
import { ANY_NODE } from "../../../model/types/node_type.ts";
import { SequenceType } from "../../../model/types/sequence_type.ts";
import { accumulatorPart } from "../../../streaming/analysis/guarantees.ts";
import type { AttributeReader } from "../../attributes/attribute_reader.ts";
import { readStreamable } from "../../attributes/streamable.ts";
import { Declaration } from "../../declaration.ts";
import { Accumulators } from "../../packages/accumulators.ts";
import { standalonePattern } from "../../standalone_pattern.ts";
import { checkStreamability } from "../../streamability.ts";
import { Clause, type StyleElement } from "../../style_element.ts";

/** Reads the `use-accumulators` attribute (XSLT 18.2.2). */
export function readUseAccumulators(element: StyleElement): Applicable {
  const attribute = element.attributes.optional("use-accumulators");
  if (!attribute) return [];
  if (attribute.token() === "#all") return "all";
  const declared = element.package.part(Accumulators);
  const listed = attribute.tokens().map((token) => declared.find(attribute.qname(token, "", "XTSE3300")));
  if (listed.every((accumulator) => accumulator !== undefined) && new Set(listed).size === listed.length) return listed;
  throw attribute.invalid(`"#all", or the names of different accumulators of this package`, "XTSE3300");
}

/** `xsl:accumulator` (XSLT 18.2.1). */
export class AccumulatorElement extends Declaration {
  type: SequenceType = SequenceType.ANY;
  private accumulator!: Accumulator;
  private initialValue!: Expression;

  override get contentModel(): string {
    return "accumulator-rule+";
  }

  override declare(attributes: AttributeReader): void {
    this.accumulator = new Accumulator(attributes.required("name").declaredName(), this.location);
    this.package.part(Accumulators).declare(this.accumulator, this);
  }

  override prepareAttributes(attributes: AttributeReader): void {
    this.type = attributes.optional("as")?.sequenceType() ?? SequenceType.ANY;
    this.initialValue = attributes.required("initial-value").expression();
    this.accumulator.streamable = readStreamable(this);
  }

  override install(): void {
    const { accumulator, type } = this;
    const heading = `accumulator ${accumulator.name}`;
    const required = { type, subject: `The value of the ${heading}` };
    checkStreamability(this, heading, [accumulator], accumulatorPart(this.initialValue, type));
    accumulator.initialValue = this.body(heading, () => [this.initialValue, { focus: ANY_NODE, required }]);
    accumulator.rules = this.childrenNamed<AccumulatorRuleElement>("accumulator-rule").map((rule) => {
      const value = rule.compile().at(rule.location);
      const focus = rule.pattern.itemType;
      checkStreamability(rule, `rule of the ${heading}`, [accumulator], accumulatorPart(value, type, rule));
      return {
        phase: rule.phase,
        matcher: standalonePattern(rule.pattern, this)(),
        body: this.body(`rule of the ${heading}`, () => [value, { parameters: [rule.value], focus, required }]),
      };
    });
  }
}

/** `xsl:accumulator-rule`. */
export class AccumulatorRuleElement extends Clause {
  pattern!: Pattern;
  phase: AccumulatorPhase = "start";
  value!: Variable;
  private select: Expression | undefined = undefined;

  override prepareAttributes(attributes: AttributeReader): void {
    this.pattern = attributes.required("match").pattern();
    this.phase = attributes.optional("phase")?.oneOf("start", "end") ?? "start";
    this.value = new Variable(new QName("", "value"), (this.parent as AccumulatorElement).type);
    this.bind([this.value]);
    this.select = attributes.optional("select")?.expression();
    if (this.select && this.children.length > 0) {
      throw this.error("XTSE0010", "xsl:accumulator-rule cannot have both a select attribute and content");
    }
  }

  override compile(): Expression {
    return this.select ?? this.sequenceConstructor();
  }
}
