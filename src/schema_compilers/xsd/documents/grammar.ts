/** The syntax of schema documents (Structures appendix A), as a table. */

export const FACETS: readonly string[] = [
  ...["minExclusive", "minInclusive", "maxExclusive", "maxInclusive", "totalDigits", "fractionDigits", "length"],
  ...["minLength", "maxLength", "enumeration", "whiteSpace", "pattern", "assertion", "explicitTimezone"],
];

const OCCURS = "minOccurs maxOccurs";
const TYPES = "simpleType|complexType?";
const GLOBALS = "simpleType.global|complexType.global|group.global|attributeGroup.global";
const DECLARATIONS = "element.global|attribute.global|notation";
const ELEMENT_CONTENT = `${TYPES} alternative* unique|key|keyref*`;
const ATTRIBUTES = "attribute|attributeGroup* anyAttribute?";
const PARTICLE = "group|all|choice|sequence";
const COMPLEX_CONTENT = `openContent? ${PARTICLE}? ${ATTRIBUTES} assert*`;
const COMPLEX_TYPE = `simpleContent / complexContent / ${COMPLEX_CONTENT}`;
const SIMPLE_TYPE = "restriction|list|union";
const NESTED = "element|group|choice|sequence|any*";
const IN_ALL = "element|any|group*";
const RESTRICTIONS = `simpleType? ${FACETS.join("|")}*`;
const WILDCARD = "namespace=namespaces notNamespace processContents";
const BOUND = ["value! fixed=boolean"] as const;
const SIZE = ["value!=size fixed=boolean"] as const;

/**
 * The attributes and the children of each element. The key is the element's name, with a suffix if it has several
 * roles.
 * An attribute with "!" is required. Its value is checked against the form named after "=", or else the form that has
 * the attribute's name.
 * Children are listed as slots, each a choice of elements followed by "?", "*" or "+"; a "/" separates whole
 * alternatives. Every element may have an `id` and start with an annotation.
 */
export const GRAMMAR: Readonly<Record<string, readonly [attributes: string, children?: string]>> = {
  "schema": [
    "targetNamespace=uri version attributeFormDefault=form elementFormDefault=form blockDefault=block finalDefault=final " +
    "defaultAttributes=qname xpathDefaultNamespace",
    `include|import|redefine|override|annotation* defaultOpenContent? ${GLOBALS}|${DECLARATIONS}|annotation*`,
  ],
  "include": ["schemaLocation!"],
  "import": ["namespace=uri schemaLocation"],
  "redefine": ["schemaLocation!", `annotation|${GLOBALS}*`],
  "override": ["schemaLocation!", `annotation|${GLOBALS}|${DECLARATIONS}*`],
  "annotation": ["", "appinfo|documentation*"],
  "appinfo": ["source"],
  "documentation": ["source"],
  "notation": ["name! public system"],
  "defaultOpenContent": ["appliesToEmpty=boolean mode=defaultMode", "any.open"],
  "openContent": ["mode", "any.open?"],
  "element.global": [
    "name! type=qname substitutionGroup=qnames default fixed nillable=boolean abstract=boolean final=derivations block",
    ELEMENT_CONTENT,
  ],
  "element": [
    `name ref=qname type=qname ${OCCURS} default fixed nillable=boolean block form targetNamespace`,
    ELEMENT_CONTENT,
  ],
  "alternative": ["test type=qname xpathDefaultNamespace", TYPES],
  "attribute.global": ["name! type=qname default fixed inheritable=boolean", "simpleType?"],
  "attribute": ["name ref=qname type=qname use default fixed form targetNamespace inheritable=boolean", "simpleType?"],
  "attributeGroup.global": ["name!", ATTRIBUTES],
  "attributeGroup": ["ref!=qname"],
  "complexType.global": [
    "name! mixed=boolean abstract=boolean final=derivations block=derivations defaultAttributesApply=boolean",
    COMPLEX_TYPE,
  ],
  "complexType": ["mixed=boolean defaultAttributesApply=boolean", COMPLEX_TYPE],
  "simpleContent": ["", "restriction.simple|extension.simple"],
  "complexContent": ["mixed=boolean", "restriction.complex|extension.complex"],
  "restriction.simple": ["base!=qname", `${RESTRICTIONS} ${ATTRIBUTES} assert*`],
  "extension.simple": ["base!=qname", `${ATTRIBUTES} assert*`],
  "restriction.complex": [
    "base!=qname",
    `openContent ${PARTICLE} ${ATTRIBUTES} assert* / ${PARTICLE}? ${ATTRIBUTES} assert*`,
  ],
  "extension.complex": ["base!=qname", COMPLEX_CONTENT],
  "group.global": ["name!", "all.named|choice.named|sequence.named"],
  "group": [`ref!=qname ${OCCURS}`],
  "all": ["minOccurs=bit maxOccurs=bit", IN_ALL],
  "choice": [OCCURS, NESTED],
  "sequence": [OCCURS, NESTED],
  "all.named": ["", IN_ALL],
  "choice.named": ["", NESTED],
  "sequence.named": ["", NESTED],
  "any": [`${WILDCARD} notQName=elementNames ${OCCURS}`],
  "any.open": [`${WILDCARD} notQName=elementNames`],
  "anyAttribute": [`${WILDCARD} notQName=attributeNames`],
  "unique": ["name ref=qname", "selector field+ / "],
  "key": ["name ref=qname", "selector field+ / "],
  "keyref": ["name ref=qname refer=qname", "selector field+ / "],
  "selector": ["xpath! xpathDefaultNamespace"],
  "field": ["xpath! xpathDefaultNamespace"],
  "assert": ["test! xpathDefaultNamespace"],
  "assertion": ["test! xpathDefaultNamespace"],
  "simpleType.global": ["name! final", SIMPLE_TYPE],
  "simpleType": ["", SIMPLE_TYPE],
  "restriction": ["base=qname", RESTRICTIONS],
  "list": ["itemType=qname", "simpleType?"],
  "union": ["memberTypes=qnames", "simpleType*"],
  "minExclusive": BOUND,
  "minInclusive": BOUND,
  "maxExclusive": BOUND,
  "maxInclusive": BOUND,
  "totalDigits": ["value!=positive fixed=boolean"],
  "fractionDigits": SIZE,
  "length": SIZE,
  "minLength": SIZE,
  "maxLength": SIZE,
  "enumeration": ["value!"],
  "pattern": ["value!"],
  "whiteSpace": ["value!=whiteSpace fixed=boolean"],
  "explicitTimezone": ["value!=use fixed=boolean"],
};
