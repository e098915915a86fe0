// What the playground holds. Each starting point keeps a draft of its own, so opening an example overwrites nothing.
import { api, type Examples, Failure, type Program } from "../api.js";
import { programOf } from "../question.js";
import { fileName } from "../words.js";

export interface Draft {
  readonly source: string;
  /** Empty for whatever the text's comment says. */
  readonly dialect: string;
  readonly level: string;
  /** A bundled file's name, `OWN`, or empty for the dialect's own. */
  readonly interpreter: string;
  /** The text of the `OWN` interpreter, which is kept while others are tried. */
  readonly own: string;
}

export const OWN = "own";

const FIRST: Draft = {
  source: `# ff finds the first atom. Type -> for →, and lambda for λ.
ff[x] = [atom[x] → x; T → ff[car[x]]]

ff[((A B) C)] = A
`,
  dialect: "",
  level: "1",
  interpreter: "",
  own: "",
};

/** The part of an address that says where a draft began. */
export function originOf(query: URLSearchParams): string {
  const name = ["result", "example"].find((name) => query.get(name));
  return name ? `?${new URLSearchParams({ [name]: query.get(name) ?? "" })}` : "";
}

export interface Start {
  readonly origin: string;
  readonly examples: Examples;
  readonly original: Draft;
}

export async function startAt(origin: string, signal: AbortSignal): Promise<Start> {
  const query = new URLSearchParams(origin);
  const [id, name] = [query.get("result"), query.get("example")];
  const examples = await api.examples(signal);
  const from = (changes: Partial<Draft>): Start => ({ origin, examples, original: { ...FIRST, ...changes } });
  if (id) {
    const { source, interpreter = "" } = await programOf(await api.result(id, signal), signal);
    return from({ source, interpreter: OWN, own: interpreter });
  }
  if (!name) return from({});
  const example = examples.programs.find((file) => [file.name, fileName(file.name)].includes(name));
  if (!example) throw new Failure(`there is no example named ${name}`);
  return from({ source: example.text });
}

/** Storage can be full or forbidden. Then these still outlive a change of view. */
const unsaved = new Map<string, string>();

/** Whether the draft will outlive a reload. */
export function keep(origin: string, draft: Draft): boolean {
  const json = JSON.stringify(draft);
  try {
    localStorage.setItem(`draft${origin}`, json);
    unsaved.delete(origin);
    return true;
  } catch {
    unsaved.set(origin, json);
    return false;
  }
}

export function recall({ origin, original }: Start): Draft {
  try {
    const kept = JSON.parse(unsaved.get(origin) ?? localStorage.getItem(`draft${origin}`) ?? "{}") as object;
    return { ...original, ...Object.fromEntries(Object.entries(kept).filter(([, text]) => typeof text === "string")) };
  } catch {
    return original;
  }
}

export function programIn({ source, dialect, interpreter, own }: Draft, { interpreters }: Examples): Program {
  const text = interpreter === OWN ? own : interpreters.find(({ name }) => fileName(name) === interpreter)?.text;
  return { source, dialect: dialect || undefined, interpreter: text };
}
