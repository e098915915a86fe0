// Grades a command: finds its convention, checks that for what no Lisp may lack, and then runs the fixed programs, random
// ones, and int. The amount of work is fitted to how long the command takes to start.
import type { Progress } from "../../../core/host.js";
import { clip } from "../../../core/text/words.js";
import type { Convention } from "../../conventions/convention.js";
import type { WaitingEvaluator } from "../../conventions/evaluator.js";
import { template } from "../../conventions/templates.js";
import type { Term } from "../../translate/program.js";
import { workingFeatures } from "../credit.js";
import { type Feature, featureOf } from "../features.js";
import { implementedBy } from "../foreign.js";
import { type Fault, GRADING, type Grade } from "../report.js";
import { CommandExaminer, type Failure, tagsOfTerm } from "./examiner.js";
import { type Exercise, exerciseOf, gives, hasDottedConstant, shown, variantsOf } from "./exercise.js";
import { faultsInConvention } from "./lacks.js";
import { fixedPrograms, intAtWork, randomPrograms } from "./programs.js";

export interface CommandGrading {
  /** The convention that a teacher asks for. What it has and the command lacks is a fault. */
  readonly required?: Convention | undefined;
  readonly seed?: number | undefined;
  /** How many programs to generate. If it is not given, they stop when their share of the time is used. */
  readonly count?: number | undefined;
  /** In seconds, in place of the time that is fitted to the command's speed. */
  readonly timeout?: number | undefined;
  readonly onProgress?: ((progress: Progress) => void) | undefined;
}

/** The time for a grading, in milliseconds. It is 3.1 s for a command that starts in 10 ms, and 14.5 s for one of 200 ms. */
const timeFor = (startTime: number): number => 2500 + 60 * startTime;
/** How many milliseconds a small program may take. A fault that loops costs this much each time that it is met. */
const patienceFor = (startTime: number): number => 400 + 5 * startTime;
/** Random programs stop when this share of the time is gone, so that a late failure can still be shrunk. */
const SHARE_FOR_RANDOM = 0.6;
/** A busy machine must not let a Lisp pass untried. So the fixed programs may run over by this many times the whole time. */
const OVERTIME = 5;
/** A batch should take no more than this share of the time. */
const SHARE_FOR_BATCH = 0.125;
/** Random programs are made this many at a time, so that few are made in vain. */
const MADE_AT_ONCE = 100;
/** The most characters of a malformed answer that a report shows. */
const LONGEST_SHOWN = 200;

const ARGUMENTS = ["arguments", "each parameter is bound to the value of its own argument"] as const;
const VARIABLES = [
  "variables",
  "a variable gives the value of its innermost binding, for as long as that lasts",
] as const;
/** Each feature's name and advice, in words that hold for any Lisp. */
const IN_ANY_LISP: Readonly<Record<Feature, readonly [name: string, advice: string]>> = {
  QUOTE: ["quote", "a quotation gives its datum, which is printed just as it was read"],
  variables: VARIABLES,
  CAR: ["car", "it gives the first element of a list"],
  CDR: ["cdr", "it gives all of a list but its first element"],
  ATOM: ["atom", "the test tells every atom from every pair"],
  EQ: ["eq", "two atoms are equal just when they are the same"],
  CONS: ["cons", "it puts its first argument in front of its second, and changes neither"],
  arithmetic: ["arithmetic", "it is that of the integers"],
  LAMBDA: ["lambda", "a function's body is evaluated with each parameter bound to its argument's value"],
  arguments: ["evaluation of arguments", "each argument is evaluated exactly once, with the caller's variables"],
  COND: ["conditionals", "the tests are tried in order, and only the result of the first true one is evaluated"],
  "order of arguments": ARGUMENTS,
  "named functions": [
    "named functions",
    "a function that has a name can be called by it, from any other and from itself",
  ],
  "surplus arguments": ["surplus arguments", "a Lisp that ignores a surplus argument must always do so"],
  shadowing: VARIABLES,
  "dynamic binding": ["free variables", "a function sees the variables around it, by one rule of scope"],
  LABEL: ["local functions", "a local function can call itself, and sees the variables around it"],
  FUNCTION: [
    "functions as values",
    "a function can be passed and returned, and under lexical scope it keeps its variables",
  ],
  "repeated parameters": ARGUMENTS,
  "special names": ["names", "two names are the same only if all their letters are"],
};

/** Whether it reads `(a . b)` as a pair. A Lisp whose `cons` makes such pairs need have no notation for them. */
async function readsDots(
  evaluator: WaitingEvaluator,
  { dottedPairs, spelling: { cdr } }: Convention,
): Promise<boolean> {
  if (!dottedPairs || !cdr) return false;
  return gives(await evaluator.answerAlone({ form: template(`(${cdr} '(a . b))`) }), "B");
}

/** `name` is what the grade calls the command. It refuses a command that cannot be talked to. */
export async function gradeEvaluator(
  name: string,
  evaluator: WaitingEvaluator,
  options: CommandGrading,
): Promise<Grade> {
  const { required, seed = GRADING.seed, count = GRADING.countForCommand, timeout, onProgress } = options;
  const start = performance.now();
  onProgress?.({ label: "programs passed", done: 0 });
  const probed = await evaluator.probe();
  const { convention } = probed;
  const lacking = await faultsInConvention(evaluator, probed, required);
  const beforeStart = performance.now();
  await evaluator.answerAlone({ form: template("'a") });
  const startTime = performance.now() - beforeStart;
  const time = timeout === undefined ? timeFor(startTime) : 1000 * timeout;
  evaluator.waitAtMost(patienceFor(startTime) / 1000);
  // However long the probes took, some time is left for programs.
  const deadline = Math.max(start + time, performance.now() + time / 3);
  const examiner = new CommandExaminer(evaluator, deadline, time * SHARE_FOR_BATCH, () =>
    onProgress?.({ label: "programs passed", done: examiner.passed.length }),
  );
  const hasDots = await readsDots(evaluator, convention);
  const variants = variantsOf(convention);
  const seen = new Set<string>();
  function* exercisesOf(terms: readonly Term[], variant: Convention): Generator<Exercise> {
    for (const term of terms) {
      const exercise = hasDots || !hasDottedConstant(term) ? exerciseOf(term, variant) : undefined;
      const text = exercise && evaluator.textOf(exercise.program);
      if (!exercise || text === undefined || seen.has(text)) continue;
      seen.add(text);
      yield exercise;
    }
  }
  function* fixed(): Generator<Exercise> {
    const terms = fixedPrograms();
    yield* exercisesOf(terms, convention);
    // The variants get no closures. Guile 3.0.8, which is meant to pass, miscompiles a loop by letrec that passes on a
    // closure over its own parameter, so a fault of that kind alone is missed in a Lisp that also has define.
    const firstOrder = terms.filter(({ dialect }) => !dialect.funarg);
    for (const variant of variants) yield* exercisesOf(firstOrder, variant);
  }
  function* random(): Generator<Exercise> {
    for (let round = 0; round * MADE_AT_ONCE < count; round++) {
      const terms = randomPrograms(seed * count + round, Math.min(MADE_AT_ONCE, count - round * MADE_AT_ONCE));
      yield* exercisesOf(terms, variants[round % variants.length] ?? convention);
    }
  }

  const limits: Fault[] = [];
  const notTried = (feature: string, advice: string): number => limits.push({ feature, advice });
  const isSound = (): boolean => lacking.length + examiner.faults.length === 0;
  const fixedExercises = [...fixed()];
  let ranFixed = await examiner.examine(fixedExercises);
  if (!ranFixed && isSound() && timeout === undefined) {
    const untried = fixedExercises.filter((exercise) => !examiner.right.has(exercise));
    ranFixed = await examiner.examine(untried, deadline + OVERTIME * time);
  }
  const isCountGiven = options.count !== undefined && timeout === undefined;
  await examiner.examine(random(), isCountGiven ? Infinity : deadline - time * (1 - SHARE_FOR_RANDOM));
  // int would fail for any fault that is known already, and is too large to show it well.
  const [int] = isSound()
    ? intAtWork().flatMap((term) => exerciseOf(term, convention, !convention.dottedPairs) ?? [])
    : [];
  evaluator.waitAtMost(time / 1000);
  const ranInt = int !== undefined && (await examiner.examineAlone(int));
  if (isSound() && !ranFixed) notTried("time", "it was so slow that some of the fixed programs were not tried");
  if (isSound() && !int) notTried("int", "int was not tried, since it cannot be written in this Lisp");
  if (convention.dottedPairs && convention.spelling.cdr && !hasDots)
    notTried("dot notation", "it does not read (a . b) as a pair, so no program was written with one");

  const reportOf = ({ exercise: { program, expected }, reply }: Failure): Omit<Fault, "feature"> => {
    const report = shown(program, expected, reply, evaluator.textOf(program));
    return reply.isMalformed ? { ...report, got: clip(reply.printed.trim(), LONGEST_SHOWN) } : report;
  };
  const found = examiner.faults.map((failure): Fault => {
    const [feature, advice] = IN_ANY_LISP[featureOf(tagsOfTerm(failure.exercise.term))];
    return { feature, advice, ...reportOf(failure) };
  });
  // A known fault may be why a large program got no answer.
  for (const failure of isSound() ? examiner.limits : [])
    limits.push({
      feature: "large programs",
      advice: "this one got no answer, and no small one like it failed",
      ...reportOf(failure),
    });
  // With no fault confirmed, a program that failed in a batch is no evidence against a feature.
  const trials = fixedExercises
    .map((exercise) => ({ tags: tagsOfTerm(exercise.term), isRight: examiner.right.has(exercise) }))
    .filter(({ isRight }) => isRight || !isSound());
  const faulty = examiner.faults.map(({ exercise }) => featureOf(tagsOfTerm(exercise.term)));
  return {
    file: name,
    result: isSound() ? "passes" : "fails",
    dialect: "strict",
    implements: implementedBy(convention),
    faults: [...lacking, ...found],
    works: workingFeatures(trials, faulty, (feature) => IN_ANY_LISP[feature][0]),
    limits,
    passed: { programs: examiner.passed.length + Number(ranInt), int: ranInt },
    tolerates: [],
    borrowed: [],
    unused: [],
  };
}
