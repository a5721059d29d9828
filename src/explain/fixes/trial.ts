import { cached } from '../../base/collections';
import type { SymbolId } from '../../base/ids';
import { Source } from '../../base/source';
import type { Task } from '../../base/task';
import type { Grammar } from '../../grammar/grammar';
import { loadGrammar } from '../../notation/load';
import { buildTable } from '../../tables/build';
import { declaredMethod } from '../../tables/method';
import type { Cell } from '../../tables/table';
import { countConflicts, type ConflictCounts, type ParseTable } from '../../tables/table';
import type { Cause } from '../conflicts/causes';
import { changedCells, conflictsOnlyIn, lostSentence } from './difference';
import { usualRanks } from './operators';
import { precedenceProposals } from './precedence';
import { applyEdits, linesAt, type Proposal, type TextEdit } from './text-edit';

/** An edit that has been tried on the whole grammar. */
export interface Fix {
  readonly summary: string;
  /** The grammar file afterwards. */
  readonly text: string;
  /** Conflicts, counted as Bison counts. */
  readonly before: number;
  readonly after: number;
  readonly removed: ReadonlySet<Cell>;
  readonly added: number;
  readonly changesParses: boolean;
  readonly lost?: readonly SymbolId[];
}

const total = ({ shiftReduce, reduceReduce }: ConflictCounts): number => shiftReduce + reduceReduce;

function expectEdits({ settings }: Grammar, counts: ConflictCounts): TextEdit[] {
  return (['shiftReduce', 'reduceReduce'] as const).flatMap((kind) => {
    const expected = settings.expected[kind];
    return expected ? [{ ...expected.span, text: `${counts[kind]}` }] : [];
  });
}

function* trial(table: ParseTable, { summary, edits }: Proposal): Task<Fix | undefined> {
  const { source, convention, rules } = table.grammar;
  yield `trying: ${summary}`;
  const { grammar } = yield* loadGrammar(new Source(source.name, applyEdits(source.text, edits)), convention);
  if (grammar?.rules.length !== rules.length) return undefined;
  yield `trying: ${summary}`;
  const changed = yield* buildTable(
    grammar,
    table.method === declaredMethod(table.grammar) ? declaredMethod(grammar) : table.method,
  );
  const counts = countConflicts(changed.conflicts);
  const before = total(countConflicts(table.conflicts));
  const removed = conflictsOnlyIn(table, changed);
  const breaksRuleExpectation = removed.some(({ contest }) =>
    contest.standingRules.some((rule) => rules[rule].expected),
  );
  if (total(counts) >= before || breaksRuleExpectation) return undefined;
  const cells = yield* changedCells(table, changed);
  return {
    summary,
    text: applyEdits(source.text, [...edits, ...expectEdits(table.grammar, counts)]),
    before,
    after: total(counts),
    removed: new Set(removed),
    added: conflictsOnlyIn(changed, table).length,
    changesParses: cells.length > 0,
    lost: cells.length > 0 ? yield* lostSentence(table, changed, cells) : undefined,
  };
}

/** By the edited text: one proposal may be made for several causes. */
const trialsOf = cached<ParseTable, Map<string, Fix | undefined>>(() => new Map());

function splitStates(grammar: Grammar): Proposal {
  const line = '%define lr.type ielr';
  const present = grammar.settings.lrType?.span;
  return {
    summary: 'Build IELR(1), which keeps the two contexts apart',
    edits: [present ? { ...present, text: line } : linesAt(grammar, grammar.declarationsEnd, [line])],
  };
}

/** The fixes that lower the number of conflicts and remove some of this cause's. Those that lose a sentence come last. */
export function* fixesFor(table: ParseTable, cause: Cause): Task<Fix[]> {
  const { grammar } = table;
  const ranks = cause.shifts ? usualRanks(table) : undefined;
  const mayBeMerge = cause.rules.length > 1 && table.method === 'lalr' && declaredMethod(grammar) === 'lalr';
  const choices = [
    ...(ranks ? [[ranks]] : []),
    ...(mayBeMerge ? [[splitStates(grammar)]] : []),
    ...precedenceProposals(grammar, cause),
  ];
  const trials = trialsOf(table);
  const fixes: Fix[] = [];
  for (const ways of choices) {
    const working: Fix[] = [];
    for (const proposal of ways) {
      const key = JSON.stringify(proposal);
      if (!trials.has(key)) trials.set(key, yield* trial(table, proposal));
      const fix = trials.get(key);
      if (fix && cause.cells.some((cell) => fix.removed.has(cell))) working.push(fix);
      if (fix && !fix.lost && cause.cells.every((cell) => fix.removed.has(cell))) break;
    }
    const best = working.findLast((fix) => !fix.lost) ?? working.at(0);
    if (best && !fixes.some(({ text }) => text === best.text)) fixes.push(best);
  }
  return fixes.sort((a, b) => Number(!!a.lost) - Number(!!b.lost));
}

/** No fix, but the way to tell Bison that the conflicts are known. It allows reduce/reduce only in a GLR parser. */
export function withExpect({
  grammar,
  conflicts,
}: ParseTable): { summary: string; text: string } | undefined {
  const { shiftReduce, reduceReduce } = countConflicts(conflicts);
  const present = grammar.settings.expected.shiftReduce;
  if (reduceReduce > 0 || present?.count === shiftReduce) return undefined;
  const edit = present
    ? { ...present.span, text: `${shiftReduce}` }
    : linesAt(grammar, grammar.declarationsEnd, [`%expect ${shiftReduce}`]);
  return {
    summary: `Keep ${shiftReduce === 1 ? 'it' : 'them'} and say so: %expect ${shiftReduce}`,
    text: applyEdits(grammar.source.text, [edit]),
  };
}
