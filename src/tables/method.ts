import type { Grammar } from '../grammar/grammar';

/** From the weakest to the strongest. */
export const LR_METHODS = ['lr0', 'slr', 'lalr', 'ielr', 'clr'] as const;
export type LrMethod = (typeof LR_METHODS)[number];

export const METHODS = [...LR_METHODS, 'll1', 'descent', 'backtrack', 'operator'] as const;
export type Method = (typeof METHODS)[number];

export function isLr(method: Method): method is LrMethod {
  return LR_METHODS.some((each) => each === method);
}

export function isTopDown(method: Method): boolean {
  return !isLr(method) && method !== 'operator';
}

export const METHOD_TITLES: Readonly<Record<Method, string>> = {
  lr0: 'LR(0)',
  slr: 'SLR(1)',
  lalr: 'LALR(1)',
  ielr: 'IELR(1)',
  clr: 'canonical LR(1)',
  ll1: 'LL(1)',
  descent: 'recursive descent',
  backtrack: 'backtracking',
  operator: 'operator precedence',
};

export function declaredMethod(grammar: Grammar): LrMethod {
  return grammar.settings.lrType?.value ?? 'lalr';
}
