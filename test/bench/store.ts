// The store and the server, at 10,000 and 100,000 records. With --quick, only the first.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Store } from "../../src/corpus/store.js";
import { idOf } from "../../src/experiments/record.js";
import { packagePath } from "../../src/host/package.js";
import { CLI, evalquote, measure, median, row, table, whole } from "./measure.js";

export async function benchStore({ quick }) {
  const folder = mkdtempSync(join(tmpdir(), "evalquote-bench-"));
  try {
    const seeds = join(folder, "seeds");
    evalquote(["check", packagePath("corpus/programs"), "--corpus", seeds]);
    const lines = evalquote(["corpus", "export", "--corpus", seeds]).stdout.trim().split("\n");
    const models = lines.map((line) => JSON.parse(line));
    const sizes = quick ? [10_000] : [10_000, 100_000];
    const columns = [];
    for (const size of sizes) columns.push(await figuresAt(size, models, join(folder, String(size))));
    table("The store and the server", "records", ...sizes.map(whole));
    for (const name of Object.keys(columns[0])) row(name, ...columns.map((figures) => whole(figures[name])));

    table("Checking one file into an empty store", "forms", "ms", "MB");
    for (const size of quick ? [2000] : [2000, 20_000]) {
      const text = Array.from({ length: size }, (_, i) => `cadr[(A B${i})]`).join("\n");
      const { ms, mb } = evalquote(["check", "-", "--corpus", join(folder, `forms-${size}`)], text);
      row(whole(size), whole(ms), whole(mb));
    }
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** The nth record: a bundled one under a new form, with a new alist for every ten. They are for size, and do not verify. */
function recordAt(n, models) {
  const model = models[n % models.length];
  const group = Math.floor(n / 10);
  const form = `λ[[n${n}]; ${model.form}][A]`;
  const record = {
    ...model,
    form,
    runs: model.runs.map((run) => ({ ...run, form })),
    bindings: `${models[group % models.length].bindings}g${group} = λ[[x]; x]\n`,
    created: new Date(1e12 + n).toISOString(),
  };
  return { ...record, id: idOf(record) };
}

async function timed(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

async function typical(work) {
  const times = [];
  for (let i = 0; i < 11; i++) times.push(await work(i));
  return median(times);
}

async function figuresAt(size, models, corpus) {
  const file = `${corpus}.jsonl`;
  for (let n = 0; n < size; n += 1000) {
    appendFileSync(
      file,
      Array.from({ length: 1000 }, (_, i) => `${JSON.stringify(recordAt(n + i, models))}\n`).join(""),
    );
  }
  const imported = evalquote(["corpus", "import", file, "--corpus", corpus]);
  rmSync(file);

  let next = size;
  const storeOne = async () => (await Store.open(corpus)).save([recordAt(10 * next++, models)]);
  const checkOne = (into) => evalquote(["check", "-e", `car[(A${next++})]`, "--corpus", into]).ms;
  const discarding = (command) => {
    const script = 'exec "$0" "$@" > /dev/null';
    const result = measure(["sh", "-c", script, process.execPath, CLI, "corpus", command, "--corpus", corpus]);
    if (result.status !== 0) throw new Error(`corpus ${command} failed: ${result.stderr}`);
    return { [`${command}, ms`]: result.ms, [`${command}, MB`]: result.mb };
  };
  return {
    "store one more, ms": await typical(() => timed(storeOne)),
    "`check` of one form, less the same into an empty store, ms": await typical(
      (i) => checkOne(corpus) - checkOne(`${corpus}-empty-${i}`),
    ),
    ...(await serverFigures(corpus, storeOne)),
    ...discarding("list"),
    ...discarding("export"),
    "import, ms": imported.ms,
    "import, MB": imported.mb,
  };
}

async function serverFigures(corpus, storeOne) {
  const start = performance.now();
  const server = spawn(process.execPath, [CLI, "serve", "--port", "0", "--corpus", corpus], { timeout: 120_000 });
  try {
    const [url] = String((await once(server.stdout, "data"))[0]).split("\n");
    const page = (query) =>
      timed(async () => {
        const { items } = await (await fetch(`${url}api/results?${query}`)).json();
        if (items.length === 0) throw new Error(`the page ${query} is empty`);
      });
    await page("");
    const status = `/proc/${server.pid}/status`;
    return {
      "server: first answer after start, ms": performance.now() - start,
      "server: filtered page, ms": await typical((i) => page(`verdict=agree&q=cons&page=${i + 1}`)),
      "server: the same just after a write, ms": await typical(async () => {
        await storeOne();
        return page("verdict=agree&q=cons");
      }),
      "server, MB": existsSync(status) ? Number(/VmHWM:\s*(\d+)/.exec(readFileSync(status, "utf8"))?.[1]) / 1024 : NaN,
    };
  } finally {
    server.kill();
  }
}
