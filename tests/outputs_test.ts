/** Atomic replacement under faults, and outputs that are not plain files. */
import assert from "node:assert/strict";
import { Expander, MemoryFileSystem } from "../mod.ts";
import { writeAll } from "../src/files/os.ts";
import { command, Folder, listen, mucgly, needs, until } from "./support/cli.ts";
import { failure } from "./support/library.ts";

const BIG = "-<Mucgly.write('x'.repeat(6e6))>-";
const WAYS = { "plainly": [], "in the sandbox": ["--allow-write=."] };
const mode = (path: string) => Deno.statSync(path).mode! & 0o777;

for (const [way, flags] of Object.entries(WAYS)) {
  const stalls = {
    "a wait": "await new Promise((r) => setTimeout(r, 1e6))",
    "a busy loop": "for (;;);",
  };
  for (const [signal, stall] of [["SIGINT", "a wait"], ["SIGTERM", "a busy loop"]] as const) {
    Deno.test(`outputs: ${signal} during ${stall} leaves the old files, ${way}`, async () => {
      const ready = "await new Promise((r) => setTimeout(r, 300)); console.log('ready')";
      const t = `${BIG}-<:output side>-${BIG}-<${ready}; ${stalls[stall]}>-`;
      using folder = new Folder({ t, o: "old", side: "old" });
      const child = folder.spawn([...command(), ...flags, "t", "-o", "o"]);
      const stderr = listen(child.stderr);
      await until("the template", () => stderr.text.includes("ready"));
      child.kill(signal);
      await Promise.all([stderr.ended, child.stdin.close(), child.stdout.cancel()]);
      assert.equal((await child.status).code, signal === "SIGINT" ? 130 : 143);
      assert.match(stderr.text, new RegExp(`Interrupted by ${signal}`));
      assert.deepEqual(folder.list(), ["o", "side", "t"]);
      assert.equal(folder.read("o") + folder.read("side"), "oldold");
    });
  }

  Deno.test(`outputs: a full device is an error, ${way}`, async () => {
    const { code, stderr } = await mucgly([...flags, "-o", "/dev/full"], { stdin: "x" });
    assert.deepEqual([code, stderr], [
      1,
      'mucgly: error: Cannot write "/dev/full": no space left on device\n',
    ]);
  });

  Deno.test(`outputs: a closed pipe ends the run quietly, ${way}`, async () => {
    using folder = new Folder({ t: "-<for (;;) Mucgly.puts('y')>-" });
    const script = '"$@" t | head -n 1; echo "${PIPESTATUS[0]}"';
    const { stdout, stderr } = await folder.exec([
      "bash",
      "-c",
      script,
      "-",
      ...command(),
      ...flags,
    ]);
    assert.deepEqual([stdout, stderr], ["y\n0\n", ""]);
  });

  Deno.test(`outputs: modes and symlinks survive, ${way}`, async () => {
    using folder = new Folder({
      "run.rx.sh": "a",
      "kept.rx": "b",
      "kept": "",
      "t": BIG,
      "real/o": "",
    });
    Deno.chmodSync(folder.at("run.rx.sh"), 0o751);
    Deno.chmodSync(folder.at("kept"), 0o600);
    folder.link("link", "real/o");
    folder.link("dangling", "new/o");
    await folder.mucgly([...flags, "-g", ".rx", "run.rx.sh", "kept.rx"]);
    await folder.mucgly([...flags, "t", "-o", "link", "kept.rx", "-o", "dangling"]);
    assert.deepEqual([mode(folder.at("run.sh")), mode(folder.at("kept"))], [0o751, 0o600]);
    assert(["link", "dangling"].every((name) => Deno.lstatSync(folder.at(name)).isSymlink));
    assert.deepEqual([folder.read("real/o") === "x".repeat(6e6), folder.read("new/o")], [
      true,
      "b",
    ]);
  });
}

for (const size of [2e6, 6e6]) {
  Deno.test(`outputs: a disk that fills within ${size} bytes leaves the old file`, async () => {
    using folder = new Folder({ t: `-<Mucgly.write('x'.repeat(${size}))>-`, o: "old" });
    // Deno's own cache must not be what meets the limit.
    await folder.mucgly(["t", "-o", "/dev/null"]);
    const limited = ["bash", "-c", "trap '' XFSZ; ulimit -f 1500; exec \"$@\"", "-"];
    for (const permissions of [["-A"], ["--allow-read=t", "--allow-write=o"]]) {
      const { code, stderr } = await folder.exec([
        ...limited,
        ...command(permissions),
        "t",
        "-o",
        "o",
      ]);
      assert.match(stderr, /Cannot write "o": file too large/);
      assert.deepEqual([code, folder.list(), folder.read("o")], [1, ["o", "t"], "old"]);
    }
  });
}

Deno.test("outputs: after an error, closed files are new and open ones are old", async () => {
  const t = "-<:output a>-new-<:close>--<:output b>-new-<:output deep/c>--<.boom>-";
  using folder = new Folder({ t, a: "old", b: "old" });
  assert.equal((await folder.mucgly(["t"])).code, 1);
  assert.deepEqual([...Deno.readDirSync(folder.path)].map(({ name }) => name).sort(), [
    "a",
    "b",
    "t",
  ]);
  assert.equal(folder.read("a") + folder.read("b"), "newold");
});

Deno.test("outputs: pipes and descriptors are written directly", async () => {
  using folder = new Folder({ t: "-<.1>-", log: "0" });
  const script = 'mkfifo p; cat p & "$@" t -o p; wait; "$@" t -o /dev/stdout >> log';
  const { stdout, stderr } = await folder.exec(["bash", "-c", script, "-", ...command()]);
  assert.deepEqual([stdout, stderr, folder.read("log")], ["1", "", "01"]);
});

Deno.test("outputs: collisions are refused before anything is written", async () => {
  using folder = new Folder({ "a": "a", "b": "-<:include a>-", "x.rx.c": "1", "x.c.rx": "2" });
  folder.link("alias", "a");
  const before = folder.list();
  for (
    const [args, message] of [
      [["a", "-o", "alias"], /"alias": it is an input/],
      [["a", "b", "-o", "b", "-o", "c"], /"b": it is an input/],
      [["b", "-o", "a"], /^b:1:1: .*"a": it is being written/],
      [["-g", ".rx", "x.rx.c", "x.c.rx"], /"x.c": it is the output of "x.rx.c", and also/],
      [["a", "-o", "."], /"\.": is a directory/],
    ] as const
  ) {
    const { code, stderr } = await folder.mucgly([...args]);
    assert.match(stderr, message);
    assert.deepEqual([code, folder.list(), folder.read("a")], [1, before, "a"]);
  }
});

for (const step of ["write", "commit"]) {
  Deno.test(`outputs: a failing ${step} discards the file, even if code catches it`, async () => {
    const fileSystem = new MemoryFileSystem({ t: `-<try { ${BIG.slice(2, -2)} } catch {}>-` });
    const calls: string[] = [];
    const act = (name: string) => () => {
      if (name === step) throw new Error("disk on fire");
      calls.push(name);
    };
    fileSystem.create = () => ({
      write: act("write"),
      commit: act("commit"),
      discard: act("discard"),
    });
    const error = await failure(new Expander({ fileSystem }).expandFile("t", { output: "o" }));
    assert.equal(error.reason, "disk on fire");
    assert.deepEqual(calls.filter((name) => name !== "write"), ["discard"]);
  });
}

Deno.test("outputs: partial and refused writes are continued", () => {
  const taken: number[] = [];
  let calls = 0;
  writeAll({
    writeSync(bytes) {
      if (++calls === 2) throw new Deno.errors.WouldBlock();
      taken.push(bytes[0]);
      return 1;
    },
  }, Uint8Array.of(1, 2, 3));
  assert.deepEqual(taken, [1, 2, 3]);
});

Deno.test("outputs: -i answers a line before the next is typed", async () => {
  for (const flags of Object.values(WAYS)) {
    using folder = new Folder();
    const child = folder.spawn([...command(), ...flags, "-i"]);
    const [stdout, keys] = [listen(child.stdout), child.stdin.getWriter()];
    for (
      const [line, total] of [["-<@n = 2>-a\n", "a\n"], ["-<.n *\n", "a\n"], ["3>-\n", "a\n6\n"]]
    ) {
      await keys.write(new TextEncoder().encode(line));
      await until("the answer", () => stdout.text === total);
    }
    await Promise.all([keys.close(), stdout.ended, child.stderr.cancel()]);
    assert.equal((await child.status).code, 0);
  }
});

Deno.test("outputs: a terminal is answered at once, and gets colour", needs("script"), async () => {
  using folder = new Folder();
  const line = `env -u NO_COLOR ${command().map((word) => `'${word}'`).join(" ")}`;
  const child = folder.spawn(["script", "-qec", line, "/dev/null"]);
  const [screen, keys] = [listen(child.stdout), child.stdin.getWriter()];
  await keys.write(new TextEncoder().encode("-<.6 * 7>-\n"));
  await until("the answer", () => screen.text.includes("42"));
  await keys.write(new TextEncoder().encode("-<.boom>-\n"));
  await Promise.all([screen.ended, child.status, child.stderr.cancel()]);
  await keys.close();
  assert(screen.text.includes("\x1b[1;31merror:"), screen.text);
});

Deno.test("outputs: standard output may not be appended to an input", async () => {
  using folder = new Folder({ t: "a" });
  const { code } = await folder.exec(["bash", "-c", '"$@" t >> t', "-", ...command()]);
  assert.deepEqual([code, folder.read("t")], [1, "a"]);
});

Deno.test("outputs: a macro that ends the process cannot pass an old file off as new", async () => {
  const { code, stderr } = await mucgly(["-o", "o"], { stdin: "\n-<Deno.exit(0)>-" });
  assert.match(stderr, /^<STDIN>:2:1: error: .*:exit/s);
  assert.equal(code, 1);
});

Deno.test("outputs: nothing of the console reaches standard output", async () => {
  const stdin =
    "a-<console.table([1]); console.count(); console.dir(2); console.group(3); console.info(4)>-";
  const { stdout, stderr } = await mucgly([], { stdin });
  assert.equal(stdout, "a");
  assert.match(stderr, /index.*default: 1\n2\n3\n4\n/s);
});
