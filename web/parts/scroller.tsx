import type { ComponentChildren, Ref } from "preact";

/** A box that may scroll, and so must be within the keyboard's reach. */
export function Scroller(props: { label: string; box?: Ref<HTMLElement>; children: ComponentChildren }) {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: the arrow keys scroll only what has the focus
    <section class="scroller" aria-label={props.label} tabIndex={0} ref={props.box ?? null}>
      {props.children}
    </section>
  );
}
