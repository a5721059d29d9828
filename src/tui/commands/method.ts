import { changeMethod } from '../../debugger/changes';
import { LR_METHODS, METHOD_TITLES, type LrMethod } from '../../tables/method';
import { tableSummary } from '../../views/phrases';
import { dim, fit, line } from '../../views/text/line';
import type { Store } from '../store';

const TRAITS: Readonly<Record<LrMethod, string>> = {
  lr0: 'reduces whatever comes next',
  slr: 'reduces on the FOLLOW set of the left-hand side',
  lalr: 'lookaheads for each state; what yacc builds',
  ielr: 'LALR, with states split where merging does harm',
  clr: 'no merging at all; can be very large',
};

export function useMethod(store: Store, method: LrMethod): void {
  store.perform(changeMethod(store.session, method), (session) => {
    store.show(session);
    store.say('Now ', tableSummary(session.loaded.table), '.');
  });
}

export function chooseMethod(store: Store): void {
  const entries = LR_METHODS.map((method) => ({
    label: line(fit(METHOD_TITLES[method], 18), dim(TRAITS[method])),
    choose: () => useMethod(store, method),
  }));
  store.update({
    menu: { title: 'Method', entries, index: LR_METHODS.indexOf(store.session.loaded.table.method) },
  });
}
