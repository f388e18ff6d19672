/** The dialects: each way in which a stylesheet may depart from the letter of XSLT 3.0, and who does. */
import { fail, juteCode, quote } from "./error.ts";

/** Whose habits a stylesheet relies on. `docs/migrating.md` has the table. */
export type DialectName = "standard" | "saxon" | "libxslt";

/** A row of the table. It is plain data, and each behaviour is read in one place. */
export interface Dialect {
  /** Every element has XSLT 1.0 behaviour, whatever version it declares. */
  readonly forcesVersion1: boolean;
}

const STANDARD: Dialect = { forcesVersion1: false };
const DEFAULT: Dialect = { ...STANDARD };
const SAXON: Dialect = { ...DEFAULT };
const XSLT1: Dialect = { ...DEFAULT };
const LIBXSLT: Dialect = { ...XSLT1, forcesVersion1: true };

/** The row for the caller's choice. With none, it depends on whether every module of the stylesheet says 1.0. */
export function dialectFor(name: DialectName | undefined, isVersion1 = false): Dialect {
  if (name === undefined) return isVersion1 ? XSLT1 : DEFAULT;
  if (name === "standard") return STANDARD;
  if (name === "saxon") return SAXON;
  if (name === "libxslt") return LIBXSLT;
  return fail(juteCode("dialect"), `The dialect must be standard, saxon or libxslt, not ${quote(String(name))}`);
}
