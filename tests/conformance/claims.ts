/**
 * What Jute claims to be. A case applies if this table agrees with each dependency that the case declares. The kinds
 * of dependency are spelt as the qt3 (camel case and hyphens) and xslt30 (underscores) catalogs spell them.
 */

export interface Dependency {
  readonly type: string;
  readonly value: string;
  /** False if the case is for processors that lack the thing. */
  readonly satisfied: boolean;
}

const FEATURES: Record<string, boolean> = {
  "XPath_3.1": true,
  "XSD_1.1": true,
  "HTML4": true,
  "HTML5": true,
  "advanced-uca-fallback": true,
  "arbitraryPrecisionDecimal": true,
  "backwards_compatibility": true,
  "built_in_derived_types": true,
  "collection-stability": true,
  "directory-as-collection-uri": true,
  "disabling_output_escaping": true,
  "dtd": true,
  "dynamic_evaluation": true,
  "fn-format-integer-CLDR": true,
  "fn-transform-XSLT": true,
  "fn-transform-XSLT30": true,
  "higher_order_functions": true,
  "higherOrderFunctions": true,
  "infoset-dtd": true,
  "namespace_axis": true,
  "namespace-axis": true,
  "non_unicode_codepoint_collation": true,
  "olson-timezone": true,
  "schema_aware": true,
  "schemaImport": true,
  "schemaValidation": true,
  "serialization": true,
  "simple-uca-fallback": true,
  "streaming": true,
  // This is an option, which the runner sets as the case asks.
  "streaming-fallback": true,
  "typedData": true,
  "xpath-1.0-compatibility": true,
  "xsl-stylesheet-processing-instruction": true,
  // These cases are about the parts of 4.0 that Jute has.
  "xslt40-not-yet-agreed": true,

  "fn-load-xquery-module": false,
  "moduleImport": false,
  "schema-location-hint": false,
  "staticTyping": false,
  // A collection is a list of URIs.
  "non_empty_sequence_collection": false,
  // The suites run without a network.
  "remote_http": false,
};

type Claim = (value: string) => boolean | undefined;

const always: Claim = () => true;
const oneOf = (...claimed: string[]): Claim => (value) => value.split(/\s+/).some((token) => claimed.includes(token));
const knownToIntl: Claim = (language) => Intl.DateTimeFormat.supportedLocalesOf(language).length > 0;
const normalizationForm: Claim = (forms) => !/fully.normalized/i.test(forms);

const CLAIMS: Record<string, Claim> = {
  "feature": (name) => FEATURES[name],
  "spec": oneOf("XP20+", "XP30+", "XP31+", "XP31", "XSLT10+", "XSLT20+", "XSLT30+", "XSLT30"),
  "xml-version": oneOf("1.0", "1.0:5+"),
  "xsd-version": oneOf("1.1"),
  // The Unicode version is the JavaScript engine's, which is later than any that a case names.
  "unicode-version": (version) => Number(version) >= 15,
  "unicode-normalization-form": normalizationForm,
  "additional_normalization_form": normalizationForm,
  "available_documents": () => false,
  "calendar": oneOf("AD", "ISO"),
  "supported_calendars_in_date_formatting_functions": oneOf("AD", "ISO"),
  "default_calendar_in_date_formatting_functions": oneOf("AD"),
  "default-language": oneOf("en"),
  "default_language_for_numbering": oneOf("en"),
  "language": knownToIntl,
  "languages_for_numbering": knownToIntl,
  "combinations_for_numbering": always,
  "format-integer-sequence": always,
  "ordinal_scheme_name": always,
  "default_html_version": oneOf("5"),
  "default_output_encoding": oneOf("UTF-8"),
  "unparsed_text_encoding": always,
  "ignore_doc_failure": () => false,
  "limits": always,
  "maximum_number_of_decimal_digits": always,
  "year_component_values": always,
  "on-multiple-match": oneOf("recover"),
  "package_version_resolution": oneOf("highest_version", "unspecified"),
  "recognize_id_as_uri_fragment": always,
};

/** The dependencies that Jute does not meet, each as a reason. One that the table does not know is an error. */
export function unmet(dependencies: readonly Dependency[]): string[] {
  const reasons = dependencies.flatMap(({ type, value, satisfied }) => {
    // These are options, which the runner sets as the case asks.
    if (type === "enable_assertions" || type === "xml-version" && value === "1.1" || value === "XML_1.1") return [];
    const claimed = CLAIMS[type]?.(value);
    if (claimed === undefined) throw new Error(`The table of claims says nothing about ${type} "${value}"`);
    if (claimed === satisfied) return [];
    if (type === "spec") return /XP|XSLT/.test(value) ? "for an earlier version" : "XQuery only";
    return `needs ${satisfied ? "" : "no "}${type === "feature" ? value : `${type} ${value}`.trim()}`;
  });
  return [...new Set(reasons)];
}

/** Whether a case asks for the characters of XML 1.1, which the command's --xml11 gives. */
export function asksForXml11(dependencies: readonly Dependency[]): boolean {
  return dependencies.some(({ type, value, satisfied }) =>
    satisfied && (value === "XML_1.1" || type === "xml-version" && value === "1.1")
  );
}
