/** What XSLT 1.0 lets a serializer do about parameters that it cannot honour (section 16 there), and libxslt does. */
import { quote, XsltError } from "../../model/error.ts";
import { encodingNamed } from "../encodings.ts";
import type { OutputParameters } from "./parameters.ts";

function isSupported(encoding: string): boolean {
  try {
    return encodingNamed(encoding) !== undefined;
  } catch (error) {
    if (error instanceof XsltError && error.code === "SESU0007") return false;
    throw error;
  }
}

/** If the dialect recovers from errors, removes the parameters that would end the run, and calls `warn` for each. */
export function recoverParameters(
  parameters: OutputParameters,
  warn?: (code: string, description: string) => void,
): OutputParameters {
  if (!parameters.dialect?.recovers) return parameters;
  const { method, encoding, version, standalone, omitXmlDeclaration } = parameters;
  const drop = (field: keyof OutputParameters, code: string, description: string): void => {
    parameters = { ...parameters, [field]: undefined };
    warn?.(code, description);
  };
  if (omitXmlDeclaration && standalone !== undefined) {
    drop("standalone", "SEPM0009", "Without the XML declaration, standalone cannot be written");
  }
  if (encoding !== undefined && !isSupported(encoding)) {
    drop("encoding", "SESU0007", `The output encoding ${quote(encoding)} is not supported`);
  }
  if (version === undefined || method === "text") return parameters;
  const mayBeHtml = method !== "xml" && Number(version) >= 1 && Number(version) <= 5;
  if (!mayBeHtml && !/^1\.[01]$/.test(version)) {
    drop("version", "SESU0013", `The output version ${quote(version)} is not supported`);
  }
  return parameters;
}
