// What stands in for an answer that is on its way, or that did not come.
import type { ComponentChildren } from "preact";
import { sentence } from "../../src/core/text/words.js";
import { HostError } from "../api.js";
import type { Task } from "../task.js";
import { Diagnostics } from "./diagnostics.js";

export function Busy({ children, onStop }: { children: ComponentChildren; onStop?: (() => void) | undefined }) {
  return (
    <p class="busy" role="status">
      {children}
      {onStop && (
        <button type="button" class="link" onClick={onStop}>
          Stop
        </button>
      )}
    </p>
  );
}

export function Trouble({ error, onRetry }: { error: Error; onRetry: () => void }) {
  const diagnostics = error instanceof HostError ? error.diagnostics : [];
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

type TaskStatus<T> = Pick<Task<T>, "isBusy" | "value" | "error" | "retry">;

export function Awaited<T>(props: {
  task: TaskStatus<T>;
  doing: string;
  onStop?: () => void;
  children: (value: T) => ComponentChildren;
}) {
  const { task, doing, onStop, children } = props;
  if (task.error) return <Trouble error={task.error} onRetry={task.retry} />;
  if (task.value === undefined || (onStop && task.isBusy)) return <Busy onStop={onStop}>{doing}…</Busy>;
  return <div aria-busy={task.isBusy}>{children(task.value)}</div>;
}
