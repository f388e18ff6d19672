/** Adds `<my:first count="N" select="...">`: a for-each over the first N items that match a pattern, once sorted. */
import type * as Jute from "@jute/xslt";

export default function plugin({ Instruction, StyleElement }: typeof Jute): Jute.CompileOptions {
  class First extends Instruction {
    private readonly count: Jute.Operand;
    private readonly select: Jute.Operand;
    private readonly filter: Jute.Operand;
    private readonly body: Jute.Operand;

    constructor(count: Jute.Expression, select: Jute.Expression, filter: Jute.Pattern, body: Jute.Expression) {
      super();
      this.count = this.operand(count);
      this.select = this.operand(select, { setsFocus: true });
      this.filter = this.operand(filter, { newFocus: true, repeated: true, fixed: true });
      this.body = this.operand(body, { newFocus: true, repeated: true });
    }

    override elaboratePush(): Jute.Pusher {
      const count = this.count.expression.elaborateNumber();
      const scan = this.select.expression.elaborateScan();
      const matches = (this.filter.expression as Jute.Pattern).matcher();
      const body = this.body.expression.elaboratePush();
      return (context, out) => {
        let left = count(context);
        if (!(left >= 1)) throw this.error("Q{urn:my}count", "The count must be at least 1");
        scan(context, (item) => {
          if (!matches(item, context)) return false;
          body(context.focusOn(item), out);
          return --left < 1;
        });
      };
    }
  }

  class FirstElement extends StyleElement {
    private count!: Jute.Expression;
    private select!: Jute.Expression;
    private match!: Jute.Pattern;

    override get contentModel(): string {
      return "sort* %";
    }

    override prepareAttributes(attributes: Jute.AttributeReader): void {
      this.count = attributes.required("count").valueTemplate();
      this.select = attributes.required("select").expression();
      this.match = attributes.required("match").pattern();
    }

    override compile(): Jute.Expression {
      return new First(this.count, this.sorted(this.select), this.match, this.sequenceConstructor());
    }
  }

  return { instructions: { "Q{urn:my}first": FirstElement } };
}

if (import.meta.main) import("./in_a_program.ts").then(({ demonstrate }) => demonstrate(import.meta.url));
