// The library's names whose meanings differ from one Lisp to another. which-lisp.ts decides which Lisp a program is in.

import type { Span } from "../../../core/text/source.js";
import { refuseUnsupported } from "./unsupported.js";
import type { Lisp } from "./which-lisp.js";

const IN_BOTH_SCHEMES = { every: "every-value", andmap: "every-value" };

const MEANINGS: Readonly<Record<Lisp, Readonly<Record<string, string>>>> = {
  scheme: { ...IN_BOTH_SCHEMES, div: "euclidean-div", mod: "euclidean-mod" },
  racket: { ...IN_BOTH_SCHEMES, remove: "remove-leftmost", "remove-duplicates": "delete-duplicates" },
  common: { search: "search-sublist", "delete-duplicates": "remove-duplicates" },
  "lisp 1.5": { member: "member-truth" },
};

/** The library's function for a word, if the word has a meaning of its own in this Lisp. */
export const meaningIn = (lisp: Lisp | undefined, word: string): string | undefined =>
  lisp && Object.hasOwn(MEANINGS[lisp], word) ? MEANINGS[lisp][word] : undefined;

const NOT_AS_IN_LISP_1_5 = new Map([
  ["MAP", "use maplist, which keeps the values"],
  ["DIVIDE", "use quotient and remainder"],
]);

/** Refuses a function of LISP 1.5 whose name the library uses for another function. */
export function refuseFalseFriend(lisp: Lisp | undefined, name: string, span: Span): void {
  const advice = lisp === "lisp 1.5" ? NOT_AS_IN_LISP_1_5.get(name) : undefined;
  if (advice) refuseUnsupported(span, `LISP 1.5's ${name} is not in the library`, advice);
}

const COMMON_FUNCTIONS = new Set(
  `+ - * / = /= < > <= >= 1+ 1- abs acons adjoin append apply assoc atom butlast ceiling complement cons consp copy-list
  copy-tree count count-if endp eq eql equal equalp error eval evenp every expt fifth find find-if first floor fourth
  funcall functionp gcd getf identity integerp intersection isqrt last lcm length list list* list-length listp make-list
  map mapcan mapcar maplist max member member-if min minusp mod not notany nreverse nth nthcdr null numberp oddp pairlis
  plusp position position-if rassoc reduce rem remove remove-duplicates remove-if remove-if-not rest revappend reverse
  search second set-difference signum some sort stable-sort stringp sublis subseq subsetp subst symbolp third truncate
  union zerop`.split(/\s+/),
);

/** Whether a function of the library is one of Common Lisp's, where no variable hides it. */
export const isCommonFunction = (word: string): boolean => COMMON_FUNCTIONS.has(word) || /^c[ad]{1,4}r$/.test(word);

/** Whether a word seeks its first argument as an element, even a function. The library's would call the function. */
export const seeksElement = (lisp: Lisp | undefined, word: string): boolean =>
  lisp === "common" ? /^(?:remove|find|count)$/.test(word) : lisp === "scheme" && word === "delete";
