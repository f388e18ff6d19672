/** What an action returns, or the code of the `XsltError` that it throws, be that the source's or a build's. */
export function orErrorCode<T>(action: () => T): T | string {
  try {
    return action();
  } catch (error) {
    if (error instanceof Error && error.name === "XsltError") return Reflect.get(error, "code");
    throw error;
  }
}
