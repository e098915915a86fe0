// The course: the list of lessons, and one lesson.
import type { LessonTitle } from "../../src/experiments/lesson.js";
import { api } from "../api.js";
import { Heading } from "../parts/heading.js";
import { Link } from "../parts/link.js";
import { Awaited } from "../parts/waiting.js";
import { useAnswer } from "../task.js";
import { ExampleBox, ExerciseBox, Prose } from "./programs.js";
import { progressOf } from "./progress.js";

function Contents({ lessons }: { lessons: readonly LessonTitle[] }) {
  const done = lessons.filter(({ name }) => progressOf(name).isDone);
  return (
    <>
      <Heading title="A course" />
      <p>
        Each lesson has examples that you can change and run, and ends with an exercise. This browser remembers your
        answers. You have done {done.length} of {lessons.length}.
      </p>
      <ol class="lesson-list">
        {lessons.map((lesson) => (
          <li key={lesson.name}>
            <Link to={`/learn/${lesson.name}`}>{lesson.title}</Link>{" "}
            {done.includes(lesson) && <span class="lesson-done">✓ done</span>}
          </li>
        ))}
      </ol>
    </>
  );
}

function LessonView({ name, next }: { name: string; next: LessonTitle | undefined }) {
  const task = useAnswer((signal) => api.lesson(name, signal), [name]);
  return (
    <Awaited task={task} doing="Opening the lesson">
      {(lesson) => {
        const examples = lesson.parts.filter(({ kind }) => kind === "example");
        return (
          <>
            <Heading title={lesson.title} />
            {lesson.parts.map((part, index) =>
              part.kind === "prose" ? (
                <Prose key={index} html={part.html} />
              ) : (
                <ExampleBox key={index} example={part} label={`Example ${examples.indexOf(part) + 1}`} />
              ),
            )}
            <ExerciseBox lesson={lesson} />
            <nav class="lesson-buttons" aria-label="Lessons">
              <Link to="/learn">All lessons</Link>
              {next && <Link to={`/learn/${next.name}`}>Next: {next.title}</Link>}
            </nav>
          </>
        );
      }}
    </Awaited>
  );
}

/** With no name, or one that no lesson has, this lists the lessons. */
export function Course({ name }: { name: string }) {
  const task = useAnswer((signal) => api.lessons(signal), []);
  return (
    <article class="lesson">
      <Awaited task={task} doing="Opening the course">
        {(lessons) => {
          const index = lessons.findIndex((lesson) => lesson.name === name);
          if (index >= 0) return <LessonView name={name} next={lessons[index + 1]} />;
          return (
            <>
              {name && <p class="notice">There is no lesson named {name}.</p>}
              <Contents lessons={lessons} />
            </>
          );
        }}
      </Awaited>
    </article>
  );
}
