import { assertEquals } from "@std/assert";
import { pathOf, uriFrom } from "../../src/host/paths.ts";

Deno.test("a Windows path keeps its drive or its UNC host", () => {
  const share = "\\\\server\\share\\work";
  const drive = "C:\\work";
  for (
    const [path, folder, uri] of [
      ["a b.xml", drive, "file:///C:/work/a%20b.xml"],
      ["in\\a.xml", share, "file://server/share/work/in/a.xml"],
      ["D:\\a.xml", share, "file:///D:/a.xml"],
      ["\\\\other\\s\\a.xml", drive, "file://other/s/a.xml"],
      ["\\\\?\\UNC\\other\\s\\a.xml", drive, "file://other/s/a.xml"],
      ["\\\\?\\D:\\a.xml", drive, "file:///D:/a.xml"],
    ]
  ) assertEquals(uriFrom(path, folder, true), uri);
  assertEquals(pathOf(new URL("file://other/s/a.xml"), true), "//other/s/a.xml");
  assertEquals(pathOf(new URL("file:///D:/a.xml"), true), "D:/a.xml");
});
