/**
 * Reads the entries of a zip file (PKWARE's APPNOTE, section 4). The packages for this either wait, which a synchronous
 * run cannot, or unpack without a bound. So the directory is read here, and the platform's zlib does the rest.
 */
import type { Limits } from "../../../../mod.ts";
import { fileSystem } from "../../../host/host.ts";
import { zlib } from "../../../host/zlib.ts";
import { plainBytes, UnpackingLimit } from "./unpacking.ts";

const SIGNATURES = { local: 0x04034B50, entry: 0x02014B50, end: 0x06054B50, end64: 0x06064B50, locator: 0x07064B50 };
/** The lengths of the fixed parts of those records. */
const LENGTHS = { local: 30, entry: 46, end: 22, end64: 56, locator: 20 };
const LONGEST_COMMENT = 0xFFFF;
/** A field that has this value is given again in 64 bits. */
const IN_ZIP64 = 0xFFFFFFFF;
const STORED = 0;
const DEFLATED = 8;

interface ZipEntry {
  readonly isEncrypted: boolean;
  readonly method: number;
  readonly checksum: number;
  readonly size: number;
  readonly packedSize: number;
  /** Where its local header starts. */
  readonly offset: number;
}

function damaged(): Error {
  return new Error("the archive is damaged, or is not a zip file");
}

export class ZipArchive {
  private readonly entries: ReadonlyMap<string, ZipEntry>;
  /** The entries that have been unpacked, and their sizes together, since many entries may share the same packed bytes. */
  private readonly unpacked = new Set<ZipEntry>();
  private unpackedSize = 0;

  constructor(private readonly file: URL, private readonly size: number, private readonly limits: Limits) {
    try {
      this.entries = entriesIn(this.directory());
    } catch (error) {
      // A record that runs past its bytes makes a `DataView` throw this.
      throw error instanceof RangeError ? damaged() : error;
    }
  }

  /** The paths of the files in it. */
  paths(): string[] {
    return [...this.entries.keys()].filter((path) => !path.endsWith("/"));
  }

  /** The content of a file, or undefined if the archive has none at this path. */
  read(path: string, uri: string): Uint8Array | undefined {
    const entry = path.endsWith("/") ? undefined : this.entries.get(path);
    if (!entry) return undefined;
    const { method, size, packedSize, offset } = entry;
    if (entry.isEncrypted) throw new Error("it is encrypted");
    if (method !== STORED && method !== DEFLATED) throw new Error(`it is packed by method ${method}, not by deflate`);
    new UnpackingLimit(uri, this.limits).checkHeld(packedSize, size);
    if (!this.unpacked.has(entry)) this.unpackedSize += size;
    this.unpacked.add(entry);
    new UnpackingLimit(this.file.href, this.limits).checkGrowth(this.size, this.unpackedSize);
    const header = this.record(offset, "local");
    const start = offset + LENGTHS.local + header.getUint16(26, true) + header.getUint16(28, true);
    const packed = this.bytesAt(start, packedSize);
    const content = method === STORED ? packed : inflated(packed, size);
    if (content.length !== size || zlib().crc32(content) >>> 0 !== entry.checksum) throw damaged();
    return content;
  }

  /** The central directory, which the record at the end of the file points to. */
  private directory(): DataView {
    const tailStart = Math.max(0, this.size - LENGTHS.end - LONGEST_COMMENT);
    const tail = viewOf(this.bytesAt(tailStart, this.size - tailStart));
    let end = tail.byteLength - LENGTHS.end;
    while (tail.getUint32(end, true) !== SIGNATURES.end) end--;
    const locator = end - LENGTHS.locator;
    if (locator < 0 || tail.getUint32(locator, true) !== SIGNATURES.locator) {
      return viewOf(this.bytesAt(tail.getUint32(end + 16, true), tail.getUint32(end + 12, true)));
    }
    const end64 = this.record(uint64(tail, locator + 8), "end64");
    return viewOf(this.bytesAt(uint64(end64, 48), uint64(end64, 40)));
  }

  private record(offset: number, kind: keyof typeof SIGNATURES): DataView {
    const record = viewOf(this.bytesAt(offset, LENGTHS[kind]));
    if (record.getUint32(0, true) !== SIGNATURES[kind]) throw damaged();
    return record;
  }

  private bytesAt(offset: number, length: number): Uint8Array {
    if (offset + length > this.size) throw damaged();
    const bytes = new Uint8Array(length);
    const file = fileSystem.open(this.file, "read");
    try {
      for (let done = 0; done < length;) {
        const count = file.readAt(bytes.subarray(done), offset + done);
        if (count === 0) throw damaged();
        done += count;
      }
    } finally {
      file.close();
    }
    return bytes;
  }
}

function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer);
}

function uint64(view: DataView, offset: number): number {
  return Number(view.getBigUint64(offset, true));
}

/** Unpacks no more than the size that the directory states, since that is what the limits were checked on. */
function inflated(packed: Uint8Array, size: number): Uint8Array {
  try {
    return plainBytes(zlib().inflateRawSync(packed, { maxOutputLength: size + 1 }));
  } catch {
    throw damaged();
  }
}

function entriesIn(directory: DataView): Map<string, ZipEntry> {
  const entries = new Map<string, ZipEntry>();
  const decoder = new TextDecoder();
  for (let at = 0; at < directory.byteLength && directory.getUint32(at, true) === SIGNATURES.entry;) {
    const uint16 = (offset: number): number => directory.getUint16(at + offset, true);
    const name = at + LENGTHS.entry;
    const extra = name + uint16(28);
    let wide = zip64Fields(directory, extra, extra + uint16(30));
    const [size, packedSize, offset] = [24, 20, 42].map((field) => {
      const value = directory.getUint32(at + field, true);
      if (value !== IN_ZIP64 || wide === undefined) return value;
      wide += 8;
      return uint64(directory, wide - 8);
    });
    const path = decoder.decode(new Uint8Array(directory.buffer, name, extra - name)).replaceAll("\\", "/");
    const checksum = directory.getUint32(at + 16, true);
    entries.set(path, { isEncrypted: (uint16(8) & 1) !== 0, method: uint16(10), checksum, size, packedSize, offset });
    at = extra + uint16(30) + uint16(32);
  }
  return entries;
}

/** Where the 64-bit values start among the extra fields of an entry, if it has any. */
function zip64Fields(directory: DataView, start: number, end: number): number | undefined {
  for (let at = start; at + 4 <= end; at += 4 + directory.getUint16(at + 2, true)) {
    if (directory.getUint16(at, true) === 1) return at + 4;
  }
}
