/** `--watch`, in each of the ways that it runs a build. */
import assert from "node:assert/strict";
import { command, Folder, listen, ROOT, type Tree, until } from "./support/cli.ts";

const WAYS = {
  "in a process": command(),
  "in the sandbox": [...command(), "--allow-read=.", "--allow-write=."],
  "in a worker": command([`--allow-read=.,${ROOT}`, "--allow-write=."]),
  "on the main thread": command(["--allow-read=.", "--allow-write=."]),
};

class Watcher {
  readonly folder: Folder;
  readonly child: Deno.ChildProcess;
  readonly log: ReturnType<typeof listen>;

  constructor(words: string[], files: Tree) {
    this.folder = new Folder(files);
    this.child = this.folder.spawn([...words, "--watch"]);
    this.log = listen(this.child.stderr);
  }

  get rounds(): number {
    return this.log.text.split("watching").length - 1;
  }

  /** As editors do, by renaming. */
  save(name: string, text: string): void {
    this.folder.write("saving", text);
    Deno.renameSync(this.folder.at("saving"), this.folder.at(name));
  }

  async says(text: string): Promise<void> {
    await until(`"${text}"`, () => this.log.text.includes(text));
  }

  async makes(name: string, text: string): Promise<void> {
    const { folder, log } = this;
    await until(
      `${name} to be "${text}"`,
      () =>
        folder.list().includes(name) && folder.read(name) === text && /done.*\n$/.test(log.text),
    ).catch((error) => assert.fail(`${error.message}\n${log.text}`));
  }

  async rests(): Promise<void> {
    const pause = (time: number) => new Promise((resolve) => setTimeout(resolve, time));
    await pause(300);
    const { text } = this.log;
    await pause(1200);
    assert.equal(this.log.text, text);
  }

  async [Symbol.asyncDispose](): Promise<void> {
    const { child } = this;
    const timer = setInterval(() => child.kill("SIGTERM"), 200);
    await child.status.finally(() => clearInterval(timer));
    await Promise.all([this.log.ended, child.stdin.close(), child.stdout.cancel()]);
    this.folder[Symbol.dispose]();
  }
}

for (const [way, words] of Object.entries(WAYS)) {
  Deno.test(`watch: follows errors, renames, modules and new files, ${way}`, async () => {
    await using watcher = new Watcher([...words, "src", "-g", ".rx"], {
      "src/a.rx": "-<:source m.js>--<.v>--<@runs = (@runs ?? 0) + 1>--<.runs>-",
      "src/m.js": "export { v } from './n.js'",
      "src/n.js": "export const v = 'a'",
    });
    await watcher.makes("src/a", "a1");
    watcher.save("src/n.js", "export const = 1");
    await watcher.says("n.js:1:");
    watcher.save("src/n.js", "export const v = 'b'");
    await watcher.makes("src/a", "b1");
    watcher.save("src/d.rx", "-<:include late>-");
    await watcher.says('"late"');
    watcher.save("src/late", "here");
    await watcher.makes("src/d", "here");
    await watcher.rests();
  });

  Deno.test(`watch: follows CommonJS and the import map, ${way}`, async () => {
    await using watcher = new Watcher([...words, "t", "-o", "o"], {
      "t": "-<import v from 'v'>--<.v>-",
      "a.cjs": "module.exports = require('./b.cjs')",
      "b.cjs": "module.exports = 'b'",
    });
    await watcher.says('Cannot import "v"');
    watcher.save("deno.json", '{ "imports": { "v": "./a.cjs" } }');
    await watcher.makes("o", "b");
    watcher.save("b.cjs", "module.exports = 'c'");
    await watcher.makes("o", "c");
  });

  Deno.test(`watch: follows a glob, but not its own output, ${way}`, async () => {
    const t = '-<.Mucgly.glob("{,new/}*.h").join()>-';
    await using watcher = new Watcher([...words, "t", "-o", "o", "--depfile", "d/o"], {
      t,
      "a.h": "",
    });
    await watcher.makes("o", "a.h");
    await watcher.rests();
    assert.equal(watcher.rounds, 1);
    watcher.folder.write("new/b.h", "");
    await watcher.makes("o", "a.h,new/b.h");
    Deno.removeSync(watcher.folder.at("a.h"));
    await watcher.makes("o", "new/b.h");
  });

  if (way === "on the main thread") continue;
  Deno.test(`watch: recovers once an endless loop is mended, ${way}`, async () => {
    await using watcher = new Watcher([...words, "t", "-o", "o"], {
      t: "-<:include part>-",
      part: "-<console.log('looping'); for (;;);>-",
    });
    await watcher.says("looping");
    watcher.save(
      "part",
      "-<console.log('waiting'); await new Promise((r) => setTimeout(r, 1e6))>-",
    );
    await watcher.says("waiting");
    watcher.save("part", "mended");
    await watcher.makes("o", "mended");
    assert.deepEqual(watcher.folder.list(), ["o", "part", "t"]);
  });
}

Deno.test("watch: a worker that was stopped writes nothing more", async () => {
  const loop = "for (;;) { Mucgly.write('x'.repeat(1e5)); Atomics.wait(cell, 0, 0, 5) }";
  const t = `-<const cell = new Int32Array(new SharedArrayBuffer(4)); console.log('looping');
    try { ${loop} } finally { console.log('left the loop') }>-`;
  await using watcher = new Watcher([...WAYS["in a worker"], "t", "-o", "o"], { t });
  await watcher.says("looping");
  watcher.save("t", "mended");
  await watcher.says("left the loop");
  await watcher.says("done");
  assert.deepEqual([watcher.folder.read("o"), watcher.log.text.includes("error")], [
    "mended",
    false,
  ]);
});

Deno.test("watch: outlives a macro that ends its process, and a build ends with the watcher", async () => {
  await using watcher = new Watcher([...command(), "t", "-o", "o"], { t: "-<Deno.exit(7)>-" });
  await watcher.says("failed");
  watcher.save("t", "-<console.log('looping'); for (;;);>-");
  await watcher.says("looping");
  watcher.child.kill("SIGKILL");
  // The build shares standard output, which so ends only when it does.
  await watcher.child.stdout.pipeTo(new WritableStream());
});

Deno.test("watch: regions are refreshed once for each edit", async () => {
  const region = (code: string, body = "") => `# -<:gen .${code}>-\n${body}# -<:endgen>-\n`;
  await using watcher = new Watcher([...command(), "--in-place", "a"], { a: region("1") });
  await watcher.makes("a", region("1", "1\n"));
  watcher.save("a", region("2"));
  await watcher.makes("a", region("2", "2\n"));
  await watcher.rests();
  assert.equal(watcher.rounds, 2);
});

Deno.test("watch: follows a project file, its jobs' chain and copies", async () => {
  const project = (n: number) =>
    JSON.stringify([
      { files: "src", genout: ".rx", "out-dir": "out", copy: true, define: `n=${n}` },
      { files: "all.rx", genout: ".rx" },
    ]);
  await using watcher = new Watcher([...command(), "--project", "mucgly.json"], {
    "mucgly.json": project(1),
    "src/a.rx": "-<.n>-",
    "all.rx": "(-<:include out/a>-)",
  });
  await watcher.makes("all", "(1)");
  watcher.save("mucgly.json", "[{");
  await watcher.says("not JSON");
  watcher.save("mucgly.json", project(2));
  await watcher.makes("all", "(2)");
  watcher.save("src/logo", "new");
  await watcher.makes("out/logo", "new");
  watcher.save("src/logo", "newer");
  await watcher.makes("out/logo", "newer");
  await watcher.rests();
});
