// The cases of a search, as the answers to its yes-or-no questions.
import type { Meter } from "../../core/limits.js";

/** Goes through every sequence of answers, depth first. Each case starts again, and repeats its first answers. */
export class Choices {
  private readonly answers: boolean[] = [];
  /** How many the present case has asked for. */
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
    return this.answers.pop() !== undefined && this.answers.push(false) > 0;
  }
}
