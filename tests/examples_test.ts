/** Runs each row of the table in examples/README.md. */
import assert from "node:assert/strict";
import { join, posix } from "node:path";
import { parseAllDocuments } from "yaml";
import { needs, readTree, ROOT } from "./support/cli.ts";
import { Folder } from "./support/shared_cli.ts";

const EXAMPLES = join(ROOT, "examples");
const table = Deno.readTextFileSync(join(EXAMPLES, "README.md"));
const rows = [...table.matchAll(/^\| `(\w+)`.*`mucgly (.*)`/gm)];
const expected = (name: string) => readTree(join(EXAMPLES, name, "expected"));
const wordsOf = (args: string) => args.replaceAll("'", "").split(" ");

Deno.test("examples: the table lists them all", () => {
  const folders = [...Deno.readDirSync(EXAMPLES)].filter((entry) => entry.isDirectory);
  assert.deepEqual(rows.map(([, name]) => name).sort(), folders.map(({ name }) => name).sort());
});

for (const [, name, args] of rows) {
  Deno.test(`examples: ${name}`, needs(...args.match(/clang-format/) ?? []), async () => {
    const files = Object.entries(readTree(join(EXAMPLES, name)));
    const sources = Object.fromEntries(files.filter(([path]) => !path.startsWith("expected/")));
    using folder = new Folder(sources);
    const { code, stdout, stderr } = await folder.mucgly(wordsOf(args));
    assert.deepEqual([code, stdout, stderr], [0, "", ""]);
    assert.deepEqual(readTree(folder.path), { ...sources, ...expected(name) });
  });
}

Deno.test(
  "examples: the C compiles, and its checksum is the standard one",
  needs("cc"),
  async () => {
    using folder = new Folder({
      ...expected("registers"),
      ...expected("c_calls"),
      ...expected("many_files"),
    });
    const { stdout, stderr } = await folder.exec([
      "sh",
      "-c",
      "cc -Wall -include uart.h *.c && ./a.out",
    ]);
    assert.deepEqual([stdout, stderr], ["f4\n", ""]);
  },
);

Deno.test("examples: the manifests are valid YAML", () => {
  const documents = parseAllDocuments(
    new TextDecoder().decode(expected("kubernetes")["deploy.yaml"]),
  );
  assert.deepEqual(
    documents.map((document) => document.toJS().spec.template.spec.containers[0].env[0].value),
    ["no", "orders: new"],
  );
});

Deno.test("examples: every link of the site resolves, and each page is linked to", () => {
  const pages = new Map(
    Object.entries(expected("site")).map((
      [path, bytes],
    ) => [path, new TextDecoder().decode(bytes)]),
  );
  const reached = new Set<string>();
  for (const [path, html] of pages) {
    for (const [, file, anchor] of html.matchAll(/href="([^"#]*)#?([^"]*)"/g)) {
      const target = file ? posix.join(posix.dirname(path), file) : path;
      assert(pages.get(target)?.includes(anchor && `id="${anchor}"`), `${path}: ${file}#${anchor}`);
      if (file) reached.add(target);
    }
  }
  assert.equal(reached.size, 3);
});

Deno.test("examples: the chart reads back as its layers meant it", () => {
  const [config, deployment] = Object.values(expected("chart"))
    .map((bytes) =>
      parseAllDocuments(new TextDecoder().decode(bytes), { version: "1.1" })[0].toJS()
    );
  const labels = { "app.kubernetes.io/name": "shop", "app.kubernetes.io/instance": "blue" };
  assert.deepEqual(config.metadata, { name: "shop-blue", labels });
  assert.deepEqual(config.data, { motd: "Welcome.\nBackups are in C:\\\\backups.\n" });
  assert.deepEqual([deployment.spec.replicas, deployment.spec.selector], [3, {
    matchLabels: labels,
  }]);
  assert.deepEqual(deployment.spec.template.spec.containers, [{
    name: "shop",
    image: "example/shop:1.10",
    ports: [{ name: "http", containerPort: 8080 }],
    env: [
      { name: "COUNTRY", value: "no" },
      { name: "GREETING", value: "hello: world" },
      { name: "AGENT", value: "007" },
    ],
    resources: { limits: { cpu: "250m", memory: "1Gi" } },
  }]);
});

Deno.test("examples: the protocol's code packs and unpacks a message", needs("cc"), async () => {
  using folder = new Folder({
    ...expected("protocol"),
    "main.c": `#include <stdio.h>
      #include "generated/station.h"
      int main(void) {
        struct station_reading sent = { 0x01020304, -25, 60 }, got;
        uint8_t bytes[STATION_READING_SIZE];
        station_reading_pack(&sent, bytes);
        station_reading_unpack(&got, bytes);
        for (int i = 0; i < STATION_READING_SIZE; i++) printf("%02x", bytes[i]);
        printf(" %x %d %d", got.uptime, got.air_temperature, got.humidity);
      }`,
  });
  const { stdout, stderr } = await folder.exec([
    "sh",
    "-c",
    "cc -Wall main.c generated/*.c && ./a.out",
  ]);
  assert.deepEqual([stdout, stderr], ["04030201e7ff3c 1020304 -25 60", ""]);
});

Deno.test(
  "examples: CI notices a message that has left the protocol",
  needs("clang-format"),
  async () => {
    using folder = new Folder({ ...readTree(join(EXAMPLES, "protocol")), ...expected("protocol") });
    const check = [...wordsOf(rows.find(([, name]) => name === "protocol")![2]), "--diff"];
    const fresh = await folder.mucgly(check);
    assert.deepEqual([fresh.code, fresh.stdout, fresh.stderr], [0, "", ""]);
    const xml = folder.read("station.xml");
    folder.write("station.xml", xml.replace(/<message name="I2C.*?<\/message>/s, ""));
    const { code, stderr } = await folder.mucgly(check);
    assert.equal(code, 3);
    assert.match(stderr, /i2c_fault.c: no longer made\n.*i2c_fault.h: no longer made\n/);
  },
);
