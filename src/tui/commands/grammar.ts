import { Refusal, isError } from '../../base/diagnostic';
import { count, list } from '../../base/english';
import { Source } from '../../base/source';
import type { Task } from '../../base/task';
import { changeGrammar } from '../../debugger/changes';
import type { Session } from '../../debugger/session';
import { conflictsOnlyIn } from '../../explain/fixes/difference';
import { lineOf, nameOf } from '../../grammar/grammar';
import { itemsOf } from '../../grammar/items';
import type { ParseTable } from '../../tables/table';
import { line } from '../../views/text/line';
import type { Store } from '../store';

/** Which conflicts went and which came. */
export function conflictChanges(before: Session, after: Session): string {
  const only = (table: ParseTable, other: ParseTable, verb: string): string[] => {
    const cells = conflictsOnlyIn(table, other);
    const { grammar } = table;
    const places = cells.map(
      ({ contest }) =>
        `${nameOf(grammar, contest.token)} in line ${lineOf(grammar, grammar.rules[contest.standingRules[0]].span)}`,
    );
    return cells.length > 0
      ? [`${count(cells.length, 'conflict')} ${verb} (${list([...new Set(places)], 'and', 3)})`]
      : [];
  };
  const [old, now] = [before.loaded.table, after.loaded.table];
  const changes = [...only(old, now, 'went'), ...only(now, old, 'came')];
  return changes.length > 0 ? `${changes.join('; ')}.` : 'No conflict went or came.';
}

/** A text that does not load leaves the session as it is, and has its errors shown. */
function adopt(store: Store, source: Source, change: Partial<Session> = {}): void {
  const { session } = store;
  if (source.text === session.loaded.grammar.source.text) return store.update({ broken: undefined });
  function* attempt(): Task<Session | Refusal> {
    try {
      return yield* changeGrammar(session, source);
    } catch (error) {
      if (error instanceof Refusal && error.diagnostics.length > 0) return error;
      throw error;
    }
  }
  store.perform(attempt(), (result) => {
    if (result instanceof Refusal) return store.update({ broken: result.diagnostics });
    // What a menu or a prompt offers was made for the old grammar.
    store.update({ broken: undefined, menu: undefined, prompt: undefined });
    store.show({ ...result, ...change });
    store.say(`Reloaded. ${conflictChanges(session, result)}`);
  });
}

export function reload(store: Store): void {
  const { file } = store.session;
  if (file) adopt(store, file.read());
}

function selectedLine(store: Store): number {
  const { grammar, table } = store.session.loaded;
  const error = store.ui.broken?.find(isError);
  if (error) return error.source.position(error.span.start).line;
  const { span, rule, state = 0 } = store.target;
  return lineOf(
    grammar,
    span ?? grammar.rules[rule ?? itemsOf(grammar).rule[table.automaton.core(state).kernel[0]]].span,
  );
}

export function editGrammar(store: Store): void {
  const { session } = store;
  if (session.file) {
    store.host.editFile(session.file.path, selectedLine(store));
    return reload(store);
  }
  const { name, text } = store.ui.broken?.at(0)?.source ?? session.loaded.grammar.source;
  adopt(store, new Source(name, store.host.editText(text, name, selectedLine(store))), {
    isUnsaved: true,
    undo: { what: 'the edit', session },
  });
}

/** Writes a file, asking first if there is one of that name. */
export function saveAs(store: Store, path: string, text: string, then: () => void): void {
  const save = (): void => {
    store.workspace.save(path, text);
    then();
  };
  if (!store.workspace.exists(path)) return save();
  const entries = [
    { label: line('Keep it'), choose: () => store.say('Nothing was written.') },
    { label: line('Replace it'), choose: save },
  ];
  store.update({ menu: { title: `${path} exists`, entries, index: 0 } });
}

export function saveGrammar(store: Store, path: string): void {
  if (!path) throw new Refusal('write needs the name of a file.');
  const { text } = store.ui.broken?.at(0)?.source ?? store.session.loaded.grammar.source;
  saveAs(store, path, text, () => {
    store.show({
      ...store.session,
      isUnsaved: false,
      file: store.workspace.grammarFile(path),
      undo: undefined,
    });
    store.say(`Wrote ${path}; later edits go there.`);
  });
}

export function unlessUnsaved(store: Store, verb: string, go: () => void): void {
  const { session, broken, menu } = store.ui;
  const title = 'The edited grammar is in no file';
  if (!session || session.file || !(session.isUnsaved ?? broken) || menu?.title === title) return go();
  const ask = (): void =>
    store.ask({ label: 'Save the grammar as', submit: (path) => saveGrammar(store, path.trim()) });
  store.update({
    menu: {
      title,
      entries: [
        { label: line('Save it'), choose: ask },
        { label: line(`${verb}, and lose the edits`), choose: go },
      ],
      index: 0,
    },
  });
}

export function quit(store: Store): void {
  unlessUnsaved(store, 'Quit', () => store.host.quit());
}
