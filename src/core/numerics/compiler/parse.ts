// Reads an equation into a graph and into LaTeX. The text is only ever parsed, so it cannot run as code.
import { InputError, nearMatch } from '../../input';
import { absolute, add, apply, divide, multiply, type Node, nodeOf, power, subtract, variable } from './graph';
import { latexName, latexNumber } from './latex';
import { spellingHint, usualSpelling } from './spelling';

export const MOST_CHARACTERS = 500;
export const MOST_NESTING = 24;

export interface Parsed {
  node: Node;
  latex: string;
}

export const NAME = /[\p{L}_][\p{L}\p{N}_]*/u;
/** A number, a name with or without a prime, a sign of two characters, or any other single character. */
const TOKEN = new RegExp(`(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][+-]?\\d+)?|${NAME.source}['′’]?|[<>=]=|\\*\\*|\\S`, 'gu');

const FUNCTIONS = new Map<string, (input: Parsed) => Parsed>([
  ['abs', ({ node, latex }) => ({ node: absolute(node), latex: `\\left|${latex}\\right|` })],
  ['sqrt', ({ node, latex }) => ({ node: apply('sqrt', node), latex: `\\sqrt{${latex}}` })],
  ['exp', ({ node, latex }) => ({ node: apply('exp', node), latex: `\\exp\\left(${latex}\\right)` })],
  ['log', ({ node, latex }) => ({ node: apply('log', node), latex: `\\ln\\left(${latex}\\right)` })],
]);

/** The names that no parameter, state or regressor may have. */
export const RESERVED = [...FUNCTIONS.keys(), 'pi', 'e', 'z'];

type Operators = Map<string, [combine: (a: Node, b: Node) => Node, latex: string]>;

/** From the loosest binding to the tightest. */
const [COMPARISONS, SUMS, PRODUCTS]: Operators[] = [
  new Map([
    ['<', [(a, b) => apply('negative', subtract(a, b)), '<']],
    ['<=', [(a, b) => apply('notPositive', subtract(a, b)), '\\le']],
    ['>', [(a, b) => subtract(1, apply('notPositive', subtract(a, b))), '>']],
    ['>=', [(a, b) => subtract(1, apply('negative', subtract(a, b))), '\\ge']],
  ]),
  new Map([
    ['+', [add, '+']],
    ['-', [subtract, '-']],
  ]),
  new Map([
    ['*', [multiply, '\\,']],
    ['/', [divide, '/']],
  ]),
];

/**
 * A recursive-descent parser, with a method for each level of binding: `expression`, `sum`, `signed` and `atom`.
 * `names` are the variables that the text may use, and `advice` ends the message about any other.
 */
export class Parser {
  private readonly tokens: { text: string; at: number }[];
  private position = 0;
  private depth = 0;

  constructor(
    private readonly text: string,
    private readonly names: readonly string[],
    private readonly advice = `The names here are ${names.join(', ')}.`,
  ) {
    if (text.length > MOST_CHARACTERS) {
      throw new InputError(
        `An equation has ${text.length} characters, and the limit is ${MOST_CHARACTERS}. Shorten it.`,
      );
    }
    this.tokens = [...text.matchAll(TOKEN)].map((match) => ({ text: usualSpelling(match[0], names), at: match.index }));
  }

  /** An error that points at the token in hand. */
  mistake(message: string): InputError {
    const at = this.tokens[this.position]?.at ?? this.text.length;
    const shown = this.text.replace(/\p{C}|\s/gu, ' ');
    return new InputError(`${message} See column ${at + 1}:\n  ${shown}\n  ${' '.repeat(at)}^`);
  }

  private get token(): string {
    return this.tokens[this.position]?.text ?? '';
  }

  /** Refuses a token that another notation would allow, and says how it is written here. */
  private checkSpelling(): void {
    const hint = spellingHint(this.text.slice(this.tokens[this.position]?.at ?? this.text.length));
    if (hint) throw this.mistake(hint);
  }

  /** Consumes the next token, which must be one of `signs`. With no `signs`, the text must end here. */
  expect(...signs: string[]): string {
    const { token } = this;
    if (signs.length === 0 ? token === '' : signs.includes(token)) return this.tokens[this.position++]?.text;
    this.checkSpelling();
    if (/^[\p{L}\d(]/u.test(token))
      throw this.mistake(`An operator is missing before ${token}. Write a product with *.`);
    const wanted = signs.length > 0 ? signs.join(' or ') : 'an operator or the end';
    throw this.mistake(`Expected ${wanted}, but found ${token || 'the end'}.`);
  }

  /** Operands with any of `operators` between them, combined from the left. */
  private binaryOperations(operators: Operators, operand: () => Parsed): Parsed {
    let left = operand();
    for (let operator = operators.get(this.token); operator; operator = operators.get(this.token)) {
      this.position++;
      const right = operand();
      const [combine, usualSign] = operator;
      // A product is typeset as a thin space, which would run two numbers together.
      const sign = usualSign === '\\,' && /^[\d-]/.test(right.latex) ? '\\cdot' : usualSign;
      const latex = `${left.latex} ${sign} ${right.latex}`;
      left = {
        node: combine(left.node, right.node),
        latex: operators === COMPARISONS ? `\\mathbb{1}_{${latex}}` : latex,
      };
      if (operators === COMPARISONS && COMPARISONS.has(this.token)) {
        throw this.mistake('Comparisons do not chain. Write (a < b) * (b < c).');
      }
    }
    return left;
  }

  /** A sum of products. It stops at a comparison, so it also reads one side of an inequality. */
  sum = (): Parsed => this.binaryOperations(SUMS, () => this.binaryOperations(PRODUCTS, this.signed));

  expression = (): Parsed => this.binaryOperations(COMPARISONS, this.sum);

  /** A power binds more tightly than a sign, and from the right: -a^b^c is -(a^(b^c)). */
  private signed = (): Parsed => {
    if (++this.depth > MOST_NESTING)
      throw this.mistake(`The equation nests more than ${MOST_NESTING} deep. Simplify it.`);
    let result: Parsed;
    if (SUMS.has(this.token)) {
      const sign = this.expect('+', '-');
      const { node, latex } = this.signed();
      result = { node: sign === '-' ? multiply(-1, node) : node, latex: `${sign}${latex}` };
    } else result = this.atom();
    if (this.token === '^') {
      this.position++;
      const exponent = this.signed();
      result = { node: power(result.node, exponent.node), latex: `{${result.latex}}^{${exponent.latex}}` };
    }
    this.depth--;
    return result;
  };

  private bracketed(): Parsed {
    this.expect('(');
    const inner = this.expression();
    this.expect(')');
    return inner;
  }

  private unknownToken(): InputError {
    const { token } = this;
    this.checkSpelling();
    if (!NAME.test(token)) return this.mistake(`Expected a number, a name or (, but found ${token || 'the end'}.`);
    if (this.tokens[this.position + 1]?.text === '(') {
      return this.mistake(`Unknown function ${token}. Choose from ${[...FUNCTIONS.keys()].join(', ')}.`);
    }
    const near = nearMatch(token, this.names);
    return this.mistake(`Unknown name ${token}. ${near ? `Did you mean ${near}? ` : ''}${this.advice}`);
  }

  /** A number, a name, a function's call, or an expression in brackets. */
  private atom(): Parsed {
    const { token } = this;
    if (token === '(') {
      const { node, latex } = this.bracketed();
      return { node, latex: latex.startsWith('\\mathbb') ? latex : `\\left(${latex}\\right)` };
    }
    const call = FUNCTIONS.get(token);
    const isNumber = /^\.?\d/.test(token);
    if (isNumber && !Number.isFinite(Number(token))) throw this.mistake(`${token} is too large a number.`);
    if (!(call || isNumber || token === 'pi' || this.names.includes(token))) {
      throw this.unknownToken();
    }
    this.position++;
    if (call) {
      if (this.token !== '(') throw this.mistake(`${token} needs brackets, as in ${token}(h).`);
      return call(this.bracketed());
    }
    if (isNumber) return { node: nodeOf(Number(token)), latex: latexNumber(token) };
    return { node: token === 'pi' ? nodeOf(Math.PI) : variable(token), latex: latexName(token) };
  }
}

/**
 * Reads two sides with one of `signs` between them. `difference` is the left side less the right.
 * @example differentiable([parseRelation('a + b = 1', names, ['=']).difference], names.map(variable))
 */
export function parseRelation(
  text: string,
  names: readonly string[],
  signs: readonly string[],
): { sign: string; difference: Node } {
  const parser = new Parser(text, names);
  const left = parser.sum().node;
  const sign = parser.expect(...signs);
  const right = parser.sum().node;
  parser.expect();
  return { sign, difference: subtract(left, right) };
}
