import { Refusal } from '../../base/diagnostic';
import { Source } from '../../base/source';
import { TYPED_INPUT, openSession } from '../../debugger/session';
import { sampleSentence } from '../../explain/sample';
import { spellAll } from '../../lexer/words';
import type { Store } from '../../tui/store';
import { paletteFor } from '../output';
import { exampleOf, loadRequested, requestedInput, type Request, type Status } from '../request';
import { workspace } from '../workspace';
import { trace } from './input';
import { conflictsAreExpected } from '../../tables/review';

async function opening(request: Request): Promise<(store: Store) => void> {
  if (request.grammar === undefined) return (await import('../../tui/commands/picker')).openPicker;
  const loaded = loadRequested(request);
  const given = await requestedInput(request);
  const sample = (): string =>
    exampleOf(request)?.inputs[0].text ?? spellAll(loaded.grammar, sampleSentence(loaded.table));
  const file = exampleOf(request) ? undefined : workspace.grammarFile(request.grammar);
  const session = {
    ...openSession(loaded, given ?? new Source(TYPED_INPUT, sample()), request.recovery),
    file,
  };
  const remarks = [
    ...loaded.diagnostics
      .filter(({ severity }) => severity === 'note')
      .slice(0, 1)
      .map(({ message }) => `Note: ${message}.`),
    ...(conflictsAreExpected(loaded.diagnostics) ? [] : ['4 explains the conflicts.']),
    ...(given ? [] : ['This input is a sample; e edits it.']),
  ];
  return (store) => {
    store.show(session);
    if (remarks.length > 0) store.say(remarks.join(' '));
  };
}

export async function debug(request: Request): Promise<Status> {
  const palette = paletteFor(process.stdout);
  if (palette === 'none' || request.format !== undefined) {
    if (request.grammar !== undefined) return trace(request);
    throw new Refusal('the picker needs a terminal; lrstep --help lists the commands that print');
  }
  const begin = await opening(request);
  const { launch } = await import('../../tui/launch');
  await launch(workspace, palette, begin);
  // Ink and any search in the background would keep the process alive.
  process.exit(0);
}
