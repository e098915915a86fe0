// A proof as a person would write it. Steps that only follow the definitions, or keep track of domains, go unsaid.

import { cons } from "../../core/data/sexpr.js";
import type { Reasoning } from "../../core/proof/answer.js";
import { NOWHERE } from "../../core/text/source.js";
import { allOf, counted } from "../../core/text/words.js";
import type { Dialect } from "../syntax/dialect.js";
import { showNode } from "../syntax/print-m.js";
import { call, conditional, constant, type Form, lambda, type Name, named, variable } from "../syntax/tree.js";
import {
  argsOf,
  type CaseSplit,
  type Claim,
  type Equality,
  type Expression,
  type Proof,
} from "./kernel/expressions.js";
import { stepsOf } from "./search/certificate.js";
import { callsIn, isDirected, substitute, variablesIn } from "./search/claims.js";
import type { Found } from "./search/law.js";
import type { Lemma, Theory } from "./search/theory.js";

const LETTERS = ["X", "Y", "Z", "U", "V", "W"];

export class OutlineWriter {
  constructor(
    private readonly theory: Theory,
    private readonly dialect: Dialect,
  ) {}

  private formOf(term: Expression, env: readonly Form[]): Form {
    if (typeof term !== "object") return typeof term === "number" ? (env[term] as Form) : constant(term);
    const [op, first, second] = term as readonly [string, Expression, Expression];
    if (op === "let")
      return call(lambda([`V${env.length}`], this.formOf(second, [...env, variable(`V${env.length}`)])), [
        this.formOf(first, env),
      ]);
    const args = argsOf(term).map((arg) => this.formOf(arg, env));
    const [p, yes, no] = args as [Form, Form, Form];
    const helper = this.theory.definitions.get(op);
    if (helper && !this.theory.isRecursive(op)) return this.formOf(helper.body, args);
    if (op === "bottom") return call(named("CAR"), [constant("UNDEFINED")]);
    if (op === "if")
      return conditional([
        { test: p, result: yes },
        { test: constant("T"), result: no },
      ]);
    if (op === "cons" && p.kind === "constant" && yes.kind === "constant") return constant(cons(p.value, yes.value));
    return call(named(op.toUpperCase(), NOWHERE), args);
  }

  /** Writes terms over a claim's variables. One that stands for the value of a call is written as that call. */
  private writing({ variables, given }: Claim, names: readonly Name[] = []): (term: Expression) => string {
    const free = LETTERS.filter((name) => !names.includes(name) && !this.theory.functions.has(name));
    const env: Form[] = Array.from({ length: variables }, (_, i) =>
      variable(names[i] ?? free[i - names.length] ?? `X${i}`),
    );
    const definitions = definitionsIn(given);
    const expanded = (term: Expression, depth = 0): Expression =>
      substitute(term, (v) =>
        definitions.has(v) && depth < 9 ? expanded(definitions.get(v) as Expression, depth + 1) : v,
      );
    return (term) => showNode(this.formOf(expanded(term), env), this.dialect);
  }

  /** A claim as a law that a user could write. */
  lawOf(claim: Claim, names?: readonly Name[]): string {
    const text = this.writing(claim, names);
    const [[left, right]] = claim.show as [Equality];
    const definitions = definitionsIn(claim.given);
    const inside = (term: Expression): number[] =>
      variablesIn(term).flatMap((v) => [
        v,
        ...(definitions.has(v) ? variablesIn(definitions.get(v) as Expression) : []),
      ]);
    const conditions = claim.given.flatMap(([term, value]) => {
      if (typeof value === "number" && definitions.get(value) === term && inside(right).includes(value)) return [];
      return value === "T"
        ? text(term)
        : value === this.theory.falsity
          ? `~${text(term)}`
          : `equal[${text(term)}; ${text(value)}]`;
    });
    const isPartial = variablesIn(right).some((v) => definitions.has(v));
    const sides = isPartial ? `${text(right)} ⊑ ${text(left)}` : `${text(left)} ≡ ${text(right)}`;
    return conditions.length > 0 ? `${sides} when ${conditions.join(" ∧ ")}` : sides;
  }

  outlineOf({ lemmas, main }: Found, variables: readonly Name[], earlier: ReadonlyMap<Lemma, string>): Reasoning[] {
    const needed = new Set(main);
    for (const { proof } of needed) {
      for (const step of stepsOf(proof as Proof)) {
        const used = step[0] === "use" ? this.theory.tried[step[1]] : undefined;
        if (used && used.kind !== "domain" && !earlier.has(used)) needed.add(used);
      }
    }
    const found = [...needed].filter((lemma) => !main.includes(lemma));
    const proofOf = (lemma: Lemma, names?: readonly Name[]): Reasoning => {
      const { claim, group } = lemma;
      const text = this.writing(claim, names);
      const reasonsIn = ({ steps }: Proof): string[] => [
        ...new Set(
          steps.flatMap(([rule, id, ...values]) => {
            const used = rule === "use" ? this.theory.tried[id] : undefined;
            if (used === lemma)
              return `the hypothesis for ${values
                .filter((_, i) => !definitionsIn(claim.given).has(i))
                .map(text)
                .join(", ")}`;
            if (!used || used.kind === "domain") return [];
            return found.includes(used)
              ? `lemma ${found.indexOf(used) + 1}`
              : (earlier.get(used) ?? "the law, at a smaller computation");
          }),
        ),
      ];
      const said = ([x, y]: CaseSplit<Expression>, answer: boolean): string =>
        y === undefined
          ? `${text(x)} is ${answer ? "an atom" : "a pair"}`
          : `${text(x)} is ${answer ? "" : "not "}${text(y)}`;
      const casesOf = ({ cases }: Proof): Reasoning[] =>
        (cases ? [true, false] : []).map((answer) => {
          const proof = (answer ? cases?.yes : cases?.no) as Proof;
          const reasons = reasonsIn(proof);
          const isPlain = stepsOf(proof).length === 0 || reasonsIn({ steps: stepsOf(proof) }).length === 0;
          const why = isPlain
            ? " by the definitions."
            : reasons.length > 0
              ? ` by ${allOf(reasons)}${proof.cases ? ", and" : "."}`
              : "";
          return {
            text: `If ${said(cases?.of as CaseSplit<Expression>, answer)}:${why}`,
            ...(!isPlain && proof.cases && { parts: casesOf(proof) }),
          };
        });
      const proof = lemma.proof as Proof;
      const isInductive = stepsOf(proof).some(
        ([rule, id]) => rule === "use" && group.some((member) => member.id === id),
      );
      const computation =
        isDirected(claim) && claim.given.find(([term]) => callsIn(term).some(([fn]) => this.theory.isRecursive(fn)));
      const measure = computation
        ? `LISP-induction on the computation of ${text(computation[0])}`
        : `induction on ${text(proof.cases?.of[0] ?? "NIL")}`;
      const methods = [...(isInductive ? [measure] : proof.cases ? ["cases"] : []), ...reasonsIn(proof)];
      return { text: `By ${methods.length > 0 ? allOf(methods) : "the definitions"}.`, parts: casesOf(proof) };
    };
    const headed = (heading: string, lemma: Lemma, names?: readonly Name[]): Reasoning => {
      const { text, parts = [] } = proofOf(lemma, names);
      return { text: `${heading}${this.lawOf(lemma.claim, names)}`, parts: [{ text, parts }] };
    };
    const domains = lemmas.filter(({ kind }) => kind === "domain").length;
    return [
      ...main.map((lemma) => (main.length > 1 ? headed("", lemma, variables) : proofOf(lemma, variables))),
      ...found.map((lemma, i) => headed(`Lemma ${i + 1}: `, lemma)),
      ...(domains > 0
        ? [
            {
              text: `It also rests on ${counted(domains, "lemma")} about where functions have values, and of what kind.`,
            },
          ]
        : []),
    ];
  }
}

function definitionsIn(given: readonly Equality[]): Map<number, Expression> {
  return new Map(
    given
      .toReversed()
      .flatMap(([term, value]) =>
        typeof value === "number" && !variablesIn(term).includes(value) ? [[value, term] as const] : [],
      ),
  );
}
