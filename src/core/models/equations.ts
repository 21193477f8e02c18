// From the text of a model's equations to tomorrow's states as expressions.
import { InputError } from '../input';
import { apply, dependsOn, type Node, substitute, variable } from '../numerics/compiler/graph';
import { latexName } from '../numerics/compiler/latex';
import { NAME, Parser } from '../numerics/compiler/parse';
import { NO_TIME_INDEX } from '../numerics/compiler/spelling';

/** Matches h' or log(h') at the start of an equation, and captures the h. */
const LEFT_SIDE = new RegExp(`^\\s*(?:(?:log|ln)\\s*\\(\\s*)?(${NAME.source})['′’]`, 'u');
/** Matches a left side such as h_t or h[t+1]. */
const HAS_TIME_INDEX = /^[^=]*(?:[_[({]\s*t\b|ₜ)/u;
const UNKNOWN_NAME_ADVICE = 'A parameter needs an entry in start, and an outside series one in regressors.';

/** The name of the state on an equation's left side. */
export function stateGivenBy(equation: string): string {
  const [, state] = LEFT_SIDE.exec(equation) ?? [];
  if (state) return state;
  const hint = HAS_TIME_INDEX.test(equation) ? ` ${NO_TIME_INDEX}` : '';
  throw new Parser(equation, []).mistake(`An equation begins with tomorrow's state, as in h' = or log(h') =.${hint}`);
}

/** Tomorrow's states, with every prime on a right side replaced by its own equation. `lines` are in LaTeX. */
export function parseEquations(
  equations: readonly string[],
  states: string[],
  names: string[],
): { next: Node[]; lines: string[] } {
  const primedNames = states.map((state) => `${state}'`);
  const primed = primedNames.map(variable);
  const rightSides = new Map<Node, Node>();
  const lines: string[] = [];
  for (const text of equations) {
    const parser = new Parser(text, [...names, ...states, ...primedNames, 'e', 'z'], UNKNOWN_NAME_ADVICE);
    const left = parser.sum();
    const state = primed.find((each) => left.node === each || left.node === apply('log', each));
    if (!state) throw parser.mistake("The left side must be a state alone, as in h' or log(h').");
    parser.expect('=');
    const right = parser.expression();
    parser.expect();
    rightSides.set(state, left.node === state ? right.node : apply('exp', right.node));
    lines.push(`${left.latex} &= ${right.latex}`);
  }
  // A right side may use another state's next value, as CGARCH's h' uses q'. One round of substitution for each state
  // removes every prime, unless the equations go round in a circle.
  let next = primed;
  for (const _ of states) next = next.map((node) => substitute(node, rightSides));
  if (next.some((node) => dependsOn(node, primed))) {
    throw new InputError("Tomorrow's states are defined by each other in a circle. Drop a prime from a right side.");
  }
  return { next, lines };
}

/** A regressor's value on a future day, which may use that day's states and shock. */
export function parseExpectedValue(name: string, text: string, names: string[]): { expected: Node; line: string } {
  const advice = 'An expected value may use the parameters in start, the states, e and z, but no outside series.';
  const parser = new Parser(text, [...names, 'e', 'z'], advice);
  const { node, latex } = parser.expression();
  parser.expect();
  return { expected: node, line: `\\mathrm{E}[${latexName(name)}] &= ${latex}` };
}
