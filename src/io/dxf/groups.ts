/** The group codes and values of a record. A drawing has millions, so a value is cut from the file only when asked for. */

export type Group = readonly [code: number, value: string];

/** All the groups of a file. */
export interface GroupTable {
  readonly codes: ArrayLike<number>;
  valueAt(index: number): string;
}

export class Groups {
  private readonly table: GroupTable;
  private readonly first: number;
  readonly length: number;

  constructor(table: GroupTable, first: number, length: number) {
    this.table = table;
    this.first = first;
    this.length = length;
  }

  static of(groups: readonly Group[]): Groups {
    return new Groups({ codes: groups.map(([code]) => code), valueAt: (k) => groups[k][1] }, 0, groups.length);
  }

  codeAt(index: number): number {
    return this.table.codes[this.first + index];
  }

  valueAt(index: number): string {
    return this.table.valueAt(this.first + index);
  }

  /** −1 if there is none. */
  indexOf(code: number, from = 0): number {
    for (let k = from; k < this.length; k++) if (this.codeAt(k) === code) return k;
    return -1;
  }

  all(): Group[] {
    return Array.from({ length: this.length }, (_, k) => [this.codeAt(k), this.valueAt(k)]);
  }
}
