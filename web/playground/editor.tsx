import { useLayoutEffect, useRef } from "preact/hooks";
import type { Diagnostic } from "../../src/core/text/diagnostic.js";
import { Awaited } from "../parts/waiting.js";
import type { Stretch } from "../stepper/stepper.js";
import { useAnswer } from "../task.js";
import type { EditorSettings, openEditor } from "./codemirror.js";

interface Props extends EditorSettings {
  /** What the server calls this text. Only the problems that lie in it are underlined. */
  readonly file: string;
  readonly problems: readonly Diagnostic[];
  /** The stretch to light up and scroll into view. */
  readonly lit?: Stretch | undefined;
}

function Opened(props: Props & { open: typeof openEditor }) {
  const { open, language, label, text, file, problems, lit } = props;
  const parent = useRef<HTMLDivElement>(null);
  const editor = useRef<ReturnType<typeof openEditor> | undefined>(undefined);
  const latest = useRef(props);
  latest.current = props;
  useLayoutEffect(() => {
    if (!parent.current) return undefined;
    editor.current = open(parent.current, {
      language,
      label,
      text,
      onChange: (changed) => latest.current.onChange(changed),
      onSubmit: () => latest.current.onSubmit(),
      onPick: (offset) => latest.current.onPick?.(offset),
    });
    return editor.current.close;
  }, []);
  useLayoutEffect(() => editor.current?.show(text), [text]);
  useLayoutEffect(() => editor.current?.underline(problems.filter(({ place }) => place?.file === file)), [problems]);
  useLayoutEffect(() => editor.current?.light(lit), [lit?.start, lit?.end]);
  return <div ref={parent} />;
}

export function Editor(props: Props) {
  const task = useAnswer(() => import("./codemirror.js"), []);
  return (
    <div class="card editor">
      <Awaited task={task} doing="Opening the editor">
        {({ openEditor }) => <Opened key={props.language} {...props} open={openEditor} />}
      </Awaited>
    </div>
  );
}
