import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { finish } from '../../src/base/task';
import { breakpointOn } from '../../src/debugger/breakpoints';
import { resume } from '../../src/debugger/motion';
import { openReplay, replayText } from '../../src/debugger/replay';
import { parseReplay } from '../../src/debugger/replay-format';
import { traceJson } from '../../src/export/json/run';
import { folderWith, lrstep, parsed, session } from '../support/product';

/** Saved by the first release. It must open in every later one, so it is never rewritten. */
const VERSION_1 = readFileSync('test/debugger/version-1.lrstep', 'utf8');
const opened = (text) => finish(openReplay(parseReplay('x.lrstep', text)));

it('opens a version 1 file whole: lexer, edit, forks, breakpoint and place', () => {
  const replay = opened(VERSION_1);
  expect(parsed(traceJson(replay)).output).toBe('5 odd\n');
  expect([replay.position, replay.breakpoints]).toEqual([5, [{ kind: 'rule', name: "e: e '-' e" }]]);
  expect(JSON.parse(replayText(replay))).toMatchObject(JSON.parse(VERSION_1));
});

it.each([
  [VERSION_1.slice(0, 200), 'is damaged: it is not JSON'],
  ['{}', 'is not a replay file'],
  [VERSION_1.replace('"version": 1', '"version": 99'), 'a newer lrstep opens it'],
  [VERSION_1.replace('"lalr"', '"magic"'), 'is damaged at method'],
  [VERSION_1.replace('"r2"', '"r1"'), "state 6 has no action r1 on '-'"],
])('refuses a bad file (%#)', (text, reason) => {
  expect(() => opened(text)).toThrow(reason);
});

it('replays against the grammar as it now is', () => {
  const fixed = `%left '-'\n${JSON.parse(VERSION_1).grammar.text}`;
  const cwd = folderWith({ 'bug.lrstep': VERSION_1, 'fixed.y': fixed });
  expect(
    JSON.parse(lrstep(['trace', 'fixed.y', 'bug.lrstep', '--format', 'json'], { cwd }).stdout).output,
  ).toBe('5\n');
});

it.each([
  ['rule', '3', [7]],
  ['nonterminal', 'E', [8, 13]],
  ['state', '1', [9, 14]],
  ['token', '+', [9]],
  ['line', '2', [9]],
])('stops at a breakpoint on %s %s, both ways', (kind, name, steps) => {
  const start = session('expr', 'id * id\n+ id', { method: 'slr' });
  const stops = (from, direction) => {
    const next = finish(resume(from, direction));
    return [0, 14].includes(next.position) ? [] : [next.position + 1, ...stops(next, direction)];
  };
  const breakpoints = [breakpointOn(start.loaded.table, kind, name)];
  expect(stops({ ...start, breakpoints }, 1)).toEqual(steps);
  expect(stops({ ...start, breakpoints, position: 14 }, -1)).toEqual(steps.toReversed());
});
