// Makes variants of the bundled interpreters, by substitution on their text.
import { readFileSync } from "node:fs";

/** Edits the interpreter of a dialect: each `from` is replaced by the `to` after it. A last odd text is added. */
export const editing =
  (dialect: string) =>
  (...texts: string[]): string => {
    const added = texts.length % 2 === 1 ? texts.pop() : "";
    const name = dialect === "strict" ? "int" : dialect;
    let text = readFileSync(`corpus/interpreters/${name}.mx`, "utf8");
    for (let i = 0; i < texts.length; i += 2) {
      if (text.split(texts[i]).length !== 2) throw new Error(`${name} does not hold this just once: ${texts[i]}`);
      text = text.replace(texts[i], texts[i + 1]);
    }
    return `${text.includes("# dialect:") ? "" : `# dialect: ${dialect}\n`}${text}\n${added}\n`;
  };

export const edit = editing("strict");

export const CAR = "eq[fn; CAR] → caar[x]";
export const CDR = "eq[fn; CDR] → cdar[x]";
export const CONS = "eq[fn; CONS] → cons[car[x]; cadr[x]]";
export const ATOM = "eq[fn; ATOM] → atom[car[x]]";
export const EQ = "eq[fn; EQ] → eq[car[x]; cadr[x]]";
export const NAMED = "T → apply[eval[fn; a]; x; a]";
export const BIND = "pairlis[cadr[fn]; x; a]";
export const LAMBDA = "eq[car[fn]; LAMBDA] → eval";
export const LABEL = "eq[car[fn]; LABEL] → apply";
export const LABELLED = "cons[cons[cadr[fn]; caddr[fn]]; a]";
export const VARIABLE = "atom[e] → cdr[assoc[e; a]]";
export const QUOTE = "eq[car[e]; QUOTE] → cadr[e]";
export const COND = "eq[car[e]; COND] → evcon[cdr[e]; a]";
export const CALL = "T → apply[car[e]; evlis[cdr[e]; a]; a]];";
export const TEST = "eval[caar[c]; a] →";
export const RESULT = "eval[cadar[c]; a]";
export const NEXT = "T → evcon[cdr[c]; a]";
export const ARGUMENT = "eval[car[m]; a]";
export const EVLIS = "null[m] → NIL";
export const PAIRED = "null[x] → a";
export const PAIRLIS = "cons[cons[car[x]; car[y]]; pairlis[cdr[x]; cdr[y]; a]]";
export const FOUND = "equal[caar[a]; x] → car[a]";

/** int with one more clause, in front of `place`. */
export const before = (place: string, clause: string, ...added: string[]) =>
  edit(place, `${clause}; ${place}`, ...added);

export const unary = (n: number) => `(${"I ".repeat(n)})`;
export const LENGTHS = `longer[p; q] = [atom[p] → F; atom[q] → T; T → longer[cdr[p]; cdr[q]]]
take[p; q] = [atom[p] ∨ atom[q] → NIL; T → cons[car[p]; take[cdr[p]; cdr[q]]]]
drop[p; q] = [atom[p] ∨ atom[q] → p; T → drop[cdr[p]; cdr[q]]]`;
export const HAS = "has[k; b] = [null[b] → F; eq[caar[b]; k] → T; T → has[k; cdr[b]]]";
export const WITHOUT = "without[k; b] = [null[b] → NIL; eq[caar[b]; k] → cdr[b]; T → cons[car[b]; without[k; cdr[b]]]]";
export const each = <T>(items: T[], make: (item: T) => [string, string]) => Object.fromEntries(items.map(make));
