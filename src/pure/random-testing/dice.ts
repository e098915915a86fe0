// Seeded random choices, for the generators of programs and values. A seed's results depend on the order of the draws.

/** Choices drawn from a seeded source of whole numbers, such as fast-check's. */
export class Dice {
  constructor(private readonly random: { nextInt(least: number, most: number): number }) {}

  /** A whole number from 0 to `most`. */
  upTo(most: number): number {
    return this.random.nextInt(0, most);
  }

  chance(percent: number): boolean {
    return this.upTo(99) < percent;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.upTo(choices.length - 1)] as T;
  }

  several<T>(length: number, make: () => T): T[] {
    return Array.from({ length }, make);
  }

  /**
   * Calls one of the makers, chosen with a probability in proportion to its weight. A weight of 0 rules a maker out.
   */
  weighted<T>(choices: readonly (readonly [weight: number, make: () => T])[]): T {
    let left = this.upTo(choices.reduce((sum, [weight]) => sum + weight, 0) - 1);
    for (const [weight, make] of choices) {
      if (left < weight) return make();
      left -= weight;
    }
    throw new Error("there is nothing to choose from");
  }

  shuffled<T>(items: readonly T[]): T[] {
    return items
      .map((item) => ({ item, key: this.upTo(2 ** 20) }))
      .sort((a, b) => a.key - b.key)
      .map(({ item }) => item);
  }
}

/** Dice from a linear congruential generator, for code that cannot wait for fast-check to load. */
export function seededDice(seed: number): Dice {
  let state = seed;
  return new Dice({
    nextInt(least, most) {
      state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
      return least + Math.floor((state / 2 ** 32) * (most - least + 1));
    },
  });
}
