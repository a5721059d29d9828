import { groupBy } from '../base/collections';
import { count, list } from '../base/english';
import type { Lab } from '../debugger/lab';
import { contestReason } from '../explain/cells';
import type { Cause } from '../explain/conflicts/causes';
import { leavesOf } from '../explain/conflicts/sketch';
import type { Finding } from '../explain/conflicts/verdict';
import { unifiedDiff } from '../explain/fixes/text-edit';
import type { Fix } from '../explain/fixes/trial';
import { lineOf, nameOf, type Grammar } from '../grammar/grammar';
import { spellAll } from '../lexer/words';
import { isSameAction, type Action } from '../tables/action';
import { METHOD_TITLES } from '../tables/method';
import type { Cell, ParseTable } from '../tables/table';
import { formLine, shownParts } from './example-tree';
import { detabbed } from './excerpt';
import { actionPiece } from './phrases';
import { dim, joined, line, piece, type Line, type Piece, type Style } from './text/line';

const VERDICT_STYLES: Readonly<Record<Finding['verdict'], Style>> = {
  ambiguous: 'error',
  method: 'accent',
  undecided: 'warning',
};

export function verdictPiece(verdict: Finding['verdict'], prefix = ''): Piece {
  return piece(prefix + verdict, VERDICT_STYLES[verdict]);
}

/** One word if the cells examined so far agree, else a count of each. */
export function causeVerdict({ findings }: Lab, { cells }: Cause): Line {
  const groups = [
    ...groupBy(
      cells.flatMap((cell) => findings.get(cell) ?? []),
      ({ verdict }) => verdict,
    ),
  ];
  const isWhole = groups.length === 1 && groups[0][1].length === cells.length;
  const parts = groups.map(([verdict, { length }]) => verdictPiece(verdict, isWhole ? '' : `${length} `));
  return groups.length === 0 ? line(dim('searching…')) : joined(parts, ', ');
}

export function causeLines(grammar: Grammar, { rules }: Cause): string {
  const lines = [...new Set(rules.map((rule) => `${lineOf(grammar, grammar.rules[rule].span)}`))];
  return `${lines.length > 1 ? 'lines' : 'line'} ${list(lines, 'and', 3)}`;
}

export function actionTitle(table: ParseTable, { state, contest }: Cell, action: Action): Line {
  return line(
    actionPiece(table, action),
    isSameAction(action, table.action(state, contest.token)) && ' (chosen)',
  );
}

/** One sentential form if the examples agree, else one for each, with the place where they part. */
export function formRows(table: ParseTable, { verdict, examples }: Finding, width: number): Line[] {
  const { grammar } = table;
  const shown = examples.slice(0, 2);
  if (verdict === 'ambiguous') return [formLine(grammar, shownParts(examples)[0], width)];
  const [first, second] = shown.map(({ tree }) => leavesOf(tree));
  let parting = 0;
  while (parting < first.length && first[parting] === second[parting]) parting++;
  const labels = shown.map(({ action }) => actionPiece(table, action));
  const labelWidth = Math.max(...labels.map((label) => label.width)) + 2;
  return shown.map((example, i) =>
    line(
      labels[i],
      ' '.repeat(labelWidth - labels[i].width),
      formLine(grammar, example, width - labelWidth, parting),
    ),
  );
}

function verdictSentence(
  table: ParseTable,
  cell: Cell,
  { verdict, cure, isUnambiguous, examples }: Finding,
): string {
  const token = nameOf(table.grammar, cell.contest.token);
  if (verdict === 'ambiguous') return 'This has two trees.';
  if (verdict === 'undecided') {
    return isUnambiguous
      ? 'No sentence has both readings, but the parser would have to look at least as far as ▸.'
      : 'No ambiguity was found, and none is ruled out. The readings part only at ▸.';
  }
  const remedy = cure ? `${METHOD_TITLES[cure]} has no conflict here.` : '';
  const spurious = examples.find(({ hasToken }) => !hasToken);
  if (spurious)
    return `${token} can never follow ${actionPiece(table, spurious.action).text} in this state. ${remedy}`;
  return `${METHOD_TITLES[table.method]} merges these two contexts into one state. ${remedy}`;
}

export function findingSentences(table: ParseTable, cell: Cell, finding: Finding): string {
  const reach =
    finding.input === 'unreachable'
      ? ' No input reaches it: other conflicts turn the parser aside first.'
      : '';
  return `${verdictSentence(table, cell, finding)} ${contestReason(table.grammar, cell.contest)}${reach}`;
}

/** "12 conflicts → 0, parses as today" */
export function fixEffect(grammar: Grammar, { before, after, added, changesParses, lost }: Fix): Line {
  const parses = lost
    ? piece(`loses ${spellAll(grammar, lost) || 'the empty input'}`, 'warning')
    : changesParses
      ? 'some parses change'
      : piece('parses as today', 'good');
  return line(
    `${count(before, 'conflict')} → ${after}`,
    added > 0 && piece(` (${added} new)`, 'warning'),
    ', ',
    parses,
  );
}

/** The lines that an edit adds and removes, with their numbers. */
export function diffRows({ source }: Grammar, text: string): Line[] {
  let number = 0;
  return unifiedDiff(source, text)
    .split(/\r?\n/)
    .slice(2)
    .flatMap((row) => {
      const hunk = /^@@ -\S+ \+(\d+)/.exec(row);
      if (hunk) number = Number(hunk[1]);
      const here = /^[ +]/.test(row) ? number++ : number;
      return /^[-+]/.test(row)
        ? [
            line(
              dim(`${here} `.padStart(5)),
              piece(`${row[0]} ${detabbed(row.slice(1))}`, row[0] === '+' ? 'good' : 'error'),
            ),
          ]
        : [];
    });
}
