import type { ComponentChildren } from "preact";
import { go, hrefOf } from "../address.js";

interface Props {
  readonly to: string;
  readonly class?: string;
  readonly "aria-current"?: boolean;
  readonly children: ComponentChildren;
}

/** Changes the view without a reload. A click that asks for a new tab is left to the browser. */
export function Link({ to, children, ...rest }: Props) {
  function follow(event: MouseEvent): void {
    if (event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    go(to);
    scrollTo(0, 0);
  }
  return (
    <a {...rest} href={hrefOf(to)} onClick={follow}>
      {children}
    </a>
  );
}
