// A hint names a setting that would help. It is data, since each way in has its own controls to word it for.

export type Control =
  | "language"
  | "dialect"
  | "from"
  | "entry"
  | "defs"
  | "corpus"
  | "length"
  | "fuel"
  | "timeout"
  | "stack"
  | "memory"
  | "size"
  | "clock"
  | "cells";

export interface Hint {
  /** What following it achieves, starting with "to". */
  readonly purpose: string;
  readonly control: Control;
  /** Left out where it is the user's to choose. */
  readonly value?: string;
}

/** Plain words, or a hint. */
export type Advice = string | Hint;

/** How to work a hint's control, such as "use --dialect lenient"; nothing, in a place that has no such control. */
export type Wording = (hint: Hint) => string | undefined;

export const hint = (purpose: string, control: Control, value?: string): Hint => ({
  purpose,
  control,
  ...(value !== undefined && { value }),
});

export const inWords = (advice: readonly Advice[], wording: Wording): string[] =>
  advice.flatMap((each) => {
    if (typeof each === "string") return each;
    const how = wording(each);
    return how === undefined ? [] : `${each.purpose}, ${how}`;
  });
