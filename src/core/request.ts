// What a caller asks for. It is plain data, since it travels to a worker.
import type { Limits } from "./limits.js";
import { refuse } from "./text/diagnostic.js";
import type { Source } from "./text/source.js";

export interface LimitOptions {
  /** The most steps. In a check this is for level 0, and each level above gets 200 times more. */
  readonly fuel?: number | undefined;
  /** Seconds for one run; in a check, for all the runs of one form. */
  readonly timeout?: number | undefined;
  /** Megabytes of heap. */
  readonly memory?: number | undefined;
  /** Megabytes of stack. */
  readonly stack?: number | undefined;
  /** The longest printed value, in characters. */
  readonly size?: number | undefined;
}

export const DEFAULT_LIMITS = { timeout: 7, memory: 1024, stack: 256, size: 20_000_000 } as const;
/** The wait for a command's answer: enough for a Lisp to start on a busy machine, and little enough for a silent one. */
export const COMMAND_SECONDS = 4;
export const CHECK_FUEL = 50_000;
export const FUEL_PER_LEVEL = 200;
const MOST_LEVELS = 20;
/** The whole numbers that a setting may be, whether it comes from a flag or from a program. */
const RANGES = {
  fuel: [0, Infinity],
  stack: [4, 4096],
  memory: [32, 16_384],
  size: [1, 250_000_000],
  level: [0, MOST_LEVELS],
  levels: [0, MOST_LEVELS],
  clock: [0, Infinity],
  approximant: [0, Infinity],
  depth: [0, Infinity],
  length: [0, Infinity],
  seed: [-(2 ** 31), 2 ** 32],
  count: [1, Infinity],
  cells: [0, 1000],
  port: [0, 65_535],
} as const;
export type NumericSetting = keyof typeof RANGES | "timeout";

export const isNumeric = (name: string): name is NumericSetting => name === "timeout" || Object.hasOwn(RANGES, name);

/** The setting's rule in words, if `value` breaks the rule. */
export function unmetRule(name: NumericSetting, value: number): string | undefined {
  if (name === "timeout") return value > 0 ? undefined : "a number of seconds above 0";
  const [least, most] = RANGES[name];
  if (Number.isSafeInteger(value) && value >= least && value <= most) return undefined;
  return `a whole number from ${least} ${most < Infinity ? `to ${most}` : "up"}`;
}

/** For equiv: the most cases for one relation and, with recursion, the most cells in a memory. */
export const DEFAULT_CASES = 1_000_000;
export const DEFAULT_CELLS = 6;

export const LANGUAGES = ["pure", "destructive"] as const;
export type LanguageName = (typeof LANGUAGES)[number];

/** The dialects of pure LISP, the narrowest first. */
export const DIALECTS = ["strict", "lenient", "funarg", "lenient,funarg", "extended"] as const;
export type DialectName = (typeof DIALECTS)[number];

export type Notation = "m" | "s" | "doublets";

export interface Request extends LimitOptions {
  /** Read as one program. */
  readonly files: readonly Source[];
  /** If there are any, they see the files' bindings, and only their own forms are run. */
  readonly expressions: readonly Source[];
  /** By default, destructive if a file's name ends in `.dl`. */
  readonly language?: LanguageName | undefined;
  readonly from?: Notation | undefined;
  readonly dialect?: string | undefined;
  readonly interpreter?: Source | undefined;
  /** In a mixed tower: the interpreter that runs `interpreter`, the one that runs that, and so on. */
  readonly beneath?: readonly Source[] | undefined;
  /** The interpreter's convention, if it is not to be probed: int's, or a text that `describe --json` printed. */
  readonly convention?: Source | "int" | undefined;
  /** The interpreter's eval, if it is not to be found by probing: its name, or a form in which `e` is the program. */
  readonly entry?: string | undefined;
  /** Whether the interpreter may take what it lacks from the library. */
  readonly borrow?: boolean | undefined;
  readonly library?: boolean | undefined;
  /** For the levels above 0: run the interpreter specialised to the program. */
  readonly collapse?: boolean | undefined;
  /** Lets a later source replace a binding of an earlier one. */
  readonly redefine?: boolean | undefined;
}

/** The settings that stand for a mixed tower. The level is its height, unless another is asked for. */
export function towerOf(under: readonly Source[], given: Partial<Record<"interpreter" | "level" | "levels", unknown>>) {
  const [interpreter, ...beneath] = under;
  if (!interpreter) return {};
  if (given.interpreter !== undefined)
    refuse("both an interpreter and a tower under it are named", "name the interpreter as the first of the tower");
  if (under.length > MOST_LEVELS) refuse(`a tower has at most ${MOST_LEVELS} interpreters`);
  const height = given.level === undefined &&
    given.levels === undefined && { level: under.length, levels: under.length };
  return { interpreter, beneath, ...height };
}

export function languageOf({ language, files }: Pick<Request, "language" | "files">): LanguageName {
  return language ?? (files.some(({ name }) => /\.dl$/i.test(name)) ? "destructive" : "pure");
}

/** The limits of one run, with the defaults filled in. */
export interface RunLimits extends Limits {
  readonly size: number;
}

export const limitsOf = (options: LimitOptions): RunLimits => ({
  fuel: options.fuel ?? Number.MAX_SAFE_INTEGER,
  seconds: options.timeout ?? DEFAULT_LIMITS.timeout,
  megabytes: options.memory ?? DEFAULT_LIMITS.memory,
  size: options.size ?? DEFAULT_LIMITS.size,
});
