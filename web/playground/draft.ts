// What the playground holds. Each starting point keeps a draft of its own, so opening an example overwrites nothing.

import { DIALECTS, LANGUAGES, type LanguageName, languageOf } from "../../src/core/request.js";
import type { Source } from "../../src/core/text/source.js";
import { hashOf } from "../../src/experiments/record.js";
import { numberIn } from "../address.js";
import { api, type Examples, HostError, MOST_LEVEL, type PageProgram } from "../api.js";
import { exampleText } from "../menus.js";
import { programOf } from "../question.js";
import { fileName } from "../words.js";

export interface Draft {
  readonly source: string;
  readonly language: LanguageName;
  /** Empty for whatever the text's comment says. */
  readonly dialect: string;
  readonly level: string;
  /** A bundled file's name, `OWN`, or empty for the dialect's own. */
  readonly interpreter: string;
  /** The text of the `OWN` interpreter, which is kept while others are tried. */
  readonly own: string;
}

export const OWN = "own";

const FIRST_TEXTS: Readonly<Record<LanguageName, string>> = {
  pure: `# ff finds the first atom. Type -> for →, and lambda for λ.
ff[x] = [atom[x] → x; T → ff[car[x]]]

ff[((A B) C)] = A
`,
  destructive: `# Reverses a list in place, by turning each cdr round.
reverse(u) <- turn(u, NIL)
turn(u, v) <- if(u, turn(cdr(u), rplacd(u, v)), v)

reverse('(A B C)) = (C B A)
`,
};

/** The address at which the first text is stepped, whatever the visitor has since typed in the playground. */
export const FIRST_STEPS = `/playground?${new URLSearchParams({ source: FIRST_TEXTS.pure })}&step`;

const FIRST: Draft = {
  source: FIRST_TEXTS.pure,
  language: "pure",
  dialect: "",
  level: "0",
  interpreter: "",
  own: "",
};

export const languageOfFile = (file: Source): LanguageName => languageOf({ files: [file] });

/** What a change of language changes. Only an untouched first text gives way to the other language's. */
export const inLanguage = (draft: Draft, language: LanguageName): Partial<Draft> => ({
  language,
  ...(language !== draft.language && { interpreter: "" }),
  ...(draft.source === FIRST_TEXTS[draft.language] && { source: FIRST_TEXTS[language] }),
});

/** The settings of a link that opens this draft. */
export function sharing({ source, language, dialect, level, interpreter, own }: Draft): Record<string, string> {
  const settings = { language, dialect, level, interpreter, own: interpreter === OWN ? own : "" };
  const changed = Object.entries(settings).filter(([name, text]) => text !== FIRST[name as keyof Draft]);
  return { source, ...Object.fromEntries(changed) };
}

/** Anyone can write a link, so a setting that the playground does not offer is passed over. */
function sharedIn(query: URLSearchParams): Draft {
  const oneOf = <T extends string>(name: string, offered: readonly T[]) =>
    offered.find((text) => text === query.get(name));
  return {
    source: query.get("source") ?? "",
    language: oneOf("language", LANGUAGES) ?? FIRST.language,
    dialect: oneOf("dialect", DIALECTS) ?? FIRST.dialect,
    level: String(numberIn(query, "level", 0, MOST_LEVEL)),
    interpreter: query.get("interpreter") ?? "",
    own: query.get("own") ?? "",
  };
}

/** The part of an address that says where a draft began. A link is too long for that, so it is kept under a short name. */
export function originOf(query: URLSearchParams): string {
  if (query.has("source")) {
    const shared = sharedIn(query);
    const link = hashOf(JSON.stringify(shared)).slice(0, 12);
    keep(`?shared=${link}`, shared);
    return `?link=${link}`;
  }
  const name = ["result", "example", "link"].find((name) => query.get(name));
  return name ? `?${new URLSearchParams({ [name]: query.get(name) ?? "" })}` : "";
}

export interface StartingDraft {
  readonly origin: string;
  readonly examples: Examples;
  readonly original: Draft;
}

export async function startAt(origin: string, signal: AbortSignal): Promise<StartingDraft> {
  const query = new URLSearchParams(origin);
  const id = query.get("result");
  const name = query.get("example");
  const examples = await api.examples(signal);
  const from = (changes: Partial<Draft>): StartingDraft => ({ origin, examples, original: { ...FIRST, ...changes } });
  if (id) {
    const { source, language, interpreter = "" } = await programOf(await api.result(id, signal), signal);
    return from({ source, language, interpreter: interpreter && OWN, own: interpreter });
  }
  if (query.has("link")) {
    const shared = recalled(`?shared=${query.get("link")}`, { ...FIRST, source: "" });
    const isOffered = shared.interpreter === OWN || programIn(shared, examples).interpreter !== undefined;
    return from({ ...shared, interpreter: isOffered ? shared.interpreter : "" });
  }
  if (!name) return from({});
  const example = examples.programs.find((file) => [file.name, fileName(file.name)].includes(name));
  if (!example) throw new HostError(`there is no example named ${name}`);
  return from({ source: exampleText(example), language: languageOfFile(example) });
}

/** Storage can be full or forbidden. Then these still outlive a change of view. */
const unsaved = new Map<string, string>();

/** Whether the draft will outlive a reload. */
export function keep(origin: string, draft: object): boolean {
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

export const recall = ({ origin, original }: StartingDraft): Draft => recalled(origin, original);

export function recalled<Texts extends object>(origin: string, original: Texts): Texts {
  try {
    const kept = JSON.parse(unsaved.get(origin) ?? localStorage.getItem(`draft${origin}`) ?? "{}") as object;
    return { ...original, ...Object.fromEntries(Object.entries(kept).filter(([, text]) => typeof text === "string")) };
  } catch {
    return original;
  }
}

export function programIn(
  { source, language, dialect, interpreter, own }: Draft,
  { interpreters }: Examples,
): PageProgram {
  const text = interpreter === OWN ? own : interpreters.find(({ name }) => fileName(name) === interpreter)?.text;
  return { source, language, dialect: (language === "pure" && dialect) || undefined, interpreter: text };
}
