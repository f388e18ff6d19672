/** The time of a run, where the command line or a reproducible build fixes it. */
import type { RunOptions } from "../../../mod.ts";
import { usageError } from "../command_error.ts";
import type { Flags } from "./flags.ts";
import { environment } from "../process/streams.ts";

export function clockFrom({ now }: Flags): Pick<RunOptions, "now" | "timezone"> {
  if (now === undefined) return buildClock();
  const match = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(?:\.\d+)?(?:(Z)|([+-])(\d\d):(\d\d))?$/.exec(now);
  const date = new Date(now);
  if (!match || Number.isNaN(date.getTime())) {
    usageError(`Expected a date and time such as 2026-03-01T12:00:00Z for --now, but found "${now}"`);
  }
  const [, utc, sign, hours, minutes] = match;
  return { now: date, timezone: utc ? 0 : sign ? Number(sign + 1) * (60 * +hours + +minutes) + 0 : undefined };
}

function buildClock(): Pick<RunOptions, "now" | "timezone"> {
  const seconds = environment().SOURCE_DATE_EPOCH;
  if (!seconds) return {};
  if (!/^-?\d{1,11}$/.test(seconds)) {
    usageError(`Expected seconds since 1970 in SOURCE_DATE_EPOCH, but found "${seconds}"`);
  }
  return { now: new Date(1000 * Number(seconds)), timezone: 0 };
}
