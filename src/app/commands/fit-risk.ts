// What garch-vix fit says about the days after its sample.
import type { Result } from '../../core/estimate/evaluate';
import { forecast } from '../../core/forecast/forecast';
import { checkedLevel, type Risk, valueAtRisk } from '../../core/forecast/value-at-risk';
import { oneOf, wholeNumber } from '../../core/input';
import { windowEndNote } from '../../core/market/window-cuts';
import { numberIn, text } from './flags';

export const RISK_FLAGS = {
  risk: { type: 'boolean' },
  'risk-level': text,
  'risk-days': text,
  'risk-shocks': text,
} as const;

/** All in the units of the log returns. */
export interface RiskReport extends Risk {
  /** The last day of the sample, at whose close the risk is measured. Returns with no dates have none. */
  date?: string;
  /** Of the next day's return. */
  volatility: number;
  level: number;
  days: number;
  shocks: 'model' | 'historical';
}

/** Undefined if no flag asks for it. */
export function riskOf(result: Result, values: Record<string, unknown>): RiskReport | undefined {
  if (Object.keys(RISK_FLAGS).every((flag) => values[flag] === undefined)) return undefined;
  const number = (flag: string, usual: number): number => numberIn(flag, String(values[flag] ?? usual));
  const options = {
    level: checkedLevel('--risk-level', number('risk-level', 0.01)),
    days: wholeNumber('--risk-days', number('risk-days', 1)),
    shocks: oneOf('--risk-shocks', values['risk-shocks'] ?? 'model', ['model', 'historical'] as const),
  };
  const [{ variance }] = forecast(result, { horizons: [1] });
  const risk = {
    date: result.market?.to,
    volatility: Math.sqrt(variance),
    ...options,
    ...valueAtRisk(result, options),
  };
  const cut = result.market && values.to === undefined ? windowEndNote(result.market) : undefined;
  if (!cut) return risk;
  const outdated = { code: 'outdated', message: `This is the risk after ${risk.date}, and not today's. ${cut}` };
  return { ...risk, warnings: [...(risk.warnings ?? []), outdated] };
}

export function riskLines({ unit, spec, warnings }: Result, risk: RiskReport): string[] {
  const percent = (value: number): string => `${((unit === 'percent' ? 1 : 100) * value).toFixed(2)}%`;
  const level = Number((100 * risk.level).toPrecision(6));
  const shocks = risk.shocks === 'model' ? spec.shocks : risk.shocks;
  const further = (risk.warnings ?? []).filter(({ code }) => !warnings.some((shown) => shown.code === code));
  return [
    `${risk.date ? `After ${risk.date}, the` : 'The'} next day's volatility is ${percent(risk.volatility)}, or ${percent(risk.volatility * Math.sqrt(spec.daysPerYear))} a year.`,
    `With ${shocks} shocks, the ${risk.days}-day ${level}% value at risk is ${percent(risk.valueAtRisk)} and the expected shortfall ${percent(risk.expectedShortfall)}, as losses of log return.`,
    ...further.map(({ code, message }) => `Warning (${code}): ${message}`),
  ];
}
