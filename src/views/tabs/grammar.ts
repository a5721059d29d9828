import { cached, clamp, range } from '../../base/collections';
import { formatNumber } from '../../base/english';
import type { Loaded } from '../../debugger/loading';
import { configurationOf, nextStep, pendingToken } from '../../debugger/session';
import { lineOf, nameOf, precedenceSymbol, type Grammar } from '../../grammar/grammar';
import { itemsOf } from '../../grammar/items';
import { listedTerminals } from '../../grammar/spelling';
import { placeOf, severityLine, sourceLines } from '../excerpt';
import { ruleLine } from '../phrases';
import { nextMatch, type Tab, type Target } from '../tab';
import { box, columns, inside, listRow, windowAround, wrap } from '../text/layout';
import { dim, joined, line, piece, selected, spread, textOf, type Line } from '../text/line';

interface Section {
  readonly title: string;
  readonly heading?: Line;
  readonly length: number;
  row(index: number, width: number): Line;
  target(index: number): Target;
}

const [RULES, TOKENS, NOTES] = range(3);

function rulesSection(grammar: Grammar): Section {
  const { rules } = grammar;
  return {
    title: 'Rules',
    length: rules.length,
    row(rule, width) {
      const lender = rules[rule].prec && precedenceSymbol(grammar, rule);
      const text = line(
        dim(`${rule} `.padStart(`${rules.length}`.length + 1)),
        ruleLine(grammar, rule),
        lender !== undefined && dim(` %prec ${nameOf(grammar, lender)}`),
      );
      return spread(text, rule > 0 && dim(`line ${lineOf(grammar, rules[rule].span)}`), width);
    },
    target: (rule) => ({ rule, span: rules[rule].span }),
  };
}

function tokensSection(grammar: Grammar): Section {
  const tokens = listedTerminals(grammar);
  const cells = tokens.map((token) => {
    const { name, identifier, code, type, precedence } = grammar.symbols[token];
    return [
      name,
      identifier !== name && identifier,
      code?.toString(),
      type && `<${type}>`,
      precedence && `%${precedence.associativity}, level ${precedence.level}`,
    ];
  });
  const titles = ['TOKEN', 'DECLARED AS', 'CODE', 'TYPE', 'PRECEDENCE'].map(
    (title, i) => cells.some((row) => row[i]) && dim(title),
  );
  const [heading, ...rows] = columns([titles, ...cells], 26);
  return {
    title: 'Tokens',
    heading,
    length: tokens.length,
    row: (index) => rows[index],
    target(index) {
      const { precedence, span } = grammar.symbols[tokens[index]];
      return { symbol: tokens[index], span: precedence?.span ?? span };
    },
  };
}

const sectionsOf = cached(({ grammar, diagnostics }: Loaded): Section[] => [
  rulesSection(grammar),
  tokensSection(grammar),
  {
    title: 'Notes',
    length: diagnostics.length,
    row: (index) =>
      line(
        dim(`${placeOf(grammar.source, diagnostics[index].span.start)} `),
        severityLine(diagnostics[index]),
      ),
    target: (index) => ({ span: diagnostics.at(index)?.span }),
  },
]);

export const grammarTab: Tab = {
  title: 'Grammar',
  home(session, previous) {
    const { grammar, table } = session.loaded;
    if (previous?.column === NOTES) return { row: 0, column: NOTES };
    if (previous?.column === TOKENS)
      return {
        row: Math.max(0, listedTerminals(grammar).indexOf(pendingToken(session).symbol)),
        column: TOKENS,
      };
    const { kernel } = table.automaton.core(configurationOf(session).stack.state);
    return { row: nextStep(session)?.rule ?? itemsOf(grammar).rule[kernel[0]], column: RULES };
  },
  move(session, { row, column }, rows, columns) {
    if (columns !== 0) return this.home(session, { row, column: clamp(column + columns, RULES, NOTES) });
    return { row: clamp(row + rows, 0, sectionsOf(session.loaded)[column].length - 1), column };
  },
  target: ({ loaded }, { row, column }) => sectionsOf(loaded)[column].target(row),
  search({ loaded }, { row, column }, matches) {
    const section = sectionsOf(loaded)[column];
    const found = nextMatch(row, section.length, (i) => matches(textOf(section.row(i, 400))));
    return found === undefined ? undefined : { row: found, column };
  },
  render({ loaded }, { row, column }, { width, height }) {
    const sections = sectionsOf(loaded);
    const section = sections[column];
    const below = { width, height: clamp(Math.floor(height / 3), 5, 12) };
    const above = { width, height: height - below.height };
    const room = inside(above);
    const heading = section.heading ? [line(' ', section.heading)] : [];
    const rows = windowAround(row, section.length, room.height - heading.length).map((i) =>
      listRow(section.row(i, room.width - 1), room.width, i === row),
    );
    const titles = sections.map(({ title, length }, i) =>
      i === column
        ? selected(`[${title} ${formatNumber(length)}]`)
        : line(dim(`${title} ${formatNumber(length)}`)),
    );

    const { source } = loaded.grammar;
    const { span } = section.target(row);
    const note = column === NOTES ? loaded.diagnostics.at(row) : undefined;
    const words = note
      ? [note.message, ...note.notes].flatMap((text) => wrap(piece(text, 'accent'), room.width))
      : [];
    const quoted = span ? sourceLines(source, span, Math.max(1, inside(below).height - words.length)) : [];
    return [
      ...box(
        joined(titles, '  '),
        section.length > 0 ? [...heading, ...rows] : [line(dim('Nothing to remark on.'))],
        above,
      ),
      ...box(source.name, [...words, ...quoted], below),
    ];
  },
};
