import { proveLaws } from "../../../src/experiments/prove.js";
import { experiment } from "../../support/experiments.js";

export const settled = (text, options = {}) => [...experiment(proveLaws, text, { timeout: 20, ...options })];

export const answersTo = (text, options) => settled(text, options).map(({ answer }) => answer);

export const LISTS = `proper[v] = [atom[v] → eq[v; NIL]; T → proper[cdr[v]]]
join[x; y] = [atom[x] → y; T → cons[car[x]; join[cdr[x]; y]]]
back[x] = [atom[x] → NIL; T → join[back[cdr[x]]; cons[car[x]; NIL]]]
onto[x; y] = [atom[x] → y; T → onto[cdr[x]; cons[car[x]; y]]]
`;
