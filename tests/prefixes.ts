/** The prefixes that a test may use without declaring them. */
export const STANDARD_PREFIXES = {
  xs: "http://www.w3.org/2001/XMLSchema",
  fn: "http://www.w3.org/2005/xpath-functions",
  math: "http://www.w3.org/2005/xpath-functions/math",
  map: "http://www.w3.org/2005/xpath-functions/map",
  array: "http://www.w3.org/2005/xpath-functions/array",
  err: "http://www.w3.org/2005/xqt-errors",
};
