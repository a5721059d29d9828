// How long the keys can be kept waiting: the longest that the event loop is held after each key, without Ink's share.
import { opening } from '../src/cli/commands/debug';
import { workspace } from '../src/cli/workspace';
import { press, type } from '../src/tui/dispatch';
import { renderScreen } from '../src/tui/screen';
import { Store } from '../src/tui/store';
import { startWatchers } from '../src/tui/watchers';

/** Of the work that a key starts, only the beginning is watched. */
const WATCHED_MILLISECONDS = 4000;

async function longestStall(store, key) {
  const start = performance.now();
  let [last, longest] = [start, 0];
  if (store.ui.prompt && key !== 'Enter' && key !== 'Esc') type(store, key.replaceAll('_', ' '));
  else press(store, key);
  do {
    await new Promise(setImmediate);
    longest = Math.max(longest, performance.now() - last);
    last = performance.now();
  } while (store.isBusy || (!store.isIdle && last - start < WATCHED_MILLISECONDS));
  return longest;
}

/** The keys with their stalls in milliseconds, the longest first. */
export async function stalls(request, keys) {
  const crash = (error) => {
    throw error;
  };
  const store = new Store(workspace, { crash }, { width: 120, height: 40 });
  startWatchers(store);
  store.whenChanged(() => renderScreen(store.ui));
  (await opening(request))(store);
  await new Promise(setImmediate);
  const found = [];
  for (const [index, key] of keys.split(' ').entries())
    found.push({ index, key, time: await longestStall(store, key) });
  store.close();
  return found.sort((a, b) => b.time - a.time);
}
