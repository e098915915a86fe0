// What stands in for an answer that is on its way, or that did not come.
import type { ComponentChildren } from "preact";
import { sentence } from "../../src/core/text/words.js";
import { Failure } from "../api.js";
import type { Task } from "../task.js";
import { Diagnostics } from "./diagnostics.js";

export function Busy({ children }: { children: ComponentChildren }) {
  return (
    <p class="busy" role="status">
      {children}
    </p>
  );
}

export function Trouble({ error, onRetry }: { error: Error; onRetry: () => void }) {
  const diagnostics = error instanceof Failure ? error.diagnostics : [];
  return (
    <div role="alert">
      {diagnostics.length > 0 ? (
        <Diagnostics items={diagnostics} />
      ) : (
        <div class="notice error trouble">
          <p>{sentence(error.message)}</p>
          <button type="button" onClick={onRetry}>
            Try again
          </button>
        </div>
      )}
    </div>
  );
}

type Progress<T> = Pick<Task<T>, "isBusy" | "value" | "error" | "retry">;

export function Awaited<T>(props: { task: Progress<T>; doing: string; children: (value: T) => ComponentChildren }) {
  const { task, doing, children } = props;
  if (task.error) return <Trouble error={task.error} onRetry={task.retry} />;
  if (task.value === undefined) return <Busy>{doing}…</Busy>;
  return <div aria-busy={task.isBusy}>{children(task.value)}</div>;
}
