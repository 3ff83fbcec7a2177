import assert from "node:assert/strict";
import { MemoryFileSystem } from "../mod.ts";
import { DiskFileSystem } from "../src/files/disk_file_system.ts";
import { WrappedFileSystem, writeWhole } from "../src/files/file_system.ts";
import { exists, glob } from "../src/files/glob.ts";
import { HeldFileSystem } from "../src/files/held_file_system.ts";
import { PermittedFileSystem } from "../src/files/permitted_file_system.ts";
import { Folder } from "./support/cli.ts";

const NAMES =
  "a.h b.h B.c !x #y a(1).h a+b a\\b a[1] a1 é.h .dot.h d/c.h d/e/f.h d/.git/g.h .k/l.h";
const TREE = Object.fromEntries(NAMES.split(" ").map((name) => [`top/${name}`, ""]));
const PATTERNS = String
  .raw`* *.h .* ?.h [!a]* [^ab].* [[:upper:]]* {a,b,z}.h */ */*.h ** **/ **/*.h d/**/*.h
  **/e/* ./*.c ../top/*.c d/../*.c a\[1\] a[1] a\(1\)* a+* !* \#* @(a|b).h a.h gone gone/* a.h/* d/ .k/* {a\\b,a1}`;

Deno.test("glob: the disk and memory agree with bash", async () => {
  using folder = new Folder(TREE);
  for (const pattern of PATTERNS.split(/\s+/)) {
    const script = `cd top; for p in ${pattern}; do [[ -e $p ]] && echo "$p"; done`;
    const bash = ["bash", "-O", "globstar", "-O", "extglob", "-c", script];
    const { stdout } = await folder.exec(bash, { env: { LC_ALL: "C.UTF-8" } });
    const expected = stdout.split("\n").filter((path) => !/^\.{0,2}$/.test(path)).sort();
    assert.deepEqual(glob(new DiskFileSystem(), folder.at("top"), pattern), expected, pattern);
    assert.deepEqual(glob(new MemoryFileSystem(TREE), "top", pattern), expected, pattern);
  }
});

Deno.test("glob: an absolute pattern gives absolute paths", () => {
  assert.deepEqual(glob(new MemoryFileSystem(TREE), "top/d", "/t*/*.c"), ["/top/B.c"]);
});

Deno.test("glob: * follows a symlink, ** does not, and a dangling one is no match", () => {
  using folder = new Folder({ "d/a.h": "" });
  folder.link("d/loop", "..");
  folder.link("e", "d");
  folder.link("d/lock.h", "nowhere");
  const found = (pattern: string) => glob(new DiskFileSystem(), folder.path, pattern);
  assert.deepEqual([found("*/*.h"), found("**/*.h")], [["d/a.h", "e/a.h"], ["d/a.h"]]);
});

Deno.test("glob: held outputs are found", () => {
  const files = new HeldFileSystem(new MemoryFileSystem({ "d/a": "" }));
  for (const path of ["d/a", "d/b", "new/c"]) writeWhole(files.create(path), new Uint8Array());
  assert.deepEqual(glob(files, ".", "**"), ["d", "d/a", "d/b", "new", "new/c"]);
});

Deno.test("glob: only what may be read is seen", () => {
  using folder = new Folder({ "in/a": "", "in/no": "", "lib/x/b": "", "lib/c": "", "else/d": "" });
  folder.link("in/out", "../else");
  folder.link("in/in", "../lib/x/b");
  const permissions = {
    read: ["in", "lib/x"].map((path) => folder.at(path)),
    denyRead: [folder.at("in/no")],
  };
  const files = new PermittedFileSystem(new DiskFileSystem(), permissions, () => "");
  const found = (pattern: string) => glob(files, folder.at("in"), pattern);
  assert.deepEqual(found("*"), ["a", "in"]);
  assert.deepEqual(found("../*/*/*"), ["../lib/x/b"]);
  assert.deepEqual(["out/*", "../else/*", "../else/d", "../else/", "../lib/c"].flatMap(found), []);
});

Deno.test("glob: a file system that cannot list says so", () => {
  const { open, create, realPath } = new MemoryFileSystem();
  const files = new WrappedFileSystem({ open, create, realPath });
  assert.throws(() => glob(files, ".", "*"), /does not list folders/);
});

Deno.test("exists: files and folders", () => {
  const files = new MemoryFileSystem(TREE);
  const asked = ["top/a[1]", "top/d", ".", "top/d/..", "top/*", "gone/a", ""];
  assert.deepEqual(asked.filter((path) => exists(files, path)), asked.slice(0, 4));
});
