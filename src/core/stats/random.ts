import { wholeNumber } from '../input';

/** The first draws after a small seed are alike, so this many are thrown away. */
const WARM_UP = 20;

/**
 * Seeded random numbers: Doty-Humphrey's 128-bit "small fast counting" generator and Marsaglia's polar method.
 * Both are written out so that a seed gives the same draws in every release.
 */
export class Random {
  /** The words a, b and c of the generator (sfc32), and then its counter. */
  private readonly state = new Int32Array(4);
  /** The polar method makes two normal draws at once, and this keeps the second. */
  private spare = Number.NaN;

  constructor(seed: number) {
    wholeNumber('seed', seed, 0);
    // The seed's low 32 bits go into b, and its high bits into c.
    this.state.set([0, seed | 0, Math.floor(seed / 2 ** 32), 1]);
    for (let round = 0; round < WARM_UP; round++) this.uniform();
  }

  /** Uniform on (0, 1), never at either end. */
  uniform(): number {
    const state = this.state;
    // In 32-bit arithmetic: word = a + b + counter, a = b xor (b >> 9), b = 9c, and c = (c rotated by 21) + word.
    const word = (((state[0] + state[1]) | 0) + state[3]++) | 0;
    state[0] = state[1] ^ (state[1] >>> 9);
    state[1] = state[2] + (state[2] << 3);
    state[2] = ((state[2] << 21) | (state[2] >>> 11)) + word;
    // The word is signed. Adding a half keeps the draw off 0.
    return (word + 2 ** 31 + 0.5) / 2 ** 32;
  }

  /** For a point (x, y) that is uniform in the unit disc, with r^2 = x^2 + y^2, x sqrt(-2 ln(r^2) / r^2) is normal. */
  normal(): number {
    const spare = this.spare;
    if (!Number.isNaN(spare)) {
      this.spare = Number.NaN;
      return spare;
    }
    for (;;) {
      const x = 2 * this.uniform() - 1;
      const y = 2 * this.uniform() - 1;
      const squaredRadius = x * x + y * y;
      if (squaredRadius >= 1) continue;
      const stretch = Math.sqrt((-2 * Math.log(squaredRadius)) / squaredRadius);
      this.spare = y * stretch;
      return x * stretch;
    }
  }

  /** Student's t, by Bailey's (1994) polar method. It is `normal` with nu ((r^2)^(-2 / nu) - 1) in place of -2 ln(r^2). */
  student(degrees: number): number {
    for (;;) {
      const x = 2 * this.uniform() - 1;
      const squaredRadius = x * x + (2 * this.uniform() - 1) ** 2;
      if (squaredRadius < 1) return x * Math.sqrt((degrees * (squaredRadius ** (-2 / degrees) - 1)) / squaredRadius);
    }
  }

  normals(count: number): Float64Array {
    const draws = new Float64Array(count);
    for (let at = 0; at < count; at++) draws[at] = this.normal();
    return draws;
  }
}
