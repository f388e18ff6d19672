import { assert, assertEquals, assertThrows } from "@std/assert";
import { XsltError } from "../../src/model/error.ts";
import { Documents } from "../../src/dynamic_context/documents.ts";

Deno.test("a document is read once, and has one view for each stripping rule", () => {
  let reads = 0;
  const documents = new Documents({ resolver: () => `<a n="${++reads}"> </a>` });
  const strip = () => true;
  assert(documents.load("urn:a").is(documents.load("urn:a")));
  assertEquals([documents.load("urn:a").stringValue, documents.load("urn:a", strip).stringValue, reads], [" ", "", 1]);
  assertEquals([documents.wasRead("urn:a"), documents.wasRead("urn:b")], [true, false]);
});

Deno.test("what a resolver throws becomes the cause of an XsltError", () => {
  const cause = new Error("offline");
  const documents = new Documents({
    resolver: () => {
      throw cause;
    },
  });
  const error = assertThrows(() => documents.text("urn:a"), XsltError);
  assertEquals([error.code, error.description, error.cause], ["FOUT1170", "Cannot read urn:a: offline", cause]);
});
