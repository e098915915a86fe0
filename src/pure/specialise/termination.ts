// How the specialiser stops: generalisation of arguments that grow, and the limits at which it gives up.
//
// A program point is a function of the interpreter together with the pieces of the program's code in its arguments.
// Unfolding could go on for ever in three ways, and each has its remedy.
//  1. A call recurs at a point with the same shapes. calls.ts makes it a call of a residual function, which ends the loop.
//  2. A call recurs at a point with ever larger shapes, as when the interpreter counts its depth by NIL, (I), (I I), ….
//     `checkGrowth` generalises the part that differs: the pass starts again with a hole there, and case 1 applies.
//     A part that holds code is never generalised, since the residual program would have to interpret it. If such a
//     part keeps growing, the specialiser gives up.
//  3. No point recurs, because the arguments hold ever more code, as when the interpreter keeps its own stack of work.
//     `checkCodeGrowth` gives up.
// These checks are heuristics. What guarantees an end is the fuel (`fuelFor`), with the user's limits on time and space.
// The numbers below decide only how soon the specialiser generalises or gives up, and never what a residual program means.
import { type ArgumentShape, differences, type PointDecisions, type ShapeDifference } from "./shapes.js";
import { GaveUp, RestartPass } from "./values.js";

const BASE_FUEL = 150_000;
const FUEL_PER_NODE = 300;
/** A large shape takes long to compare, so a call costs one more unit of fuel for each so many nodes of its shapes. */
const SHAPE_NODES_PER_FUEL = 16;
/** Shapes that grow once may then stay as they are. Shapes that have grown this often are generalised. */
const GROWTHS_TO_GENERALISE = 2;
/** How often the shapes at a point may grow, when generalisation finds nothing more to make dynamic. */
const MAX_SHAPE_GROWTHS = 12;
/** How often nested calls of one function, with the same first piece of code, may gain further pieces of code. */
const MAX_CODE_GROWTHS = 6;

/** The fuel for all passes over a program of so many nodes. A call costs one unit, unless `isLeaf` (scope.ts) holds. */
export const fuelFor = (programNodes: number): number => BASE_FUEL + FUEL_PER_NODE * programNodes;

/** The extra fuel that a call costs for having shapes of this size. */
export const fuelForShapes = (size: number): number => Math.floor(size / SHAPE_NODES_PER_FUEL);

/** What the check for growth remembers of a call that is under way. */
export interface MeasuredCall {
  readonly shapes: readonly ArgumentShape[];
  readonly size: number;
  /** How many times the size rose from one call to the next, among the nested calls at this point down to this call. */
  readonly growths: number;
}

/** Makes these places dynamic at a point, and restarts the pass unless they all were dynamic already. */
export function generalise({ generalised }: PointDecisions, places: readonly ShapeDifference[]): void {
  const sizeBefore = generalised.size;
  for (const [{ path }] of places) generalised.add(path);
  if (generalised.size > sizeBefore) throw new RestartPass();
}

/** Case 2. Compares a call with the calls that enclose it at the same point, which come outermost first. */
export function checkGrowth(
  shapes: readonly ArgumentShape[],
  size: number,
  enclosing: readonly MeasuredCall[],
  atPoint: PointDecisions,
): MeasuredCall {
  const outermost = enclosing[0];
  const nearest = enclosing.at(-1);
  if (!outermost || !nearest) return { shapes, size, growths: 0 };
  const growths = size > nearest.size ? nearest.growths + 1 : nearest.growths;
  if (growths >= GROWTHS_TO_GENERALISE) generalise(atPoint, differences(outermost.shapes, shapes));
  if (growths > MAX_SHAPE_GROWTHS)
    throw new GaveUp(
      "what the interpreter carries grows with every call of the program's, and is not an alist that it only searches",
    );
  return { shapes, size, growths };
}

/** Case 3. Called when a call has more code than those around it, which have gained code `growthsSoFar` times. */
export function checkCodeGrowth(growthsSoFar: number): void {
  if (growthsSoFar >= MAX_CODE_GROWTHS)
    throw new GaveUp("the code that the interpreter carries grows with every call of the program's");
}
