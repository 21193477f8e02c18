declare module 'jstat' {
  export const jStat: {
    normal: {
      cdf(x: number, mean: number, deviation: number): number;
      inv(probability: number, mean: number, deviation: number): number;
    };
    chisquare: {
      cdf(x: number, degrees: number): number;
      inv(probability: number, degrees: number): number;
    };
    studentt: Record<'cdf' | 'pdf' | 'inv', (x: number, degrees: number) => number>;
  };
}
