// A tree that is given as its nodes' depths in order, and moving about it by keyboard.
import { useMemo, useState } from "preact/hooks";

export interface Folding {
  /** The nodes that are not inside a folded one. */
  readonly visible: readonly number[];
  readonly selected: number;
  /** Nothing, for a leaf. */
  isOpen(node: number): boolean | undefined;
  select(node: number): void;
  toggle(node: number): void;
  onKeyDown(event: KeyboardEvent): void;
}

export function useFolding(nodes: readonly { readonly depth: number }[], page: number): Folding {
  const [folded, setFolded] = useState<ReadonlySet<number>>(new Set());
  const [selected, select] = useState(0);
  const depthOf = (node: number): number => nodes[node]?.depth ?? -1;
  const visible = useMemo(() => {
    const shown: number[] = [];
    let deepest = Infinity;
    nodes.forEach(({ depth }, node) => {
      if (depth > deepest) return;
      deepest = folded.has(node) ? depth : Infinity;
      shown.push(node);
    });
    return shown;
  }, [nodes, folded]);
  const isOpen = (node: number): boolean | undefined =>
    depthOf(node + 1) > depthOf(node) ? !folded.has(node) : undefined;

  function toggle(node: number): void {
    const changed = new Set(folded);
    if (!changed.delete(node)) changed.add(node);
    setFolded(changed);
    select(node);
  }

  function onKeyDown(event: KeyboardEvent): void {
    const move = (rows: number): void =>
      select(visible[Math.max(0, Math.min(visible.length - 1, visible.indexOf(selected) + rows))] ?? 0);
    const toParent = (): void =>
      select(visible.findLast((node) => node < selected && depthOf(node) < depthOf(selected)) ?? selected);
    const act = {
      ArrowDown: () => move(1),
      ArrowUp: () => move(-1),
      PageDown: () => move(page),
      PageUp: () => move(-page),
      Home: () => move(-Infinity),
      End: () => move(Infinity),
      ArrowRight: () => (isOpen(selected) === false ? toggle(selected) : move(1)),
      ArrowLeft: () => (isOpen(selected) ? toggle(selected) : toParent()),
      Enter: () => toggle(selected),
    }[event.key];
    if (!act || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    act();
  }

  return { visible, selected, isOpen, select, toggle, onKeyDown };
}
