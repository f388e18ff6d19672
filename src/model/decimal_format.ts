/** The properties that control `fn:format-number` (Functions and Operators section 4.7.1), by their names there. */
export interface DecimalFormat {
  readonly "decimal-separator": string;
  readonly "grouping-separator": string;
  readonly "exponent-separator": string;
  readonly "infinity": string;
  readonly "minus-sign": string;
  readonly "NaN": string;
  readonly "percent": string;
  readonly "per-mille": string;
  readonly "zero-digit": string;
  readonly "digit": string;
  readonly "pattern-separator": string;
}

export const DEFAULT_DECIMAL_FORMAT: DecimalFormat = {
  "decimal-separator": ".",
  "grouping-separator": ",",
  "exponent-separator": "e",
  "infinity": "Infinity",
  "minus-sign": "-",
  "NaN": "NaN",
  "percent": "%",
  "per-mille": "\u2030",
  "zero-digit": "0",
  "digit": "#",
  "pattern-separator": ";",
};
