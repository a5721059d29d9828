import { labOf } from '../debugger/lab';
import type { GrammarFile } from '../debugger/workspace';
import { diagnose } from '../explain/failure/diagnosis';
import type { Step } from '../machines/configuration';
import type { Cell } from '../tables/table';
import { errorOnScreen } from '../views/panes/action';
import { conflictsTab, selectedConflict } from '../views/tabs/conflicts';
import { parseTab } from '../views/tabs/parse';
import { reload } from './commands/grammar';
import type { Store } from './store';

/** Until a view is ready, Parse stands in for it, so that cancelling leaves something to look at. */
function prepareViews(store: Store): void {
  store.whenChanged(() => {
    const { session, tab } = store.ui;
    const task = session && !store.isBusy && tab.prepare?.(session.loaded);
    if (!task || task.next().done) return;
    store.update({ tab: parseTab });
    store.perform(task, () => store.update({ tab }));
  });
}

/** While the Conflicts view is open, searches what is selected first, and then the rest. */
function searchConflicts(store: Store): void {
  let current: Cell | undefined;
  store.whenChanged(() => {
    const { session, tab } = store.ui;
    const found = session && tab === conflictsTab ? selectedConflict(session, store.focus) : undefined;
    if (found?.cell === current) return;
    current = found?.cell;
    if (!session || !found) return store.stop('conflicts');
    const lab = labOf(session.loaded.table);
    store.inBackground(
      'conflicts',
      (function* () {
        yield* lab.examine(found.cell);
        store.update({});
        yield* lab.tryFixes(found.cause);
        store.update({});
        yield* lab.examineAll();
      })(),
    );
  });
}

/** Diagnoses the error that is on screen, unless autoplay is only passing through. */
function diagnoseErrors(store: Store): void {
  let current: Step | undefined;
  store.whenChanged(() => {
    const { session, isPlaying } = store.ui;
    const error = session && !isPlaying ? errorOnScreen(session) : undefined;
    if (error === current) return;
    current = error;
    if (session && error) store.inBackground('diagnosis', diagnose(session.setup, session.timeline, error));
    else store.stop('diagnosis');
  });
}

/** Reloads the grammar when its file is saved, from anywhere. */
function watchGrammar(store: Store): void {
  let file: GrammarFile | undefined;
  let stop: (() => void) | undefined;
  const onChange = (): void => {
    if (store.isBusy) store.waiting.push(onChange);
    else store.attempt(() => reload(store));
  };
  store.whenChanged(() => {
    if (store.ui.session?.file === file) return;
    stop?.();
    file = store.ui.session?.file;
    stop = file?.watch(onChange);
  });
}

/** The work that no key asks for. */
export function startWatchers(store: Store): void {
  prepareViews(store);
  searchConflicts(store);
  diagnoseErrors(store);
  watchGrammar(store);
}
