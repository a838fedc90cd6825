/** How far a long task has come. */
export interface Progress {
  /** Such as `Building`. */
  readonly task: string;
  readonly done?: number;
  readonly total?: number;
}
