// A logarithm costs as much as the rest of a day's likelihood. But where a sum has the term c ln x, and c is the same on
// every turn,
//   the sum of c ln x = c ln(the product of x),
// so one logarithm serves many turns. The normal likelihood has one such term, in the volatility, and the t has two.
import { derivative } from './derivative';
import { dependsOn, isIndicator, type Node, nodesOf } from './graph';

/** The product is begun again after this many turns, before it can overflow. */
export const TURNS_A_LOGARITHM = 16;

/**
 * The logarithms that can be taken out of the `sums`. `isVarying` tells whether a node changes from turn to turn.
 * Nothing is saved on a logarithm that is `neededAnyway`.
 */
export function poolableLogs(
  sums: readonly Node[],
  neededAnyway: readonly Node[],
  isVarying: (node: Node) => boolean,
): Node[] {
  const nodes = nodesOf(sums);
  const computed = new Set(nodesOf(neededAnyway));
  // An indicator or a choice has the derivative 0, which would hide that a sum is not linear in a logarithm inside it.
  const switches = nodes.filter((node) => isIndicator(node) || node.operation === 'choose');
  const entersLinearly = (log: Node): boolean =>
    !switches.some((each) => dependsOn(each, [log])) && !sums.some((sum) => isVarying(derivative(sum, log)));
  return nodes.filter(
    (node) => node.operation === 'log' && isVarying(node) && !computed.has(node) && entersLinearly(node),
  );
}
