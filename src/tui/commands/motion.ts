import { clamp } from '../../base/collections';
import { Refusal } from '../../base/diagnostic';
import type { Task } from '../../base/task';
import { goTo, resume, stopTest, type Direction } from '../../debugger/motion';
import { nextStep, type Session } from '../../debugger/session';
import type { Store } from '../store';

/** Makes a move, unless the parse is already at that end. */
export function travel(
  store: Store,
  direction: Direction,
  move: (session: Session, direction: Direction) => Task<Session>,
): void {
  const { session } = store;
  if (direction === 1 && !nextStep(session))
    throw new Refusal('The parse is over. ← rewinds, and e edits the input.');
  if (direction === -1 && session.position === 0) throw new Refusal('This is the start of the parse.');
  store.perform(move(session, direction), (moved) => store.show(moved));
}

export function step(store: Store, direction: Direction): void {
  travel(store, direction, (session) => goTo(session, session.position + direction));
}

export function continueRun(store: Store, direction: Direction): void {
  travel(store, direction, function* (session) {
    const stopped = yield* resume(session, direction);
    const next = nextStep(stopped);
    const reason = next && stopTest(stopped)(next);
    if (reason) store.say(`Stopped at ${reason}.`);
    return stopped;
  });
}

const timers = new WeakMap<Store, NodeJS.Timeout>();

function schedule(store: Store): void {
  const tick = (): void => {
    if (!store.ui.isPlaying) return;
    const { session } = store;
    if (nextStep(session)) store.show({ ...session, position: session.position + 1 });
    if (nextStep(store.session)) schedule(store);
    else store.update({ isPlaying: false });
  };
  clearTimeout(timers.get(store));
  timers.set(store, setTimeout(() => store.attempt(tick), store.ui.pace).unref());
}

export function togglePlay(store: Store): void {
  const isPlaying = !store.ui.isPlaying;
  if (isPlaying && !nextStep(store.session)) store.show({ ...store.session, position: 0 });
  store.update({ isPlaying });
  schedule(store);
}

export function changePace(store: Store, factor: number): void {
  const pace = clamp(store.ui.pace * factor, 600 / 32, 4800);
  store.update({ pace });
  store.say(`Playing takes ${(pace / 1000).toFixed(2)} s a step.`);
  schedule(store);
}
