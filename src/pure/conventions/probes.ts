// The probes: the small programs whose answers show an evaluator's convention. probing.ts runs them, in rounds. A later
// round is written in the spellings that earlier rounds found.
import { equal, type SExpr } from "../../core/data/sexpr.js";
import { type Construct, type Convention, type Reply, type SentProgram, SPELLINGS, type Trait } from "./convention.js";
import { template } from "./templates.js";

export interface Probe extends SentProgram {
  /** The value that shows that the evaluator has what is tried. A probe with none only asks what happens. */
  readonly expected?: SExpr;
}

export const bearsOut = ({ expected }: Probe, reply: Reply | undefined): boolean =>
  reply !== undefined && "value" in reply && (expected === undefined || equal(reply.value, expected));

/** A probe, with what is found if it is borne out. */
export type Alternative = Probe & { readonly finding: string };
/** For each topic, some alternatives in order of preference. A topic with none is not asked. */
export type Topics = Readonly<Record<string, readonly Alternative[]>>;

export const tried = (finding: string, form: string, expected?: string, ...definitions: string[]): Alternative => ({
  finding,
  form: template(form),
  definitions: definitions.map(template),
  ...(expected !== undefined && { expected: template(expected) }),
});

/** The same probe in each known spelling of a construct. */
const eachSpelling = (construct: Construct, form: (word: string) => string, expected: string): Alternative[] =>
  SPELLINGS[construct].map((word) => tried(word, form(word), expected));

/** Forms that may be true as a test. A quoted symbol is true in most Lisps, and the others serve those with booleans. */
const TRUE_FORMS = ["'t", "#t", "true", "t"];

const PASSED = {
  plain: (fn: string) => fn,
  quoted: (fn: string) => `'${fn}`,
  function: (fn: string) => `(function ${fn})`,
};

export const QUOTATION: Topics = { quote: [tried("quote", "'(a b)", "(a b)")] };

/** What is found is a form that is true as a test. */
export const CONDITIONALS: Topics = {
  cond: TRUE_FORMS.map((test) => tried(test, `(cond (${test} 'a))`, "a")),
  if: TRUE_FORMS.map((test) => tried(test, `(if ${test} 'a 'b)`, "a")),
};

/** What is known of an evaluator so far, and the probes that can be written with that. */
export class Probes {
  readonly spelling: Partial<Record<Construct | "true", string>> = {};
  /** The constructs that the evaluator knows by name, but that failed their probes. */
  readonly broken = new Set<Construct>();
  passing: Convention["passing"] = "unknown";

  /** `hasTopLevel` says that the evaluator reads one top-level form after another, and so may have `define`. */
  constructor(readonly hasTopLevel: boolean) {}

  basics(): Topics {
    // PicoLisp writes a function as `(quote (x) x)`.
    const lambdas = [...SPELLINGS.lambda, ...(this.hasTopLevel ? ["quote"] : [])];
    return {
      lambda: lambdas.map((lambda) => tried(lambda, `((${lambda} (x) x) 'a)`, "a")),
      car: eachSpelling("car", (car) => `(${car} '(a b))`, "a"),
      cdr: eachSpelling("cdr", (cdr) => `(${cdr} '(a b))`, "(b)"),
      cons: eachSpelling("cons", (cons) => `(${cons} 'a '(b))`, "(a b)"),
    };
  }

  /** A conditional with two branches, in the spelling that was found. */
  private choice(test: string, yes: string, no: string): string {
    const { spelling } = this;
    const usesCond = spelling.cond && !(spelling.if && this.broken.has("cond"));
    return usesCond ? `(cond (${test} ${yes}) (${spelling.true} ${no}))` : `(if ${test} ${yes} ${no})`;
  }

  /** A predicate must be false once and true once, since some Lisps give a true value for any unknown function. */
  predicate(construct: Construct, trueOf: string, falseOf: string): Alternative[] {
    if (this.spelling.true === undefined) return [];
    const form = (word: string): string =>
      this.choice(`(${word} ${falseOf})`, "'no", this.choice(`(${word} ${trueOf})`, "'yes", "'no"));
    return eachSpelling(construct, form, "yes");
  }

  tests(): Topics {
    return {
      eq: this.predicate("eq", "'a 'a", "'a 'b"),
      atom: this.predicate("atom", "'a", "'(a)"),
      null: this.predicate("null", "'()", "'(a)"),
      plus: eachSpelling("plus", (plus) => `(${plus} '2 '3)`, "5"),
    };
  }

  arithmetic(): Topics {
    return {
      difference: eachSpelling("difference", (word) => `(${word} '2 '3)`, "-1"),
      times: eachSpelling("times", (word) => `(${word} '2 '3)`, "6"),
      quotient: eachSpelling("quotient", (word) => `(${word} '-7 '2)`, "-3"),
      remainder: eachSpelling("remainder", (word) => `(${word} '-7 '2)`, "-1"),
      lessp: this.predicate("lessp", "'2 '3", "'2 '2"),
      numberp: this.predicate("numberp", "'2", "'a"),
    };
  }

  /** What is found is a way of passing, and then the word `funcall` if the call needs it. */
  passings(): Alternative[] {
    const { lambda } = this.spelling;
    return ["", "funcall"].flatMap((funcall) =>
      Object.entries(PASSED).map(([passing, passed]) =>
        tried(`${passing} ${funcall}`, `((${lambda} (g) (${funcall} g 'a)) ${passed(`(${lambda} (x) x)`)})`, "a"),
      ),
    );
  }

  /** The ways to give a function a name. Each recursion is tried on a forward reference. */
  functions(): Topics {
    const { lambda } = this.spelling;
    const identity = `(${lambda} (x) x)`;
    const defining = (construct: "define" | "defun", definition: string): Alternative[] =>
      this.hasTopLevel
        ? SPELLINGS[construct].map((word) =>
            tried(word, `(my${construct} 'a)`, "a", `(${word} my${construct} ${definition})`),
          )
        : [];
    return {
      label: [tried("label", `((label g ${identity}) 'a)`, "a")],
      letrec: [tried("letrec", `(letrec ((g (${lambda} (x) (h x))) (h ${identity})) (g 'a))`, "a")],
      labels: [tried("labels", "(labels ((g (x) (h x)) (h (x) x)) (g 'a))", "a")],
      define: defining("define", identity),
      defun: defining("defun", "(x) x"),
      functionp: this.passing === "plain" ? this.predicate("functionp", identity, "'a") : [],
    };
  }

  /** Programs on which Lisps differ. They have no expected value, and only ask what happens. */
  behaviour(): Topics {
    const { lambda, cons, eq, null: isNull } = this.spelling;
    const programs: Record<string, string | undefined> = {
      scope: this.scopeProbe(),
      dottedPairs: cons && `(${cons} 'a 'b)`,
      true: eq ? `(${eq} 'a 'a)` : isNull && `(${isNull} '())`,
      false: this.falseTest(),
      parameters: lambda && `((${lambda} (x y) y) 'a 'b)`,
      ...this.traitProbes(),
    };
    return Object.fromEntries(
      Object.entries(programs).map(([topic, form]) => [topic, form ? [tried(topic, form)] : []]),
    );
  }

  /** A function sees `x` bound to `lexical` where it is made, and to `dynamic` where it is called. */
  private scopeProbe(): string | undefined {
    const { lambda, label, eq, funcall = "" } = this.spelling;
    if (!lambda) return undefined;
    const rebinding = (call: string): string => `((${lambda} (x) ${call}) 'dynamic)`;
    const binding = (body: string): string => `((${lambda} (x) ${body}) 'lexical)`;
    if (this.passing !== "unknown") {
      const fn = PASSED[this.passing](`(${lambda} (y) x)`);
      return binding(`((${lambda} (g) ${rebinding(`(${funcall} g 'a)`)}) ${fn})`);
    }
    if (!label || !eq) return undefined;
    return binding(`((label g (${lambda} (y) ${this.choice(`(${eq} y 'a)`, "x", rebinding("(g 'a)"))})) 'b)`);
  }

  /** For each trait, its probe, or nothing if the evaluator lacks what the probe needs. */
  private traitProbes(): Record<Trait, string | undefined> {
    const { lambda, car, cons, eq, atom, pair, list, symbol, cond, true: truth } = this.spelling;
    const asTest = (test: string): string | undefined => truth && this.choice(test, "'yes", "'no");
    const atomTest = atom ?? pair ?? list ?? symbol;
    const falseTest = this.falseTest();
    const isAtom = (x: string) => (atom || (!pair && !list) ? asTest(x) : truth && this.choice(x, "'no", "'yes"));
    return {
      emptyListAsTest: asTest("'()"),
      emptyListIsAtom: atomTest && isAtom(`(${atomTest} '())`),
      missingArgument: lambda && `((${lambda} (x y) y) 'a)`,
      surplusArgument: lambda && `((${lambda} (x) x) 'a 'b)`,
      carOfAtom: car && `(${car} 'a)`,
      carOfEmptyList: car && `(${car} '())`,
      eqOfPairs: eq && cons && asTest(`(${eq} (${cons} 'a '()) (${cons} 'a '()))`),
      noTrueClause: falseTest && (cond ? `(cond (${falseTest} 'a))` : `(if ${falseTest} 'a)`),
    };
  }

  private falseTest(): string | undefined {
    const { eq, null: isNull } = this.spelling;
    return eq ? `(${eq} 'a 'b)` : isNull && `(${isNull} '(a))`;
  }
}
