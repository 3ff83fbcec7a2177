/**
 * Finds the files of a zip archive, and unpacks them with `node:zlib`. Unpacking stops at the size
 * that an entry claims, so an entry that lies about its size costs neither memory nor time.
 */
import { Fault } from "../base/fault.ts";
import { builtin } from "../base/builtin.ts";
import { quietly } from "../files/os.ts";

const MIB = 1024 * 1024;

/** How large one file may be, unpacked. */
const MAX_UNPACKED = 256 * MIB;

/**
 * A file that is larger than {@link ALWAYS_UNPACKED} may be at most this many times its packed
 * size.
 */
const MAX_RATIO = 100;
const ALWAYS_UNPACKED = 16 * MIB;

const [END, END_64_LOCATOR, ENTRY] = [0x06054b50, 0x07064b50, 0x02014b50];
const [STORED, IN_EXTRA_FIELD] = [0, 0xffffffff];

/**
 * Maps the name of each file, in lower case, to a function that unpacks it. Errors give only the
 * reason, and the caller adds the archive's name.
 */
export function openZip(bytes: Uint8Array): Map<string, () => Uint8Array> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const inside = (at: number, size: number) =>
    at >= 0 && at + size <= bytes.length ? at : damaged();
  const u16 = (at: number) => view.getUint16(inside(at, 2), true);
  const u32 = (at: number) => view.getUint32(inside(at, 4), true);
  const u64 = (at: number) => u32(at) + u32(at + 4) * 2 ** 32;

  let end = bytes.length - 22;
  while (u32(end) !== END) end--;
  const isZip64 = end >= 20 && u32(end - 20) === END_64_LOCATOR;
  const files = new Map<string, () => Uint8Array>();
  for (let at = isZip64 ? u64(u64(end - 12) + 48) : u32(end + 16); u32(at) === ENTRY;) {
    const [method, checksum, nameEnd] = [u16(at + 10), u32(at + 16), at + 46 + u16(at + 28)];
    const extraEnd = nameEnd + u16(at + 30);
    let extra = nameEnd;
    while (extra + 4 <= extraEnd && u16(extra) !== 1) extra += 4 + u16(extra + 2);
    const [size, packedSize, header] = [24, 20, 42].map((field) =>
      u32(at + field) === IN_EXTRA_FIELD ? u64((extra += 8) - 4) : u32(at + field)
    ) as [number, number, number];
    const name = new TextDecoder().decode(bytes.subarray(at + 46, nameEnd));
    files.set(name.replaceAll("\\", "/").toLowerCase(), () => {
      const start = header + 30 + u16(header + 26) + u16(header + 28);
      return unpack(bytes.subarray(start, start + packedSize), method, size, checksum);
    });
    at = extraEnd + u16(at + 32);
  }
  return files;
}

function unpack(packed: Uint8Array, method: number, size: number, checksum: number): Uint8Array {
  if (size > MAX_UNPACKED) throw new Fault(`it unpacks to more than ${MAX_UNPACKED / MIB} MiB`);
  if (size > ALWAYS_UNPACKED && size > packed.length * MAX_RATIO) {
    throw new Fault(`it unpacks to more than ${MAX_RATIO} times its size`);
  }
  const { inflateRawSync, crc32 } = builtin("node:zlib");
  const limits = { maxOutputLength: size + 1, chunkSize: Math.max(size + 1, 1024) };
  const bytes = method === STORED ? packed : quietly(() => inflateRawSync(packed, limits));
  return bytes?.length === size && crc32(bytes) === checksum ? bytes : damaged();
}

function damaged(): never {
  throw new Fault("it is damaged or cut short");
}
