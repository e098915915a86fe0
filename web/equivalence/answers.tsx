// What equiv says of each relation, and its counterexamples.
import { inWords } from "../../src/core/text/hints.js";
import { clip, sentence } from "../../src/core/text/words.js";
import {
  answerLines,
  bindingsText,
  type Counterexample,
  type Equivalence,
  type Memory,
  RELATIONS,
  type Relation,
  type Side,
} from "../../src/destructive/language.js";
import { Picture } from "../diagram/picture.js";
import { onThePage } from "../hints.js";
import { Value } from "../parts/value.js";

const CLAIMS: Readonly<Record<Relation, string>> = {
  equal: "the values unfold to the same tree",
  isomorphic: "the values are the same graph",
  strong: "the values and the effects are the same",
};

function Finding({ result }: { result: Equivalence }) {
  const claim = CLAIMS[result.relation];
  switch (result.answer) {
    case "holds":
      return (
        <p>{result.vacuous ? "No memory meets the assumption." : `Wherever either side has a value, ${claim}.`}</p>
      );
    case "fails":
      return <p>{clip(result.counterexample.difference, 600)}</p>;
    case "unknown": {
      const [summary, ...advice] = answerLines(result);
      const details = inWords(advice, onThePage);
      const bound = summary.replace(/^unknown:? ?/, "");
      return (
        <>
          <p>{[bound, ...details.slice(0, -1)].filter(Boolean).map(sentence).join(" ")}</p>
          <p class="quiet">
            {result.limit === "cells" ? "With recursion it can only search." : `The ${result.limit} limit was reached.`}{" "}
            The command <code>evalquote equiv</code> can go further.
          </p>
        </>
      );
    }
  }
}

function MemoryCard({ title, memory }: { title: string; memory: Memory | Side }) {
  const bindings = bindingsText(memory);
  const side = "outcome" in memory ? memory : undefined;
  return (
    <section class="card">
      <h3>{title}</h3>
      <dl>
        {side && <dt>gives</dt>}
        {side && (
          <dd>{side.outcome === "value" ? <Value text={side.value} /> : `⊥ undefined: ${clip(side.reason, 300)}`}</dd>
        )}
        {(bindings || !side) && <dt>{side ? "leaves" : "with"}</dt>}
        {(bindings || !side) && <dd>{bindings ? <Value text={bindings} /> : "no variables"}</dd>}
      </dl>
      {memory.diagram && <Picture diagram={memory.diagram} label={title} />}
    </section>
  );
}

/** Relations often fail in the same memory, which is then shown once. */
function counterexamplesIn(results: readonly Equivalence[]) {
  const found = new Map<string, { signs: string[]; counterexample: Counterexample }>();
  for (const result of results) {
    if (result.answer !== "fails") continue;
    const { counterexample, relation } = result;
    const key = JSON.stringify(counterexample.bindings);
    found.set(key, { counterexample, signs: [...(found.get(key)?.signs ?? []), RELATIONS[relation]] });
  }
  return [...found.values()];
}

export function Answers({ results }: { results: readonly Equivalence[] }) {
  return (
    <>
      <ul class="card relations" aria-label="Answers">
        {results.map((result) => (
          <li key={result.relation}>
            <b>
              {RELATIONS[result.relation]} {result.relation}
            </b>{" "}
            <span class={`badge ${result.answer}`}>{result.answer}</span>{" "}
            <div>
              <Finding result={result} />
            </div>
          </li>
        ))}
      </ul>
      {counterexamplesIn(results).map(({ signs, counterexample }) => (
        <section key={signs.join()}>
          <h2>
            Counterexample to {new Intl.ListFormat("en-GB").format(signs)} <small>changes are marked</small>
          </h2>
          <div class="memories">
            <MemoryCard title="Before" memory={counterexample} />
            <MemoryCard title="After the left" memory={counterexample.left} />
            <MemoryCard title="After the right" memory={counterexample.right} />
          </div>
        </section>
      ))}
    </>
  );
}
