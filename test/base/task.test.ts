import { expect, it } from 'vitest';
import { range } from '../../src/base/collections';
import { IntList } from '../../src/base/int-list';
import { cachedTask, finish } from '../../src/base/task';

it('gives overlapping runs of a cached task one result', () => {
  const task = cachedTask(function* () {
    yield 'half way';
    return {};
  });
  const key = {};
  const slow = task(key);
  slow.next();
  const result = task.now(key);
  expect(finish(slow)).toBe(result);
  expect(task(key).next()).toEqual({ done: true, value: result });
});

it('keeps a list whole when it grows in slices', () => {
  const list = new IntList();
  for (const value of range(1_200_000)) list.push(value);
  expect([...list.reserve(5_000_000, 'growing')].length).toBeGreaterThan(1);
  expect(list.data.length).toBeGreaterThanOrEqual(6_200_000);
  expect(list.view().findIndex((value, index) => value !== index)).toBe(-1);
});
