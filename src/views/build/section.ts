import type { Loaded } from '../../debugger/loading';
import type { Reel } from '../tab';
import type { Line, Part, Size } from '../text/line';

/** One part of the making of a table, as steps that can be played. */
export interface Construction extends Reel {
  render(step: number, selection: number, title: Part, size: Size): Line[];
}

export type ConstructionOf = (loaded: Loaded) => Construction;
