// Backtracking by replay. A case is a sequence of answers to yes-or-no questions: with two questions, the cases are yes
// yes, yes no, no yes and no no.
import type { Meter } from "../../core/limits.js";

/** Goes through every sequence of answers, depth first. Each case starts again, and repeats its first answers. */
export class Choices {
  private readonly answers: boolean[] = [];
  /** How many answers the present case has asked for. */
  made = 0;

  constructor(private readonly meter: Meter) {}

  choose(): boolean {
    this.meter.tick();
    if (this.made === this.answers.length) this.answers.push(true);
    return this.answers[this.made++] ?? true;
  }

  /** Moves to the next case, if there is one. */
  advance(): boolean {
    this.answers.length = this.answers.lastIndexOf(true) + 1;
    this.made = 0;
    if (this.answers.length === 0) return false;
    // The last yes becomes a no.
    this.answers[this.answers.length - 1] = false;
    return true;
  }
}
