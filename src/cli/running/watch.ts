import { STANDARD_STREAMS } from "../process/streams.ts";
import { filesIn, fileUrl, folderUri, statOf } from "../../host/paths.ts";
import { stampOf } from "../reading/reader.ts";

const POLL_MILLISECONDS = 200;

/**
 * Waits until a file differs from its stamp, or a folder among the operands has other files. Polling, unlike the
 * system's notifications, sees a change made during the run, a file that an editor replaced, and one yet to be created.
 */
export async function untilChanged(stamps: ReadonlyMap<string, string>, operands: readonly string[]): Promise<void> {
  const isFolder = (uri: string): boolean => fileUrl(uri) !== undefined && statOf(new URL(uri))?.isDirectory === true;
  const listing = (): string => operands.filter(isFolder).map((uri) => filesIn(folderUri(uri), true)).join();
  const before = listing();
  STANDARD_STREAMS.log("Watching for changes\n");
  do await new Promise((resolve) => setTimeout(resolve, POLL_MILLISECONDS)); while (
    [...stamps].every(([uri, stamp]) => stampOf(uri) === stamp) && listing() === before
  );
}
