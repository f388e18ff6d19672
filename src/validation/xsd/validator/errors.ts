import { type Location, XsltError } from "../../../model/error.ts";

/** What a validator knows about a fault, apart from where it is. */
export interface Fault {
  /** The name of the constraint, such as `cvc-complex-type.4` of XSD 1.1 or `vc-id` of XML. */
  readonly code: string;
  readonly description: string;
  readonly found?: string;
  readonly expected?: string;
}

/** One way in which a document breaks its schema. Its `code` names the constraint, of XSD 1.1 or of XML. */
export class ValidationError extends XsltError {
  /** The element or attribute, such as `/shop/order[2]/@id`. */
  declare readonly path: string;
  /** The value or the name that is wrong. Undefined where something is missing. */
  declare readonly found: string | undefined;
  /** What the schema asks for there, in words. */
  declare readonly expected: string | undefined;

  /** @internal */
  constructor(fault: Fault, path: string, location: Location | undefined) {
    super(fault.code, fault.description, { location });
    this.path = path;
    this.found = fault.found;
    this.expected = fault.expected;
  }
}

/** Whether an error is about IDs and the references to them, for which XSLT has a code of its own. */
export function isAboutIds({ code }: XsltError): boolean {
  return code.startsWith("cvc-id.");
}
