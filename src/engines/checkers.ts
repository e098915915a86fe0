/** The engines that a check runs at level 0, in order. The store lists runs so, and need not load an engine for that. */
export const CHECKERS: readonly string[] = ["denotational", "native", "compiled", "calculus", "clocked"];
