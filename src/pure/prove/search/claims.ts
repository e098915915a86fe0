// Ways of taking terms and claims apart, and putting them together.
import { type Application, argsOf, type Claim, type Equality, type Expression, isCall } from "../kernel/expressions.js";

export const upTo = (count: number): number[] => Array.from({ length: count }, (_, i) => i);

export function subterms(term: Expression): Expression[] {
  const found: Expression[] = [];
  const visit = (part: Expression): void => {
    found.push(part);
    if (typeof part === "object") for (let i = 1; i < part.length; i++) visit(part[i] as Expression);
  };
  visit(term);
  return found;
}

export const callsIn = (term: Expression): Application[] => subterms(term).filter(isCall);

export const variablesIn = (term: Expression): number[] => [
  ...new Set(subterms(term).filter((part) => typeof part === "number")),
];

export const termsOf = ({ given, show }: Claim): Expression[] => [...show, ...given].flat();

export const functionsIn = (terms: readonly Expression[]): Set<string> =>
  new Set(terms.flatMap(callsIn).map(([fn]) => fn));

export const keyOf = (thing: Expression | Claim | readonly Equality[]): string => JSON.stringify(thing);

/** A constant that is consed on, as the S of a number is, costs nothing. */
export function sizeOf(term: Expression): number {
  if (typeof term !== "object") return 1;
  const args = argsOf(term).filter((arg) => term[0] !== "cons" || typeof arg !== "string");
  return args.reduce((sum: number, arg) => sum + sizeOf(arg), 1);
}

export function substitute(term: Expression, replace: (variable: number) => Expression): Expression {
  if (typeof term !== "object") return typeof term === "number" ? replace(term) : term;
  return [term[0], ...argsOf(term).map((arg) => substitute(arg, replace))];
}

/** The claim with its variables numbered in order of appearance, so that the same one always has the same text. */
export function claimOf(given: readonly Equality[], show: readonly Equality[]): Claim {
  const order = variablesIn(["", ...[...show, ...given].flat()]);
  const renumbered = (equalities: readonly Equality[]): Equality[] =>
    equalities.map(
      (sides) => sides.map((side) => substitute(side, (variable) => order.indexOf(variable))) as unknown as Equality,
    );
  const distinct = new Map(renumbered(given).map((sides) => [keyOf([sides]), sides]));
  return {
    variables: order.length,
    given: [...distinct.keys()].sort().map((key) => distinct.get(key) as Equality),
    show: renumbered(show),
  };
}

/** Whether it is given that a call has some value, which is how a claim about a partial function starts. */
export const isDirected = ({ given }: Claim): boolean => given.some(([, value]) => typeof value !== "string");

/** Each way of changing one place in a term. `parent` is the call that the place is an argument of. */
export function edits(
  term: Expression,
  change: (part: Expression, parent: Application, position: number) => Expression[],
): Expression[] {
  if (typeof term !== "object") return [];
  return argsOf(term).flatMap((arg, i) =>
    [...change(arg, term, i), ...edits(arg, change)].map((other) => term.with(i + 1, other) as unknown as Expression),
  );
}

/** Whether what one claim shows comes from what another shows, by putting terms for its variables. */
export function isInstance(special: Claim, general: Claim): boolean {
  const [sides, patterns] = [special.show.flat(), general.show.flat()];
  return [sides, sides.toReversed()].some((terms) => {
    const bound = new Map<number, string>();
    const matches = (pattern: Expression, term: Expression | undefined): boolean => {
      if (typeof pattern === "number")
        return (
          term !== undefined && (bound.get(pattern) ?? bound.set(pattern, keyOf(term)).get(pattern)) === keyOf(term)
        );
      return typeof pattern === "string"
        ? pattern === term
        : typeof term === "object" && pattern.every((part, i) => matches(part, term[i]));
    };
    return patterns.every((pattern, i) => matches(pattern, terms[i]));
  });
}

/** That `more` has the value of `less`. Each call in `less` is given by itself, so that its computation can be a measure. */
export function flattened(variables: number, premises: readonly Equality[], less: Expression, more: Expression): Claim {
  const given: Equality[] = [];
  const named = (term: Expression): Expression => {
    if (typeof term !== "object") return term;
    const inner: Expression = [term[0], ...term.slice(1).map(named)];
    return callsIn(inner).length === 0 ? inner : variables + given.push([inner, variables + given.length]) - 1;
  };
  const value = named(less);
  return { variables: variables + given.length, given: [...given, ...premises], show: [[more, value]] };
}
