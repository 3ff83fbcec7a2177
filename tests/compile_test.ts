import assert from "node:assert/strict";
import { compile, Expander, MemoryFileSystem } from "../mod.ts";
import { failure } from "./support/library.ts";

Deno.test("compile: each render has variables of its own, over the options'", async () => {
  const page = await compile("-<.typeof seen>- -<const seen = a>--<@b++>--<.a + b>-", {
    variables: { a: 1, b: 10 },
  });
  assert.deepEqual(
    [page.renderSync({ a: 2 }), page.renderSync(), await page.render({ b: 20 })],
    ["undefined 13", "undefined 12", "undefined 22"],
  );
});

Deno.test("compile: renders share no module, command, diversion or hook", async () => {
  const fileSystem = new MemoryFileSystem({
    "m.js": "let n = 0; export const next = () => ++n + who",
    "p": "-<.next()>--<:undivert d>-",
  });
  const page = await compile(
    "-<:source m.js>--<:include p>--<:divert d>-x-<:end>--<:hook [ ]>-[.next()]",
    { fileSystem },
  );
  assert.deepEqual([..."abcd"].map((who) => page.renderSync({ who })), [
    "1a2a",
    "1b2b",
    "1c2c",
    "1d2d",
  ]);
});

Deno.test("compile: renders side by side do not mix", async () => {
  const page = await compile(
    "-<:define f>--<await pause(n); Mucgly.write(n)>--<:end>--<:for i of [1, 2]>--<const m = n>--<.f()>--<.m>--<:end>-",
    { variables: { pause: (ms: number) => new Promise((resolve) => setTimeout(resolve, ms)) } },
  );
  for (const _ of ["first renders", "compiled ones"]) {
    assert.deepEqual(await Promise.all([5, 1, 3].map((n) => page.render({ n }))), [
      "5555",
      "1111",
      "3333",
    ]);
  }
});

Deno.test("compile: errors have their place, and leave the template usable", async () => {
  assert.match((await failure(compile("important\n-<:if 1>-"))).message, /^<TEXT>:2:1: Unclosed/);
  const page = await compile("\n -<.wait ? Promise.resolve(1) : o.k>-", {
    variables: { wait: false },
  });
  for (const _ of ["first render", "compiled"]) {
    assert.throws(
      () => page.renderSync({ wait: true }),
      /^MucglyError: <TEXT>:2:2: This template waits/,
    );
    assert.match((await failure(page.render())).message, /^<TEXT>:2:33: o is not defined/);
    assert.equal(page.renderSync({ o: { k: 2 } }), "\n 2");
  }
});

Deno.test("compile: code may change the hooks", async () => {
  const fileSystem = new MemoryFileSystem({
    "h.js": "function swap() { Mucgly.sethook('[', ']') }",
  });
  const own = await compile("-<if (n) Mucgly.sethook('[', ']')>-[.n]-<.n>-");
  assert.deepEqual([0, 0, 1].map((n) => own.renderSync({ n })), ["[.n]0", "[.n]0", "1-<.n>-"]);
  const helped = await compile("-<:source h.js>--<swap>-[.n]-<", { fileSystem });
  assert.deepEqual([1, 2].map((n) => helped.renderSync({ n })), ["1-<", "2-<"]);
  const late = await compile("-<:source h.js>--<n && swap()>-[.n]", { fileSystem });
  assert.equal(late.renderSync({ n: 0 }), "[.n]");
  assert.equal(late.renderSync({ n: 1 }), "1");
});

Deno.test("compile: line endings, passes and :exit are as in expand", async () => {
  const page = await compile("-<#.@n>-\r\n-<Mucgly.puts(@n = 1)>--<:exit>-no", { multipass: true });
  assert.deepEqual([page.renderSync(), page.renderSync()], ["1\r\n1\r\n", "1\r\n1\r\n"]);
});

Deno.test("a defined block can be called from the host without end", async () => {
  const kept: Record<string, (n: number) => unknown> = {};
  await new Expander({ variables: { kept } }).expand(
    "-<:define f(n)>-[-<.n>-]-<:end>--<:define g(n)>--<.await n>--<:end>--<Object.assign(kept, { f, g })>-",
  );
  for (let n = 0; n < 20_000; n++) {
    assert.deepEqual([kept.f(n), await kept.g(n)], [`[${n}]`, `${n}`]);
  }
});
