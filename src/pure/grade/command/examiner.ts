// Differential testing of a command. Starting a process is slow, so exercises are sent in batches, and so are the
// candidates for shrinking. A failure in a batch may be another program's doing, so it counts only if a new process
// repeats it.
import type { CommandReply, WaitingEvaluator } from "../../conventions/evaluator.js";
import { simplerPrograms } from "../../random-testing/shrink.js";
import type { Term } from "../../translate/program.js";
import { accountsFor, featureOf, hasAll, type Tag, tagsOf } from "../features.js";
import { type Exercise, exerciseOf, gives, inBatch } from "./exercise.js";

/** An exercise that the command got wrong in a process of its own. */
export interface Failure {
  readonly exercise: Exercise;
  readonly reply: CommandReply;
}

/** A program of no more characters, as it is sent, and no more steps than these is within any Lisp's limits. */
const SMALL = { characters: 400, steps: 40 };
/** A command that dies at each error needs a process for each failure, so batches start small, and grow while they are quick. */
const FIRST_BATCH = 8;
const LARGEST_BATCH = 256;
const BATCH_GROWTH = 3;
/** The most candidates that are considered in one step of shrinking. */
const MOST_CANDIDATES = 300;
/** After this many large programs with no answer, no more are reported. */
const MOST_LIMITS = 2;

export const tagsOfTerm = ({ form, alist }: Term): Set<Tag> => tagsOf({ form, bindings: alist });

export class CommandExaminer {
  readonly faults: Failure[] = [];
  /** Programs that got no answer, and that could not be made small. */
  readonly limits: Failure[] = [];
  /** The tags of each program that it got right. */
  readonly passed: Set<Tag>[] = [];
  /** The exercises that it got right in a batch. */
  readonly right = new Set<Exercise>();
  private serial = 0;
  private batchSize = FIRST_BATCH;

  /** `deadline` is by `performance.now()`. A batch should take no more than `batchTime` milliseconds. */
  constructor(
    private readonly evaluator: WaitingEvaluator,
    private readonly deadline: number,
    private readonly batchTime: number,
    private readonly onProgress: () => void,
  ) {}

  /** Runs exercises until the given time, and says whether it got through them all. */
  async examine(exercises: Iterable<Exercise>, until = this.deadline): Promise<boolean> {
    let batch: Exercise[] = [];
    for (const exercise of exercises) {
      if (performance.now() > until) return false;
      if (!this.mayBeKnown(exercise)) batch.push(exercise);
      if (batch.length < this.batchSize) continue;
      await this.examineBatch(batch);
      batch = [];
    }
    if (batch.length > 0) await this.examineBatch(batch);
    return true;
  }

  /** Runs one exercise in a process of its own, and says whether the command got it right. */
  async examineAlone(exercise: Exercise): Promise<boolean> {
    const failure = await this.confirmed(exercise);
    if (failure) this.keep(await this.shrunk(failure));
    return failure === undefined;
  }

  private async examineBatch(batch: readonly Exercise[]): Promise<void> {
    const start = performance.now();
    const missed = await this.missedIn(batch);
    const fitting = Math.floor((batch.length * this.batchTime) / (performance.now() - start));
    const grown = missed.length > 0 ? this.batchSize : this.batchSize * BATCH_GROWTH;
    this.batchSize = Math.max(FIRST_BATCH, Math.min(grown, fitting, LARGEST_BATCH));
    this.passed.push(...batch.filter((each) => !missed.includes(each)).map(({ term }) => tagsOfTerm(term)));
    for (const each of batch) if (!missed.includes(each)) this.right.add(each);
    this.onProgress();
    for (const exercise of missed) {
      // Lack of time must not let a faulty command pass.
      if (this.faults.length > 0 && performance.now() > this.deadline) return;
      if (!this.isAccountedFor(exercise)) await this.examineAlone(exercise);
    }
  }

  private async missedIn(batch: readonly Exercise[]): Promise<Exercise[]> {
    const replies = await this.evaluator.answerAll(batch.map((each) => inBatch(each, this.serial++)));
    return batch.filter(({ expected }, i) => !gives(replies[i], expected));
  }

  private async confirmed(exercise: Exercise): Promise<Failure | undefined> {
    const reply = await this.evaluator.answerAlone(exercise.program);
    return gives(reply, exercise.expected) ? undefined : { exercise, reply };
  }

  /** Whether a program has every tag of some known fault's program, so that it may fail for the same reason. */
  private mayBeKnown({ term }: Exercise): boolean {
    return this.faults.some(({ exercise }) => hasAll(tagsOfTerm(term), tagsOfTerm(exercise.term)));
  }

  private isAccountedFor(exercise: Exercise): boolean {
    const tags = tagsOfTerm(exercise.term);
    const isExplainedBy = (fault: Failure): boolean => accountsFor(tagsOfTerm(fault.exercise.term), tags, this.passed);
    return this.mayBeKnown(exercise) || this.faults.some(isExplainedBy);
  }

  private lengthOf({ program }: Exercise): number {
    return this.evaluator.textOf(program).length;
  }

  /** A wrong or malformed value is always a fault. No answer is one only if the program is small. */
  private isFault({ exercise, reply }: Failure): boolean {
    if ("value" in reply || reply.isMalformed) return true;
    return this.lengthOf(exercise) <= SMALL.characters && exercise.steps <= SMALL.steps;
  }

  private keep(failure: Failure): void {
    const feature = ({ exercise }: Failure): string => featureOf(tagsOfTerm(exercise.term));
    if (!this.isFault(failure)) {
      if (this.limits.length < MOST_LIMITS) this.limits.push(failure);
    } else if (!this.isAccountedFor(failure.exercise) && !this.faults.map(feature).includes(feature(failure)))
      this.faults.push(failure);
  }

  private async shrunk(first: Failure): Promise<Failure> {
    let least = first;
    while (performance.now() < this.deadline) {
      const shorter = await this.shorterFailure(least);
      if (!shorter) break;
      least = shorter;
    }
    return least;
  }

  /** The shortest of the programs that are one step simpler, and that fail too. A fault never shrinks to a limit. */
  private async shorterFailure(failure: Failure): Promise<Failure | undefined> {
    const candidates = this.candidatesFor(failure.exercise);
    for (let size = FIRST_BATCH; candidates.length > 0; size = Math.min(size * BATCH_GROWTH, this.batchSize)) {
      if (performance.now() > this.deadline) break;
      for (const candidate of await this.missedIn(candidates.splice(0, size))) {
        const shorter = await this.confirmed(candidate);
        if (shorter && (this.isFault(shorter) || !this.isFault(failure))) return shorter;
        if (performance.now() > this.deadline) break;
      }
    }
    return undefined;
  }

  /** The simpler exercises that are also shorter, with the shortest first. */
  private candidatesFor(exercise: Exercise): Exercise[] {
    const { term, convention } = exercise;
    // Lisps differ on whether a function is an atom, so shrinking must not bring that question in.
    const mayAskAtom = !term.dialect.funarg || tagsOfTerm(term).has("ATOM");
    const byText = new Map<string, Exercise>();
    let considered = 0;
    for (const { form, bindings } of simplerPrograms({ form: term.form, bindings: term.alist })) {
      if (++considered > MOST_CANDIDATES) break;
      const simpler = exerciseOf({ ...term, form, alist: bindings }, convention);
      if (simpler && (mayAskAtom || !tagsOfTerm(simpler.term).has("ATOM")))
        byText.set(this.evaluator.textOf(simpler.program), simpler);
    }
    const length = this.lengthOf(exercise);
    return [...byText]
      .filter(([text]) => text.length < length)
      .sort(([a], [b]) => a.length - b.length)
      .map(([, simpler]) => simpler);
  }
}
